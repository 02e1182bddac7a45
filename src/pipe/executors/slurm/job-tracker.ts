import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from '../../../model/errors.js';
import type { Warn } from '../../../model/warnings.js';
import type { ChunkId } from '../../spec/chunk.js';
import type { WorkFolder } from '../../workdir/folder.js';
import type { ClusterTiming } from '../timing.js';
import { SlurmClient, SlurmError } from './client.js';
import { type EndedTask, leavesFile } from './ended-task.js';
import { JobArray } from './job-array.js';
import { type Limits, readLimits } from './limits.js';
import { isAlive, type Queue, readQueue, type TaskStatus } from './queue.js';
import { memoryWords } from './sbatch-words.js';

export interface TrackerOptions {
  readonly jobs: number;
  readonly sbatch: readonly string[];
  readonly timing: ClusterTiming;
  readonly warn: Warn;
}

/** Reasons for waiting that time alone doesn't end. */
const STUCK =
  /held|^Partition(?:Time|Node)Limit|^PartitionConfig|^Partition(?:Down|Inactive)|Invalid|Never|PerJob|^BadC/i;
/** Slurm's KillWait is 30 s by default. */
const CANCEL_CHECKS = 20;

/** The arrays that a run has on the cluster. */
export class JobTracker {
  /** As of the last poll. */
  running = 0;
  private readonly client = new SlurmClient();
  private arrays: JobArray[];
  private limits: Limits | undefined;

  constructor(
    private readonly folder: WorkFolder,
    private readonly options: TrackerOptions,
  ) {
    this.arrays = JobArray.findEarlier(folder);
  }

  /** Whether only a poll can tell which chunks are in the queue. */
  get isInDoubt(): boolean {
    return this.live().some(({ id }) => id === undefined);
  }

  chunks(): Set<ChunkId> {
    return new Set(this.arrays.flatMap(({ tasks }) => [...tasks.values()]));
  }

  forget(isFinished: (chunk: ChunkId) => boolean): void {
    for (const { tasks } of this.arrays) for (const [index, chunk] of tasks) if (isFinished(chunk)) tasks.delete(index);
  }

  /** Whether `submit` has anything to do. */
  canTake(chunks: readonly ChunkId[]): boolean {
    return this.room() > 0 && (chunks.length > 0 || this.arrays.some(({ share, tasks }) => share < tasks.size));
  }

  /** Submits as many as `jobs` and the cluster have room for. Each array has its own throttle, so they share `jobs` out. */
  async submit(chunks: readonly ChunkId[], signal: AbortSignal): Promise<void> {
    this.limits ??= await readLimits(this.client);
    await this.widenThrottles();
    for (let at = 0, size = this.limits.arraySize; at < chunks.length && this.room() > 0 && !signal.aborted; ) {
      const part = chunks.slice(at, at + size);
      if (await this.submitArray(part)) at += part.length;
      else if (at > 0 || part.length === 1) return;
      else size = Math.ceil(part.length / 2);
    }
  }

  /** Asks squeue, and gives the tasks that have ended since the last time. */
  async poll(): Promise<EndedTask[]> {
    const arrays = this.live();
    if (arrays.length === 0) return [];
    this.limits ??= await readLimits(this.client);
    const askedAt = Date.now();
    const queue = await this.readQueue(arrays);
    this.running = 0;
    return arrays.flatMap((array) => {
      const statuses = queue.get(array.name) ?? new Map();
      if (array.id === undefined) adopt(array, statuses);
      const ended = this.review(array, statuses);
      array.seenAt = askedAt;
      return ended;
    });
  }

  /** Resolves when the tasks have stopped, or with a warning if that can't be seen to. */
  async cancel(): Promise<void> {
    const arrays = this.live();
    if (arrays.length === 0) return;
    let reason = 'they are still in the queue';
    try {
      for (const words of this.cancelWords()) await this.client.call('scancel', words);
      for (let left = CANCEL_CHECKS; left > 0; left--) {
        await sleep(left === CANCEL_CHECKS ? this.options.timing.folderPoll : this.options.timing.leastPause);
        const queue = await this.readQueue(arrays);
        if (![...queue.values()].some((statuses) => [...statuses.values()].some(isAlive))) return;
      }
    } catch (error) {
      reason = (error as Error).message;
    }
    const commands = arrays.map(({ name }) => `scancel --name=${name}`).join('; ');
    this.options.warn(`jobs may be left on the cluster (${reason}). Run: ${commands}`);
  }

