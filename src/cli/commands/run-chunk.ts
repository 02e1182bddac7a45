import { Launcher } from '../../pipe/process/launcher.js';
import { runChunk } from '../../pipe/run-chunk.js';
import type { ChunkId } from '../../pipe/spec/chunk.js';
import { DERIVED_NAME } from '../../pipe/spec/chunk.js';
import type { CommandDefinition } from '../command.js';
import { wholeNumber } from '../options/values.js';

interface Flags {
  readonly jobs?: number;
  readonly errorFile?: string;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Run one chunk of a work folder that plan made, unless it has finished. Chunks can run in any order, ' +
    'on any host that sees the folder and the inputs, and twice at once. It holds a few batches in memory.',
  examples: ['lociflow run-chunk work 0'],
  graceMilliseconds: 3000,
  configure(command) {
    command
      .argument('<DIR>', 'the work folder')
      .argument('<N>', "the chunk's number, from 0", chunkId)
      .option('-j, --jobs <N>', "threads that check the tool's output (default: 1)", wholeNumber(1))
      .option('--error-file <FILE>', 'if the chunk fails, write the error there too, as JSON');
  },
  run: ([workDir, number], { jobs, errorFile }, { signal }) =>
    runChunk(workDir, chunkId(number), { threads: jobs, errorFile, signal }).finally(Launcher.reap),
};

/** A cluster's tasks also run the chunks that mend or verify a cut. */
function chunkId(text: string): ChunkId {
  return DERIVED_NAME.test(text) ? text : wholeNumber()(text);
}
