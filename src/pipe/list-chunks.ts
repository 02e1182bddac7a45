import type { Input } from '../io/open-source.js';
import { Job } from './job.js';
import { openForPipe, type PipeFilesOptions } from './pipe-files.js';
import { describeWork } from './plan/chunk.js';
import { invoke } from './tool/invocation.js';

export interface PlannedChunk {
  readonly number: number;
  /** Its core, or its records, for people. */
  readonly region: string;
  /** The size of the records that start in its core, once inflated. */
  readonly bytes: number;
  readonly command: string;
}

/** The chunks that `pipeFiles` would run. It runs nothing, and leaves a `workDir` alone. */
export async function* listChunks(
  inputs: Input | readonly Input[],
  options: PipeFilesOptions,
): AsyncGenerator<PlannedChunk> {
  const job = await Job.open(await openForPipe(inputs, options), { ...options, workDir: undefined, resume: false });
  try {
    for await (const chunk of job.chunks(options.signal)) {
      const { number } = chunk;
      const { text } = invoke(job.folder.plan, chunk, number, { scratch: `WORK/${number}`, root: 'WORK/files' });
      job.release(number);
      yield { number, region: describeWork(chunk), bytes: chunk.bytes, command: text };
    }
  } finally {
    job.close();
  }
}
