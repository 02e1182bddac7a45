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
    // A worker's next tool starts while its last output is checked, and one more waits so that the planner is ahead.
    capacity: jobs + 2,
    async run(folder, chunk, signal) {
      const seat = workers.seat();
      try {
        await seat.take();
        signal.throwIfAborted();
        await runChunk(folder, chunk, { seat, threads, signal, inTurn });
      } finally {
        // By the next turn a failure has stopped the run.
        setImmediate(seat.leave);
      }
    },
    close: () => launcher.release(),
  };
}
