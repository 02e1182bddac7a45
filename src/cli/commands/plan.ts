import { writeWhole } from '../../io/open-sink.js';
import { planChunks } from '../../pipe/plan-chunks.js';
import { Launcher } from '../../pipe/process/launcher.js';
import type { CommandDefinition } from '../command.js';
import { inputsOrStdin } from '../options/input.js';
import { addPipeOptions, type PipeFlags, pipeOptions } from '../options/pipe.js';

export const command: CommandDefinition<PipeFlags> = {
  description:
    'The first of the three steps of pipe: cut the input into --work-dir, and print the number of chunks. ' +
    'Run each with run-chunk, then join them with gather. It holds a few batches in memory.',
  examples: ['lociflow plan sample.bam --work-dir work --chunks 4 -- freebayes -f ref.fa --stdin'],
  takesCommand: true,
  graceMilliseconds: 3000,
  configure(command) {
    addPipeOptions(command.usage('--work-dir DIR [options] [INPUT...] -- COMMAND [ARG...]'));
  },
  async run(inputs, flags, context) {
    const count = await planChunks(inputsOrStdin(inputs), {
      ...(await pipeOptions(inputs, flags, context)),
      workDir: flags.workDir ?? '',
      onProgress: ({ bytes, totalBytes, plannedChunks }) =>
        context.progress.update({ done: bytes, total: totalBytes, unit: 'bytes', note: `${plannedChunks} chunks` }),
    }).finally(Launcher.reap);
    context.progress.clear();
    await writeWhole('-', Buffer.from(`${count}\n`));
  },
};
