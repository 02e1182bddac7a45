import { runChunk } from './chunk/run-chunk.js';
import type { Executor } from './executor.js';
import { Semaphore } from './semaphore.js';
import { PipeSupply } from './tool/pipe-supply.js';

/** Each check of an output keeps all threads busy and holds buffers, so more at once would only cost memory. */
const CHECKS_AT_ONCE = 2;

/** Runs tools as children of this process. `threads` check their output. */
export function createLocalExecutor(jobs: number, threads: number): Executor {
  const workers = new Semaphore(jobs);
  const checks = new Semaphore(CHECKS_AT_ONCE);
  const pipes = new PipeSupply();
  const inTurn = <T>(act: () => Promise<T>): Promise<T> => checks.run(act);
  return {
    // One more waits, so that a free worker need not wait for the planner.
    capacity: jobs + 1,
    run: (folder, chunk, signal) =>
      workers.run(async (slot) => {
        signal.throwIfAborted();
        await runChunk(folder, chunk, { worker: String(slot + 1), threads, pipes, signal, inTurn });
      }),
    close: () => pipes.close(),
  };
}
