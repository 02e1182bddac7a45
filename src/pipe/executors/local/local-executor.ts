import { UsageError } from '../../../model/errors.js';
import { Launcher } from '../../process/launcher.js';
import { runTask } from '../../task/run-task.js';
import type { Executor, ExecutorKind, ExecutorOptions } from '../executor.js';
import { createCheckQueue } from './check-queue.js';
import { fitJobs } from './fit-jobs.js';
import { describeIdleWorkers } from './idle-workers.js';
import { Semaphore } from './semaphore.js';

/** Runs tools as children of this process. */
export const LOCAL: ExecutorKind = {
  isCluster: false,
  check({ sbatch }) {
    if (sbatch.length > 0) throw new UsageError('--sbatch needs --executor slurm');
  },
  // The launcher waits a moment for its first user.
  prepare: () => Launcher.acquire().release(),
  create: createLocalExecutor,
};

function createLocalExecutor(options: ExecutorOptions): Executor {
  const jobs = fitJobs(options);
  const workers = new Semaphore(jobs);
  // Held for the whole run, so that its pipes serve one chunk after another.
  const launcher = Launcher.acquire();
  const queueCheck = createCheckQueue(options.threads);
  return {
    // A worker's next tool starts while its last output is checked, and one more waits so that the planner is ahead.
    capacity: jobs + 2,
    async run(folder, chunk, signal) {
      const slot = workers.slot();
      try {
        await slot.take();
        signal.throwIfAborted();
        await runTask(folder, chunk, { slot, signal, queueCheck });
      } finally {
        // By the next turn a failure has stopped the run.
        setImmediate(slot.leave);
      }
    },
    advise: (folder, startedAt) => describeIdleWorkers(folder, jobs, startedAt, Date.now()),
    close: () => launcher.release(),
  };
}
