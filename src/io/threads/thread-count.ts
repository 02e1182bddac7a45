import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { UsageError } from '../../model/errors.js';

// One thread reads and writes for all the others. Past this many it can't keep them fed, and each costs memory.
const MOST_THREADS = 16;

/** The cores that this process may use: its CPU affinity, or its container's quota if that is less. */
export function availableCores(): number {
  const [quota, period] = (
    readSetting('cpu.max') ?? `${readSetting('cpu/cpu.cfs_quota_us')} ${readSetting('cpu/cpu.cfs_period_us')}`
  )
    .split(' ')
    .map(Number);
  return Math.min(availableParallelism(), quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity);
}

function readSetting(name: string): string | undefined {
  try {
    return readFileSync(`/sys/fs/cgroup/${name}`, 'latin1');
  } catch {
    return undefined;
  }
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
