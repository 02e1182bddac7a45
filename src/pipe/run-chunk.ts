import { checkWholeNumbers } from '../model/check-options.js';
import { UsageError } from '../model/errors.js';
import { findNodeName } from './executors/choose-executor.js';
import { writeErrorFile } from './executors/error-file.js';
import { runTask } from './task/run-task.js';
import { WorkFolder } from './workdir/folder.js';

export interface RunChunkOptions {
  /** For checking the tool's output. By default 1. */
  readonly threads?: number;
  /** @internal A file that gets the error as JSON, if there is one. */
  readonly errorFile?: string;
  readonly signal?: AbortSignal;
}

/** Runs one chunk of a work folder, unless it has finished. Any number of processes may run it at once. */
export async function runChunk(workDir: string, number: number, options: RunChunkOptions = {}): Promise<void> {
  try {
    await runUnlessFinished(WorkFolder.open(workDir), number, options);
  } catch (error) {
    if (options.errorFile !== undefined && !options.signal?.aborted) writeErrorFile(options.errorFile, error);
    throw error;
  }
}

async function runUnlessFinished(folder: WorkFolder, number: number, options: RunChunkOptions): Promise<void> {
  const { threads, signal } = options;
  checkWholeNumbers({ 'the chunk': number });
  checkWholeNumbers({ threads }, 1);
  const count = folder.readChunkCount();
  if (count !== undefined && number >= count) {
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
