import { checkWholeNumbers } from '../model/check-options.js';
import { UsageError } from '../model/errors.js';
import { findNodeName } from './executors/choose-executor.js';
import { writeErrorFile } from './executors/error-file.js';
import { DERIVED_NAME } from './spec/chunk.js';
import { runTask } from './task/run-task.js';
import { WorkFolder } from './workdir/folder.js';

export interface RunChunkOptions {
  /** For checking the tool's output. By default 1. */
  readonly threads?: number;
  /** @internal A file that gets the error as JSON, if there is one. */
  readonly errorFile?: string;
  readonly signal?: AbortSignal;
}

/**
 * Runs one chunk of a work folder, unless it has finished. Any number of processes may run it at once.
 * A chunk that was added to mend or verify a cut has a name in place of a number.
 */
export async function runChunk(workDir: string, number: number | string, options: RunChunkOptions = {}): Promise<void> {
  try {
    await runUnlessFinished(WorkFolder.open(workDir), number, options);
  } catch (error) {
    if (options.errorFile !== undefined && !options.signal?.aborted) writeErrorFile(options.errorFile, error);
    throw error;
  }
}

async function runUnlessFinished(folder: WorkFolder, number: number | string, options: RunChunkOptions): Promise<void> {
  const { threads, signal } = options;
  if (typeof number !== 'string' || !DERIVED_NAME.test(number)) checkWholeNumbers({ 'the chunk': number as number });
  checkWholeNumbers({ threads }, 1);
  const count = folder.readChunkCount();
  if (count !== undefined && typeof number === 'number' && number >= count) {
    const numbers = count === 0 ? 'It has none' : `Its chunks are 0 to ${count - 1}`;
    throw new UsageError(`${folder.path} has no chunk ${number}. ${numbers}`);
  }
  if (folder.isFinished(number)) return;
  const worker = `${findNodeName()}/${process.pid}`;
  try {
    await runTask(folder, number, { worker, threads, signal });
  } catch (error) {
    // Once another process has finished the chunk, the records that were copied for it may be deleted.
    if (signal?.aborted || !folder.isFinished(number)) throw error;
  }
}
