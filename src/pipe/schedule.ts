import { setMaxListeners } from 'node:events';
import type { Executor } from './executor.js';
import type { Job } from './job.js';
import type { PipeRunOptions } from './options.js';
import type { Chunk } from './plan/chunk.js';

/** Plans and runs chunks in the background, however slowly their results are taken. The first fault stops all. */
export class Schedule {
  private readonly controller = new AbortController();
  private readonly running = new Set<Promise<void>>();
  private readonly finished = new Set<number>();
  private readonly sleepers: (() => void)[] = [];
  private readonly counts = { planned: 0, plannedBytes: 0, finished: 0, finishedBytes: 0 };
  private readonly onAbort = (): void => this.fail(this.options.signal?.reason);
  private isPlanned = false;

  constructor(
    private readonly job: Job,
    private readonly executor: Executor,
    private readonly options: Pick<PipeRunOptions, 'signal' | 'onProgress'>,
  ) {
    setMaxListeners(0, this.controller.signal);
    options.signal?.addEventListener('abort', this.onAbort);
    if (options.signal?.aborted) this.onAbort();
    this.plan().catch((error) => this.fail(error));
  }

  /** The numbers of the chunks in order, each as soon as it and all before it have finished. */
  async *inOrder(): AsyncGenerator<number> {
    const isPast = (number: number): boolean => this.isPlanned && number === this.counts.planned;
    for (let number = 0; ; number++) {
      await this.until(() => this.finished.has(number) || isPast(number));
      if (!this.finished.delete(number)) return;
      yield number;
    }
  }

  /** Resolves when no tool runs any more. */
  async stop(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.onAbort);
    this.fail(undefined);
    await Promise.all(this.running);
    await this.executor.close();
  }

  private async plan(): Promise<void> {
    for await (const chunk of this.job.chunks(this.controller.signal)) {
      this.controller.signal.throwIfAborted();
      this.counts.planned++;
      this.counts.plannedBytes += chunk.bytes;
      if (this.job.folder.isFinished(chunk.number)) this.finish(chunk);
      else this.start(chunk);
      await this.until(() => this.running.size < this.executor.capacity);
    }
    this.isPlanned = true;
    this.wake();
  }

  private start({ number, bytes }: Chunk): void {
    const run: Promise<void> = this.executor
      .run(this.job.folder, number, this.controller.signal)
      .finally(() => this.running.delete(run))
      .then(() => this.finish({ number, bytes }))
      .catch((error) => this.fail(error));
    this.running.add(run);
  }

  private finish({ number, bytes }: Pick<Chunk, 'number' | 'bytes'>): void {
    const { counts, job } = this;
    this.finished.add(number);
    counts.finished++;
    counts.finishedBytes += bytes;
    job.release(number);
    this.wake();
    const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
    const totalBytes = sum(job.inputs.descriptions.map(({ size = Number.NaN }) => size)) || undefined;
    const read = (this.isPlanned && totalBytes) || sum(job.inputs.bytesRead);
    this.options.onProgress?.({
      finishedChunks: counts.finished,
      plannedChunks: counts.planned,
      bytes: Math.round((read * counts.finishedBytes) / (counts.plannedBytes || 1)),
      totalBytes,
    });
  }

  private fail(error: unknown): void {
    this.controller.abort(error);
    this.wake();
  }

  private wake(): void {
    for (const sleeper of this.sleepers.splice(0)) sleeper();
  }

  private async until(holds: () => boolean): Promise<void> {
    const { signal } = this.controller;
    while (!signal.aborted && !holds()) await new Promise<void>((resolve) => this.sleepers.push(resolve));
    signal.throwIfAborted();
  }
}
