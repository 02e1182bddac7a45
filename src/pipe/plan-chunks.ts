import type { Input } from '../io/open-source.js';
import { UsageError } from '../model/errors.js';
import type { PipeFilesOptions } from './driver/options.js';
import { PlanWriter } from './driver/plan-writer.js';
import { resolveOptions } from './driver/resolve-options.js';
import { Run } from './driver/run.js';

export interface PlanOptions
  extends Omit<
    PipeFilesOptions,
    'write' | 'keepGoing' | 'failIncomplete' | 'onReport' | 'executor' | 'sbatch' | 'onQueue'
  > {
  readonly workDir: string;
}

/** The first step of `pipeFiles`: it cuts the inputs into a work folder, and gives the number of chunks. */
export async function planChunks(inputs: Input | readonly Input[], options: PlanOptions): Promise<number> {
  if (!options.workDir) throw new UsageError('plan needs a --work-dir to put the chunks in');
  const setup = resolveOptions(options);
  const planWriter = await PlanWriter.openFiles(inputs, setup);
  try {
    let plannedChunks = 0;
    for await (const _ of planWriter.chunks(options.signal)) {
      plannedChunks++;
      options.onProgress?.({ finishedChunks: 0, plannedChunks, ...planWriter.countBytes() });
    }
    if (setup.verify !== undefined) {
      const run = new Run(planWriter, setup);
      await run.verify().finally(() => run.end());
    }
    return plannedChunks;
  } finally {
    planWriter.close();
  }
}
