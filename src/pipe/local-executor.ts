import { runChunk } from './chunk/run-chunk.js';
import type { Executor } from './executor.js';
import { Semaphore } from './semaphore.js';
import { Launcher } from './tool/launcher.js';

/** Each check of an output keeps all threads busy and holds buffers, so more at once would only cost memory. */
const CHECKS_AT_ONCE = 1;

/** Runs tools as children of this process. `threads` check their output. */
export function createLocalExecutor(jobs: number, threads: number): Executor {
  const workers = new Semaphore(jobs);
  const checks = new Semaphore(CHECKS_AT_ONCE);
  // Held for the whole run, so that its pipes serve one chunk after another.
  const launcher = Launcher.acquire();
  const inTurn = <T>(act: () => Promise<T>): Promise<T> => checks.run(act);
  return {
    // One more waits, so that a free worker need not wait for the planner.
    capacity: jobs + 1,
    run: (folder, chunk, signal) =>
      workers.run(async (slot) => {
        signal.throwIfAborted();
        await runChunk(folder, chunk, { worker: String(slot + 1), threads, signal, inTurn });
      }),
    close: () => launcher.release(),
  };
}
