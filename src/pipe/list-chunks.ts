import type { Input } from '../io/open-source.js';
import type { PipeFilesOptions } from './driver/options.js';
import { PlanWriter } from './driver/plan-writer.js';
import { resolveOptions } from './driver/resolve-options.js';
import { describeWork } from './spec/chunk.js';
import { invoke } from './task/invocation.js';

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
  const planWriter = await PlanWriter.openFiles(
    inputs,
    resolveOptions({ ...options, workDir: undefined, resume: false }),
  );
  try {
    for await (const chunk of planWriter.chunks(options.signal)) {
      const { number } = chunk;
      const { text } = invoke(planWriter.folder.plan, chunk, number, { scratch: `WORK/${number}`, root: 'WORK/files' });
      planWriter.release(number);
      yield { number, region: describeWork(chunk), bytes: chunk.bytes, command: text };
    }
  } finally {
    planWriter.close();
  }
}
