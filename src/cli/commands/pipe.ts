import { openSink } from '../../io/open-sink.js';
import { encodeText } from '../../model/text.js';
import { listChunks, type PlannedChunk } from '../../pipe/list-chunks.js';
import { pipeFiles } from '../../pipe/pipe-files.js';
import { Launcher } from '../../pipe/process/launcher.js';
import type { CommandDefinition } from '../command.js';
import { protectFromCollected } from '../options/collect.js';
import { addExecutorOptions, type ExecutorFlags, executorOptions } from '../options/executor.js';
import { inputsOrStdin } from '../options/input.js';
import { addOutputOptions, type OutputFlags, writeOptions } from '../options/output.js';
import { addIncompleteOption, addPipeOptions, type PipeFlags, pipeOptions } from '../options/pipe.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addReportOption, type ReportFlags, reportWriter } from '../options/report.js';

interface Flags extends PipeFlags, OutputFlags, ReportFlags, ExecutorFlags {
  readonly dryRun?: boolean;
  readonly keepGoing?: boolean;
  readonly failIncomplete?: boolean;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Cut the input into chunks, run a tool on several at once, and gather one sorted result. ' +
    'It holds a few batches in memory; chunks that wait their turn are in TMPDIR, or in --work-dir.',
  examples: [
    'lociflow pipe sample.bam -o calls.vcf.gz -- freebayes -f ref.fa --stdin',
    "lociflow pipe sample.bam --shell 'bcftools mpileup -Ou -f ref.fa - | bcftools call -mv'",
    'lociflow pipe sample.bam --keep clip -- bedtools genomecov -bg -ibam stdin',
    'lociflow pipe r1.fq r2.fq --tool minimap2 -T ref.fa -o aligned.bam -- -x sr',
  ],
  takesCommand: true,
  graceMilliseconds: 3000,
  configure(command) {
    addReportOption(addOutputOptions(addPipeOptions(command.usage('[options] [INPUT...] -- COMMAND [ARG...]'))));
    addIncompleteOption(command.optionsGroup('Faults:')).option(
      '--keep-going',
      'after a chunk fails run all others, and leave a folder that --resume completes',
    );
    addExecutorOptions(command).option('--dry-run', 'print the chunks and their commands, and run nothing');
  },
  async run(named, flags, context) {
    const inputs = inputsOrStdin(named);
    const options = await pipeOptions(inputs, flags, context);
    if (flags.dryRun) return printChunks(listChunks(inputs, options));
    for (const output of [flags.output, flags.report ?? flags.output]) {
      protectInputs(output, [...inputs, ...(flags.file ?? [])], flags);
    }
    const collected = (options.collect ?? []).map(({ file }) => file);
    protectFromCollected(collected, [...inputs, ...(flags.file ?? [])], flags);
    await pipeFiles(inputs, flags.output ?? '-', {
      ...options,
      ...executorOptions(flags, context),
      keepGoing: flags.keepGoing,
      failIncomplete: flags.failIncomplete,
      write: (header) => writeOptions(flags, header, context),
      onReport: reportWriter(flags),
    }).finally(Launcher.reap);
  },
};

async function printChunks(chunks: AsyncIterable<PlannedChunk>): Promise<void> {
  const sink = await openSink('-');
  for await (const { number, region, bytes, command } of chunks) {
    await sink.write(encodeText(`${number}\t${region}\t${bytes} bytes\t${command.replaceAll('\n', '\\n')}\n`));
  }
  await sink.commit();
}
