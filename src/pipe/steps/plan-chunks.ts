import type { Input } from '../../io/open-source.js';
import { UsageError } from '../../model/errors.js';
import { Job } from '../job.js';
import { openForPipe, type PipeFilesOptions } from '../pipe-files.js';

export interface PlanOptions extends Omit<PipeFilesOptions, 'write' | 'onReport' | 'executor' | 'sbatch' | 'onQueue'> {
  readonly workDir: string;
}

/** The first step of `pipeFiles`: it cuts the inputs into a work folder, and gives the number of chunks. */
export async function planChunks(inputs: Input | readonly Input[], options: PlanOptions): Promise<number> {
  if (!options.workDir) throw new UsageError('plan needs a --work-dir to put the chunks in');
  const job = await Job.open(await openForPipe(inputs, options), options);
  const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
  const totalBytes = sum(job.inputs.descriptions.map(({ size = Number.NaN }) => size)) || undefined;
  try {
    let plannedChunks = 0;
    for await (const _ of job.chunks(options.signal)) {
      plannedChunks++;
      options.onProgress?.({ finishedChunks: 0, plannedChunks, bytes: sum(job.inputs.bytesRead), totalBytes });
    }
    return plannedChunks;
  } finally {
    job.close();
  }
}
