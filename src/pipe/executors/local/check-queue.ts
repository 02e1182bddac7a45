import type { CheckQueue } from '../../task/context.js';
import { Semaphore } from './semaphore.js';

/** Each check holds buffers for all of its threads, so more at once would only cost memory. */
const CHECKS_AT_ONCE = 1;
/** While checks take less of the time than this, the cores are for the tools: another thread would have to warm up. */
const BUSY_SHARE = 1 / 5;

/** Runs the checks of a run's inputs and outputs one after another, on as many threads as they turn out to need. */
export function createCheckQueue(threads: number): CheckQueue {
  const slots = new Semaphore(CHECKS_AT_ONCE);
  const startedAt = performance.now();
  let busy = 0;
  return (check) =>
    slots.run(async () => {
      const now = performance.now();
      try {
        return await check(busy > BUSY_SHARE * (now - startedAt) ? threads : 1);
      } finally {
        busy += performance.now() - now;
      }
    });
}
