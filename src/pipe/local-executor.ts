import { createCheckQueue } from './check-queue.js';
import { runChunk } from './chunk/run-chunk.js';
import type { Executor } from './executor.js';
import { Semaphore } from './semaphore.js';
import { Launcher } from './tool/launcher.js';

/** Runs tools as children of this process. `threads` check their output. */
export function createLocalExecutor(jobs: number, threads: number): Executor {
  const workers = new Semaphore(jobs);
  // Held for the whole run, so that its pipes serve one chunk after another.
  const launcher = Launcher.acquire();
  const inTurn = createCheckQueue(threads);
  return {
    // A worker's next tool starts while its last output is checked, and one more waits so that the planner is ahead.
    capacity: jobs + 2,
    async run(folder, chunk, signal) {
      const seat = workers.seat();
      try {
        await seat.take();
        signal.throwIfAborted();
        await runChunk(folder, chunk, { seat, signal, inTurn });
      } finally {
        // By the next turn a failure has stopped the run.
        setImmediate(seat.leave);
      }
    },
    close: () => launcher.release(),
  };
}
