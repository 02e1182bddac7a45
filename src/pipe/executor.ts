import type { WorkFolder } from './work/folder.js';

/** Where chunks run. */
export interface Executor {
  /** How many chunks it takes at once. Planning waits for room, so that it stays near the work. */
  readonly capacity: number;
  /**
   * Resolves once the folder holds the chunk's result, which `runChunk` puts there, and rejects with the reason if it can't.
   * On abort it stops the chunk, and settles only when nothing of it runs any more.
   */
  run(folder: WorkFolder, chunk: number, signal: AbortSignal): Promise<void>;
  /** Called once, after every `run` has settled. */
  close(): void | Promise<void>;
}
