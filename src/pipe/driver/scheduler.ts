import { setMaxListeners } from 'node:events';
import type { Executor } from '../executors/executor.js';
import type { Chunk } from '../spec/chunk.js';
import { ToolError } from '../spec/errors.js';
import type { RunChunk } from '../workdir/derive-chunk.js';
import type { PlanWriter } from './plan-writer.js';
import type { RunSetup } from './resolve-options.js';

/** Plans and runs chunks in the background, however slowly their results are taken. A fault stops all, but for a tool's under `keepGoing`. */
export class Scheduler {
  private readonly controller = new AbortController();
  private readonly running = new Set<Promise<void>>();
  private readonly outOfTurn = new Set<Promise<void>>();
  private readonly finished = new Set<number>();
  private readonly failures = new Map<number, ToolError>();
  private readonly waiters: (() => void)[] = [];
  private readonly counts = { planned: 0, plannedBytes: 0, finished: 0, finishedBytes: 0 };
  private readonly onAbort = (): void => this.fail(this.options.signal?.reason);
  private planning: Promise<void> | undefined;
  private isPlanned = false;

  constructor(
    private readonly planWriter: PlanWriter,
    private readonly executor: Executor,
    private readonly options: Pick<RunSetup, 'signal' | 'onProgress' | 'keepGoing'>,
  ) {
    setMaxListeners(0, this.controller.signal);
    options.signal?.addEventListener('abort', this.onAbort);
    if (options.signal?.aborted) this.onAbort();
  }

  /** It is aborted when the run fails or stops. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Runs a chunk out of turn, unless it has finished. A failure is the caller's, and stops nothing else. */
  readonly runChunk: RunChunk = async (id) => {
    const { folder } = this.planWriter;
    this.signal.throwIfAborted();
    if (folder.isFinished(id)) return;
    const run = this.executor.run(folder, id, this.signal);
    const settled: Promise<void> = run.catch(() => {}).then(() => void this.outOfTurn.delete(settled));
    this.outOfTurn.add(settled);
    await run.catch((error) => {
      if (typeof id === 'number') this.noteFailure(id, error);
      throw error;
    });
  };

  /** Starts the chunks if need be, and gives their numbers in order, each as soon as it and all before it have finished. */
  async *inOrder(): AsyncGenerator<number> {
    this.begin();
    const isPast = (number: number): boolean => this.isPlanned && number === this.counts.planned;
    for (let number = 0; ; number++) {
      await this.until(() => this.finished.has(number) || this.failures.has(number) || isPast(number));
      if (this.failures.has(number)) throw this.failures.get(number);
      if (!this.finished.has(number)) return;
      yield number;
    }
  }

  /** Starts the chunks if need be, and waits until each has finished or failed. Gives the failures, in order. */
  async runAll(): Promise<ToolError[]> {
    this.begin();
    await this.until(() => this.isPlanned && this.counts.finished + this.failures.size === this.counts.planned);
    return [...this.failures].sort(([one], [other]) => one - other).map(([, error]) => error);
  }

  /** Resolves when no tool runs any more. */
  async stop(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.onAbort);
    this.fail(undefined);
    await Promise.all([...this.running, ...this.outOfTurn]);
    await this.executor.close();
  }

  private begin(): void {
    this.planning ??= this.plan().catch((error) => this.fail(error));
  }

  /** Says whether the run goes on. */
  private noteFailure(number: number, error: unknown): boolean {
    if (!(this.options.keepGoing && error instanceof ToolError)) return false;
    this.failures.set(number, error);
    this.wake();
    return true;
  }

  private async plan(): Promise<void> {
    for await (const chunk of this.planWriter.chunks(this.controller.signal)) {
      this.controller.signal.throwIfAborted();
      this.counts.planned++;
      this.counts.plannedBytes += chunk.bytes;
      if (this.planWriter.folder.isFinished(chunk.number)) this.finish(chunk);
      else if (!this.failures.has(chunk.number)) this.start(chunk);
      await this.until(() => this.running.size < this.executor.capacity);
    }
    this.isPlanned = true;
    this.wake();
  }

  private start({ number, bytes }: Chunk): void {
    const run: Promise<void> = this.executor
      .run(this.planWriter.folder, number, this.controller.signal)
      .finally(() => this.running.delete(run))
      .then(() => this.finish({ number, bytes }))
      .catch((error) => {
        if (!this.noteFailure(number, error)) this.fail(error);
      });
    this.running.add(run);
  }

  private finish({ number, bytes }: Pick<Chunk, 'number' | 'bytes'>): void {
    const { counts, planWriter } = this;
    this.finished.add(number);
    this.failures.delete(number);
    counts.finished++;
    counts.finishedBytes += bytes;
    if (!planWriter.mayRerun) planWriter.release(number);
    this.wake();
    const { bytes: bytesRead, totalBytes } = planWriter.countBytes();
    const read = (this.isPlanned && totalBytes) || bytesRead;
    this.options.onProgress?.({
      finishedChunks: counts.finished,
      plannedChunks: counts.planned,
      bytes: Math.round((read * counts.finishedBytes) / (counts.plannedBytes || 1)),
      totalBytes,
    });
  }

  /** Stops the chunks, and makes all that wait for one throw. */
  fail(error: unknown): void {
    this.controller.abort(error);
    this.wake();
  }

  private wake(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }

  private async until(holds: () => boolean): Promise<void> {
    const { signal } = this.controller;
    while (!signal.aborted && !holds()) await new Promise<void>((resolve) => this.waiters.push(resolve));
    signal.throwIfAborted();
  }
}
