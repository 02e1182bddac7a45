import { SpillReader, writeSpillFile } from '../../io/spill-file.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import { defineTask } from '../../io/threads/task.js';
import { ByteWriter, viewOf } from '../../model/byte-writer.js';
import { Heap } from '../../model/heap.js';
import { compareEntries, entryEnd, KEY_AT, keyEnd } from './entries.js';

/** Entries in memory, with their offsets in sorted order; or the path of a file of sorted ones. */
export type Run = { readonly bytes: Uint8Array; readonly order: Int32Array } | string;

const BLOCK_SIZE = 32 * 1024;
/** What a run in a file needs while it is merged. */
export const MEMORY_PER_RUN = 2 * BLOCK_SIZE;
/** A `number` holds six bytes exactly. */
const HEAD_SIZE = 6;
const FETCHED_TOGETHER = 32;
const CACHE_LINE = 64;

/** Stands on one entry of a run after another, in order. */
class RunCursor {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = viewOf(this.bytes);
  at = 0;
  /** The key's first bytes, which settle most comparisons. */
  high = 0.5;
  low = 0.5;
  /** Kept only so that the compiler keeps the reads that made it. */
  fetched = 0;
  private readonly file: SpillReader | undefined;
  private readonly order: Int32Array | undefined;
  private passed = 0;

  constructor(
    run: Run,
    readonly number: number,
  ) {
    this.file = typeof run === 'string' ? new SpillReader(run) : undefined;
    this.order = typeof run === 'string' ? undefined : run.order;
    if (typeof run !== 'string') this.use(asBuffer(run.bytes));
  }

  advance(): boolean {
    if (!(this.order === undefined ? this.advanceInFile() : this.advanceInMemory(this.order))) return false;
    const start = this.at + KEY_AT;
    const end = keyEnd(this.bytes, this.at);
    this.high = readHead(this.bytes, start, end);
    this.low = readHead(this.bytes, start + HEAD_SIZE, end);
    return true;
  }

  close(): void {
    this.file?.close();
  }

  private advanceInMemory(order: Int32Array): boolean {
    if (this.passed === order.length) return false;
    if (this.passed % FETCHED_TOGETHER === 0) this.fetched = fetchEntries(this.bytes, order, this.passed);
    this.at = order[this.passed++];
    return true;
  }

  private advanceInFile(): boolean {
    if (this.bytes.length > 0) this.at = entryEnd(this.bytes, this.at);
    if (this.at < this.bytes.length) return true;
    const block = this.file?.next();
    if (block === undefined) return false;
    this.use(block);
    return true;
  }

  private use(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.at = 0;
  }
}

/** Sorted entries lie anywhere in memory. Reads that don't depend on each other miss the cache side by side. */
function fetchEntries(bytes: Buffer, order: Int32Array, first: number): number {
  const last = Math.min(order.length, first + FETCHED_TOGETHER);
  let sum = 0;
  for (let index = first; index < last; index++) sum ^= bytes[order[index]];
  for (let index = first; index < last; index++) {
    const end = entryEnd(bytes, order[index]);
    for (let at = end - 1; at > order[index]; at -= CACHE_LINE) sum ^= bytes[at];
  }
  return sum;
}

function readHead(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < start + HEAD_SIZE; at++) value = 256 * value + (at < end ? bytes[at] : 0);
  return value;
}

function isBefore(first: RunCursor, second: RunCursor): boolean {
  if (first.high !== second.high) return first.high < second.high;
  if (first.low !== second.low) return first.low < second.low;
  return (
    (compareEntries(first.bytes, first.at, second.bytes, second.at, 2 * HEAD_SIZE) || first.number - second.number) < 0
  );
}

/** The entries of several runs in order. Of equal ones, those of an earlier run come first. */
export class RunMerger {
  private readonly cursors: RunCursor[];
  private heap: Heap<RunCursor> | undefined;

  constructor(runs: readonly Run[]) {
    this.cursors = runs.map((run, number) => new RunCursor(run, number));
  }

  /** Where the next entry is. Its bytes last until the next call. */
  next(): Readonly<Pick<RunCursor, 'bytes' | 'view' | 'at'>> | undefined {
    const { heap } = this;
    if (heap === undefined)
      this.heap = new Heap(
        this.cursors.filter((cursor) => cursor.advance()),
        isBefore,
      );
    else if (heap.first?.advance()) heap.settleFirst();
    else heap.removeFirst();
    return this.heap?.first;
  }

  close(): void {
    for (const cursor of this.cursors) cursor.close();
  }
}

export interface SpillJob {
  readonly runs: readonly Run[];
  readonly path: string;
}

/** Merges runs, or writes one, into a file. */
export const spillTask = defineTask(import.meta.url, 'spill', () => ({ runs, path }: SpillJob): void => {
  const merger = new RunMerger(runs);
  try {
    writeSpillFile(path, gatherBlocks(merger));
  } finally {
    merger.close();
  }
});

/** A thread spills one run at a time. */
const block = new ByteWriter();

function* gatherBlocks(merger: RunMerger): Generator<Buffer> {
  while (fillBlock(merger, block)) yield block.written();
  if (block.length > 0) yield block.written();
}

/** Returns whether there may be more. */
function fillBlock(merger: RunMerger, block: ByteWriter): boolean {
  for (block.clear(); block.length < BLOCK_SIZE; ) {
    const entry = merger.next();
    if (entry === undefined) return false;
    block.copyFrom(entry.view, entry.at, entryEnd(entry.bytes, entry.at));
  }
  return true;
}