  cancelAtExit(): void {
    this.client.callLast('scancel', this.cancelWords());
  }

  private cancelWords(): string[][] {
    const ids = this.live().flatMap(({ id }) => id ?? []);
    const names = this.live().flatMap(({ id, name }) => (id === undefined ? [[`--name=${name}`]] : []));
    return [...(ids.length > 0 ? [ids] : []), ...names].map((words) => ['--quiet', ...words]);
  }

  private live(): JobArray[] {
    this.arrays = this.arrays.filter(({ tasks }) => tasks.size > 0);
    return this.arrays;
  }

  private room(): number {
    return this.arrays.reduce((left, { share }) => left - share, this.options.jobs);
  }

  private readQueue(arrays: readonly JobArray[]): Promise<Queue> {
    return readQueue(
      this.client,
      arrays.map(({ name }) => name),
    );
  }

  private async widenThrottles(): Promise<void> {
    for (const array of this.live()) {
      const throttle = Math.min(array.tasks.size, array.share + this.room());
      if (throttle <= array.throttle) continue;
      array.setThrottle(throttle);
      // scontrol complains of the tasks that have ended, and changes the restart. A real refusal only costs speed.
      await this.client
        .call('scontrol', ['update', `JobId=${array.id}`, `ArrayTaskThrottle=${throttle}`])
        .catch(() => {});
    }
  }

  /** Says whether the queue had room. */
  private async submitArray(chunks: readonly ChunkId[]): Promise<boolean> {
    const { sbatch, timing, warn } = this.options;
    const array = JobArray.create(this.folder, chunks, Math.min(chunks.length, this.room()));
    this.arrays.push(array);
    try {
      const memory = memoryWords(this.folder.plan.settings.memory, sbatch);
      const words = ['--no-requeue', ...array.sbatchWords(), ...memory, ...sbatch];
      const answer = await this.client.call('sbatch', words, array.script(timing.lateFile / 1000));
      // A site's wrapper may print more than the id.
      array.id = /^(?:Submitted batch job )?(\d+)(?:;.*)?$/m.exec(answer)?.[1];
      if (array.id === undefined) throw new SlurmError('sbatch', `gave no job id, but ${quote(answer)}`);
      return true;
    } catch (error) {
      if (error instanceof SlurmError && error.isUnanswered) throw error;
      array.discard();
      if (!(error instanceof SlurmError && error.isQueueFull)) throw error;
      if (chunks.length === 1 && this.live().length === 0) warn(`waiting for room in the queue: ${error.message}`);
      return false;
    }
  }

  private review(array: JobArray, statuses: ReadonlyMap<number, TaskStatus>): EndedTask[] {
    const ended: EndedTask[] = [];
    // A task that is cancelled while it waits is never listed again. One that ran is listed for MinJobAge.
    const mayBeForgotten = Date.now() - array.seenAt >= (this.limits as Limits).minJobAge;
    for (const [index, chunk] of array.tasks) {
      const status = statuses.get(index);
      if (isAlive(status)) {
        if (status.state !== 'PENDING') this.running++;
        else if (STUCK.test(status.reason)) this.options.warn(`Slurm holds job ${array.id} back: ${status.reason}`);
        continue;
      }
      const isAwaited = status === undefined ? mayBeForgotten : leavesFile(status);
      ended.push({ array, index, chunk, status, deadline: isAwaited ? Date.now() + this.options.timing.lateFile : 0 });
      array.tasks.delete(index);
    }
    return ended;
  }
}

/** Keeps the tasks that are still on their way. How the others ended was an earlier driver's concern. */
function adopt(array: JobArray, statuses: ReadonlyMap<number, TaskStatus>): void {
  for (const index of array.tasks.keys()) {
    const status = statuses.get(index);
    if (isAlive(status) && status.state !== 'COMPLETING') array.id = status.arrayId;
    else array.tasks.delete(index);
  }
}
