import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { emitWarning, type Warn, withoutRepeats } from '../../model/warnings.js';
import type { Executor } from '../executor.js';
import type { PipeRunOptions } from '../options.js';
import type { WorkFolder } from '../work/folder.js';
import { SlurmError } from './client.js';
import { type EndedTask, judge } from './ended-task.js';
import { Fleet } from './fleet.js';
import { DEFAULT_PACE, Metronome, type Pace } from './pace.js';

/** A cluster holds 10,000 jobs by default, for all its users. */
const MOST_QUEUED = 4000;

interface Waiter {
  losses: number;
  resolve(): void;
  reject(error: unknown): void;
}

/** Runs chunks as tasks of job arrays. The work folder tells which have finished, and squeue which never will. */
export class SlurmExecutor implements Executor {
  readonly capacity: number;
  private readonly waiters = new Map<number, Waiter>();
  private readonly ended = new Map<number, EndedTask>();
  private readonly pace: Pace;
  private readonly warn: Warn;
  private watching: Promise<void> | undefined;
  private silentSince: number | undefined;
  private finished = 0;

  constructor(private readonly options: PipeRunOptions) {
    this.capacity = Math.max(MOST_QUEUED, 2 * (options.jobs ?? 0));
    this.pace = { ...DEFAULT_PACE, ...options.pace };
    this.warn = withoutRepeats(options.onWarning ?? emitWarning);
  }

  run(folder: WorkFolder, chunk: number, signal: AbortSignal): Promise<void> {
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
    const { pace, warn } = this;
    const { jobs = Infinity, sbatch = [] } = this.options;
    let fleet: Fleet | undefined;
    const callOff = cleanUpOnExit(() => fleet?.cancelAtExit());
    try {
      fleet = new Fleet(folder, { jobs, sbatch, pace, warn });
      const [polls, submissions] = [new Metronome(pace), new Metronome(pace)];
      for (;;) {
        await sleep(pace.look, undefined, { signal });
        this.collect(folder, fleet);
        await this.talk(fleet, polls, submissions, signal).catch((error) => this.endure(error));
        this.showQueue(fleet);
      }
    } catch (error) {
      await fleet?.cancel();
      callOff();
      this.watching = undefined;
      for (const { reject } of this.waiters.values()) reject(signal.aborted ? signal.reason : error);
      this.waiters.clear();
    }
  }

  private collect(folder: WorkFolder, fleet: Fleet): void {
    // One listing costs a file server less than a question about each chunk.
    const done = new Set(readdirSync(folder.at('done')).map(Number));
    this.finished = done.size;
    const isFinished = (chunk: number): boolean => done.has(chunk) && folder.isFinished(chunk);
    fleet.forget(isFinished);
    for (const [chunk, waiter] of this.waiters) {
      const task = this.ended.get(chunk);
      if (isFinished(chunk)) {
        this.silentSince = undefined;
        this.waiters.delete(chunk);
        this.ended.delete(chunk);
        waiter.resolve();
      } else if (task !== undefined) this.retryOrFail(folder, task, waiter);
    }
  }

  private retryOrFail(folder: WorkFolder, task: EndedTask, waiter: Waiter): void {
    const verdict = judge(folder, task);
    if (verdict === undefined) return;
    if (!verdict.isRepeatable || waiter.losses++ >= folder.plan.settings.retries) throw verdict.error;
    this.ended.delete(task.chunk);
    this.warn(`${verdict.error.message.split('\n')[0]}. It is submitted again`);
  }

  private async talk(fleet: Fleet, polls: Metronome, submissions: Metronome, signal: AbortSignal): Promise<void> {
    if (polls.isDue) {
      const ended = await fleet.poll().finally(() => polls.rest());
      for (const task of ended) if (this.waiters.has(task.chunk)) this.ended.set(task.chunk, task);
      if (fleet.chunks().size > 0) this.silentSince = undefined;
    }
    if (!submissions.isDue || fleet.isInDoubt) return;
    const queued = fleet.chunks();
    const chunks = [...this.waiters.keys()].filter((chunk) => !queued.has(chunk) && !this.ended.has(chunk));
    if (!fleet.canTake(chunks)) return;
    await fleet.submit(chunks, signal).finally(() => submissions.rest());
    if (chunks.length > 0) this.silentSince = undefined;
  }

  /** Tasks go on while the controller restarts, so its silence is no reason to give up soon. */
  private endure(error: unknown): void {
    if (!(error instanceof SlurmError && (error.isSilence || error.file === 'squeue'))) throw error;
    this.silentSince ??= Date.now();
    if (Date.now() - this.silentSince > this.pace.silence) throw error;
    this.warn(`${error.message}. Trying again, for up to ${Math.ceil(this.pace.silence / 60_000)} min`);
  }

  private showQueue(fleet: Fleet): void {
    const running = Math.min(fleet.running, fleet.chunks().size, this.waiters.size);
    this.options.onQueue?.({ finished: this.finished, running, waiting: this.waiters.size - running });
  }
}
