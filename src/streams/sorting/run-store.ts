// An external merge sort of entries of any length, whose runs are compressed and written by other threads. Rows of a few
// integers are cheaper in `markdup`'s sorter, and k-mers need grouping only, so those two have stores of their own.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import { createSpillFile } from '../../io/spill-file.js';
import { type Job, Session } from '../../io/threads/session.js';
import { SharedBuffers } from '../../io/threads/shared-memory.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { entryEnd } from './entries.js';
import { MEMORY_PER_RUN, type Run, type SpillJob, spillTask } from './runs.js';
import { sortEntries } from './sort-entries.js';

/** Offsets in a segment are 32-bit. */
const LARGEST_SEGMENT = 1024 ** 3;
const FEWEST_RUNS_AT_ONCE = 8;
// Well under the usual limit of 1,024 open files.
const MOST_RUNS_AT_ONCE = 200;

/** One sort hands them on to the next, since V8 is slow to free what threads have shared. */
const orderBuffers = new SharedBuffers(4096);

export interface RunStoreOptions {
  readonly memory: number;
  readonly threads: number;
  readonly buffers?: SharedBuffers;
  readonly temporaryFolder?: string;
  readonly signal?: AbortSignal;
}

interface Segment {
  readonly entries: ByteWriter;
  /** Set when it is full. Its memory is used again for the next entries. */
  order: Int32Array;
}

/** Takes entries into segments of memory. While the last one fills, a thread writes the oldest to a file. */
export class RunStore {
  private readonly segmentCount: number;
  private readonly segmentSize: number;
  private readonly buffers: SharedBuffers;
  private readonly files: string[] = [];
  private readonly full: Segment[] = [];
  private filling: Segment;
  private spilling: { readonly job: Job<void>; readonly segment: Segment } | undefined;
  private folder: TemporaryFolder | undefined;
  private fileCount = 0;

  private constructor(
    private readonly session: Session<SpillJob, void>,
    private readonly options: RunStoreOptions,
  ) {
    this.segmentCount = Math.max(2, Math.ceil(options.memory / LARGEST_SEGMENT));
    this.segmentSize = Math.floor(options.memory / this.segmentCount);
    this.buffers = options.buffers ?? new SharedBuffers(this.segmentSize);
    this.filling = this.createSegment();
  }

  static async open(options: RunStoreOptions): Promise<RunStore> {
    return new RunStore(await Session.open(spillTask, undefined, options.threads), options);
  }

  async add(entries: Buffer): Promise<void> {
    for (let start = 0; start < entries.length; ) {
      const end = this.endOfWhatFits(entries, start);
      this.filling.entries.copy(entries, start, end);
      start = end;
      if (start < entries.length) await this.beginSegment();
    }
  }

  /** All runs, oldest first, and few enough to merge at once. */
  async finish(): Promise<Run[]> {
    this.sortFilling();
    await this.spilling?.job.result();
    if (this.spilling !== undefined) this.release(this.spilling.segment);
    this.spilling = undefined;
    const fitting = Math.floor(this.options.memory / 2 / MEMORY_PER_RUN);
    await this.mergeFiles(Math.min(MOST_RUNS_AT_ONCE, Math.max(FEWEST_RUNS_AT_ONCE, fitting)));
    return [...this.files, ...this.full.map(toRun)];
  }

  close(): void {
    this.session.close();
    this.folder?.remove();
    // Not the one that is being spilled, since a thread may still be at work on it.
    for (const segment of new Set([...this.full, this.filling])) this.release(segment);
  }

  /** An empty segment takes one entry of any size. */
  private endOfWhatFits(entries: Buffer, start: number): number {
    const filled = this.filling.entries.length;
    const limit = start + this.segmentSize - filled;
    if (entries.length <= limit) return entries.length;
    let end = filled === 0 ? entryEnd(entries, start) : start;
    while (end < entries.length && entryEnd(entries, end) <= limit) end = entryEnd(entries, end);
    return end;
  }

  /** On this thread, which would otherwise wait for the slower one that compresses. */
  private sortFilling(): void {
    const { filling } = this;
    filling.order = sortEntries(filling.entries.written(), filling.order);
    this.full.push(filling);
  }

  private async beginSegment(): Promise<void> {
    this.sortFilling();
    await this.spilling?.job.result();
    this.filling = this.spilling?.segment ?? this.createSegment();
    this.filling.entries.clear();
    if (this.full.length + 1 < this.segmentCount) return;
    const segment = this.full.shift() as Segment;
    const path = this.createFile();
    this.files.push(path);
    this.spilling = { segment, job: this.session.submit({ runs: [toRun(segment)], path }) };
  }

  /** Only neighbours are merged, which keeps the sort stable, and no more of them than need be. */
  private async mergeFiles(most: number): Promise<void> {
    for (let at = 0; this.files.length > most; at = at + 2 < this.files.length ? at + 1 : 0) {
      this.options.signal?.throwIfAborted();
      const path = this.createFile();
      const runs = this.files.splice(at, Math.min(most, this.files.length - most + 1), path);
      await this.session.submit({ runs, path }).result();
      for (const merged of runs) rmSync(merged);
    }
  }

  private createSegment(): Segment {
    return { entries: new ByteWriter(this.buffers.take()), order: new Int32Array(orderBuffers.take().buffer) };
  }

  private release({ entries, order }: Segment): void {
    this.buffers.give(entries.bytes);
    orderBuffers.give(order);
  }

  private createFile(): string {
    this.folder ??= createTemporaryFolder(this.options.temporaryFolder);
    const path = join(this.folder.path, `run-${this.fileCount++}`);
    createSpillFile(path);
    return path;
  }
}

function toRun({ entries, order }: Segment): Run {
  return { bytes: entries.written(), order };
}
