import { availableCores } from '../../../io/threads/thread-count.js';
import { formatMemory } from '../../../model/memory-size.js';
import { findMemoryLimit, OWN_MEMORY } from '../../process/memory-limits.js';
import type { ExecutorOptions } from '../executor.js';

/** How many tools run at once. `root` stands for `/`. */
export function fitJobs({ jobs, memory, warn }: Pick<ExecutorOptions, 'jobs' | 'memory' | 'warn'>, root = '/'): number {
  const wanted = jobs ?? availableCores();
  if (memory === undefined) return wanted;
  const { bytes, scope } = findMemoryLimit(root);
  const fitting = Math.max(1, Math.floor((bytes - OWN_MEMORY) / memory));
  const limit = `the ${formatMemory(bytes)} of this ${scope === 'cgroup' ? "process's cgroup" : scope}`;
  const asked = `--memory ${formatMemory(memory)}`;
  if (memory > bytes) warn(`${asked} is more than ${limit}. Chunks run one at a time, and may be killed`);
  else if (jobs !== undefined && fitting < jobs)
    warn(`-j ${jobs} is lowered to ${fitting}, to fit ${asked} in ${limit}`);
  return Math.min(wanted, fitting);
}
