import { totalmem } from 'node:os';
import { join } from 'node:path';
import { Cgroup, readCounter } from '../../io/cgroup.js';

/** Whose limit or count it is. */
export type MemoryScope = 'cgroup' | 'machine';

/** What a process of lociflow may need beside its tools. */
export const OWN_MEMORY = 256 * 1024 ** 2;

const cgroups = new Map<string, Cgroup>();

/** Bytes that this process and its children may use. `root` stands for `/`. */
export function findMemoryLimit(root = '/'): { bytes: number; scope: MemoryScope } {
  const limit = cgroupAt(root).leastLimit(
    (numbersIn) => numbersIn('memory.max')[0] ?? numbersIn('memory.limit_in_bytes')[0],
  );
  return limit < totalmem() ? { bytes: limit, scope: 'cgroup' } : { bytes: totalmem(), scope: 'machine' };
}

/**
 * Gives a function that says whether the kernel has killed a process for memory since now. Only for a tool that runs
 * outside this process's cgroup, or where that has no count, is the machine's count used.
 */
export function watchMemoryKills(isOutside = false, root = '/'): () => MemoryScope | undefined {
  const counts = {
    cgroup: () => cgroupAt(root).counter('oom_kill', ['memory.events', 'memory.oom_control']),
    machine: () => readCounter(join(root, 'proc/vmstat'), 'oom_kill'),
  };
  const inCgroup = isOutside ? undefined : counts.cgroup();
  const scope = inCgroup === undefined ? 'machine' : 'cgroup';
  const before = inCgroup ?? counts.machine() ?? Infinity;
  return () => ((counts[scope]() ?? 0) > before ? scope : undefined);
}

function cgroupAt(root: string): Cgroup {
  const cgroup = cgroups.get(root) ?? new Cgroup('memory', root);
  cgroups.set(root, cgroup);
  return cgroup;
}
