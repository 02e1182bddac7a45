import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUpOnExit } from '../../../io/cleanup.js';
import { type Warn, withoutRepeats } from '../../../model/warnings.js';
import type { ChunkId } from '../../spec/chunk.js';
import { ToolError } from '../../spec/errors.js';
import type { WorkFolder } from '../../workdir/folder.js';
import type { Executor, ExecutorKind, ExecutorOptions } from '../executor.js';
import type { ClusterTiming } from '../timing.js';
import { DEFAULT_TIMING, PollInterval } from '../timing.js';
import { SlurmError } from './client.js';
import { type EndedTask, explainEnd } from './ended-task.js';
import { JobTracker } from './job-tracker.js';
import { checkSbatchWords } from './sbatch-words.js';

/** A cluster holds 10,000 jobs by default, for all its users. */
const MOST_QUEUED = 4000;

interface Waiter {
  losses: number;
  resolve(): void;
  reject(error: unknown): void;
}

export const SLURM: ExecutorKind = {
  isCluster: true,
  check: ({ sbatch }) => checkSbatchWords(sbatch),
  create: (options) => new SlurmExecutor(options),
  findNodeName: () => process.env.SLURMD_NODENAME,
};

/** Runs chunks as tasks of job arrays. The work folder tells which have finished, and squeue which never will. */
class SlurmExecutor implements Executor {
  readonly capacity: number;
  private readonly waiters = new Map<ChunkId, Waiter>();
  private readonly ended = new Map<ChunkId, EndedTask>();
  private readonly timing: ClusterTiming;
  private readonly warn: Warn;
  private watching: Promise<void> | undefined;
  private unansweredSince: number | undefined;
  private finished = 0;

  constructor(private readonly options: ExecutorOptions) {
    this.capacity = Math.max(MOST_QUEUED, 2 * (options.jobs ?? 0));
    this.timing = { ...DEFAULT_TIMING, ...options.timing };
    this.warn = withoutRepeats(options.warn);
  }

  run(folder: WorkFolder, chunk: ChunkId, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      this.waiters.set(chunk, { losses: 0, resolve, reject });
      this.watching ??= this.watch(folder, signal);
    });
  }

  async close(): Promise<void> {
    await this.watching;
  }

  /** It goes on until the signal, which comes at the end of every run. */
  private async watch(folder: WorkFolder, signal: AbortSignal): Promise<void> {
    const { timing, warn } = this;
    const { jobs = Infinity, sbatch } = this.options;
    let tracker: JobTracker | undefined;
    const cancelCleanUp = cleanUpOnExit(() => tracker?.cancelAtExit());
    try {
      tracker = new JobTracker(folder, { jobs, sbatch, timing, warn });
      const [polls, submissions] = [new PollInterval(timing), new PollInterval(timing)];
      for (;;) {
        await sleep(timing.folderPoll, undefined, { signal });
        this.collect(folder, tracker);
        await this.pollAndSubmit(tracker, polls, submissions, signal).catch((error) => this.tolerateNoAnswer(error));
        this.showQueue(tracker);
      }
    } catch (error) {
      await tracker?.cancel();
      cancelCleanUp();
      this.watching = undefined;
      for (const { reject } of this.waiters.values()) reject(signal.aborted ? signal.reason : error);
      this.waiters.clear();
    }
  }

  private collect(folder: WorkFolder, tracker: JobTracker): void {
    // One listing costs a file server less than a question about each chunk.
    const done = new Set(folder.listDone());
    this.finished = done.size;
    const isFinished = (chunk: ChunkId): boolean => done.has(chunk) && folder.isFinished(chunk);
    tracker.forget(isFinished);
    for (const [chunk, waiter] of this.waiters) {
      const task = this.ended.get(chunk);
      if (isFinished(chunk)) {
        this.unansweredSince = undefined;
        this.waiters.delete(chunk);
        this.ended.delete(chunk);
        waiter.resolve();
      } else if (task !== undefined) this.retryOrFail(folder, task, waiter);
    }
  }

  private retryOrFail(folder: WorkFolder, task: EndedTask, waiter: Waiter): void {
    const verdict = explainEnd(folder, task);
    if (verdict === undefined) return;
    this.ended.delete(task.chunk);
    if (verdict.isRepeatable && waiter.losses++ < folder.plan.settings.retries) {
      this.warn(`${verdict.error.message.split('\n')[0]}. It is submitted again`);
    } else if (this.options.keepGoing && verdict.error instanceof ToolError) {
      this.waiters.delete(task.chunk);
      waiter.reject(verdict.error);
    } else throw verdict.error;
  }

  private async pollAndSubmit(
    tracker: JobTracker,
    polls: PollInterval,
    submissions: PollInterval,
    signal: AbortSignal,
  ): Promise<void> {
    if (polls.isDue) {
      const ended = await tracker.poll().finally(() => polls.restart());
      for (const task of ended) if (this.waiters.has(task.chunk)) this.ended.set(task.chunk, task);
      if (tracker.chunks().size > 0) this.unansweredSince = undefined;
    }
    if (!submissions.isDue || tracker.isInDoubt) return;
    const queued = tracker.chunks();
    const chunks = [...this.waiters.keys()].filter((chunk) => !queued.has(chunk) && !this.ended.has(chunk));
    if (!tracker.canTake(chunks)) return;
    await tracker.submit(chunks, signal).finally(() => submissions.restart());
    if (chunks.length > 0) this.unansweredSince = undefined;
  }

  /** Tasks go on while the controller restarts, so its silence is no reason to give up soon. */
  private tolerateNoAnswer(error: unknown): void {
    if (!(error instanceof SlurmError && (error.isUnanswered || error.file === 'squeue'))) throw error;
    this.unansweredSince ??= Date.now();
    if (Date.now() - this.unansweredSince > this.timing.silence) throw error;
    this.warn(`${error.message}. Trying again, for up to ${Math.ceil(this.timing.silence / 60_000)} min`);
  }

  private showQueue(tracker: JobTracker): void {
    const running = Math.min(tracker.running, tracker.chunks().size, this.waiters.size);
    this.options.onQueue?.({ finished: this.finished, running, waiting: this.waiters.size - running });
  }
}
