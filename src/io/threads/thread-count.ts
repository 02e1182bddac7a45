import { availableParallelism } from 'node:os';
import { UsageError } from '../../model/errors.js';
import { Cgroup } from '../cgroup.js';

// One thread reads and writes for all the others. Past this many it can't keep them fed, and each costs memory.
const MOST_THREADS = 16;

/** The cores that this process may use: its CPU affinity, or its cgroup's quota if that is less. `root` stands for `/`. */
export function availableCores(root = '/'): number {
  const allowed = new Cgroup('cpu', root).leastLimit((numbersIn) => {
    const [quota, period] = ['cpu.max', 'cpu.cfs_quota_us', 'cpu.cfs_period_us'].flatMap(numbersIn);
    return quota / period;
  });
  return Math.min(availableParallelism(), Math.ceil(allowed));
}

let cores: number | undefined;

/** How many threads work, the main one included. */
export function resolveThreads(asked: number | undefined): number {
  if (asked !== undefined && !(Number.isInteger(asked) && asked >= 1)) {
    throw new UsageError(`threads must be a whole number of at least 1, not ${asked}`);
  }
  if (asked === undefined) cores ??= availableCores();
  return Math.min(asked ?? cores ?? 1, MOST_THREADS);
}
