// Apart from the store of `sort`, whose entries have keys of any length, fill compressed files and are spilled by other
// threads. These rows are a few integers each, which are filled and read where they lie, with nothing to await.
import {
  closeScratchFile,
  createScratchFile,
  readScratch,
  type ScratchFile,
  writeScratch,
} from '../../../io/scratch-file.js';
import { Heap } from '../../../model/heap.js';
import { compareRows, mergeSort, permute } from './sort-rows.js';

const LEAST_ROWS_PER_READ = 64;

/** Sorted rows: those from `at` to `limit` are in memory, and those from `position` to `end` on disk. */
interface Run {
  readonly memoryStart: number;
  at: number;
  limit: number;
  position: number;
  readonly end: number;
}

/**
 * Sorts rows of 32-bit integers by all their columns, in fixed memory and one temporary file.
 * First `append` and fill rows; then call `next` until it is false, and find each row in `rows` at `at`.
 */
export class RowSorter {
  rows: Int32Array;
  at = 0;
  private length = 0;
  private file: ScratchFile | undefined;
  private readonly runEnds: number[] = [];
  private roomPerRun = 0;
  /** Of the runs that have rows left, with the least first. */
  private heap: Heap<Run> | undefined;
  private order = new Int32Array(0);
  private spare = new Int32Array(0);

  constructor(
    private readonly width: number,
    memory: number,
    private readonly newPath: () => string,
  ) {
    this.rows = new Int32Array(width * Math.max(2, Math.floor(memory / (4 * width + 8))));
  }

  get isEmpty(): boolean {
    return this.length === 0 && this.runEnds.length === 0;
  }

  /** Returns where in `rows` the new row goes. */
  append(): number {
    if (this.length === this.rows.length) this.spill();
    this.length += this.width;
    return this.length - this.width;
  }

  next(): boolean {
    if (this.heap === undefined) this.heap = this.toHeap(this.openRuns());
    else this.advance(this.heap);
    const { first } = this.heap;
    if (first === undefined) return false;
    this.at = first.at;
    return true;
  }

  close(): void {
    closeScratchFile(this.file);
    this.file = undefined;
    this.heap = this.toHeap([]);
    this.rows = this.order = this.spare = new Int32Array(0);
  }

  private spill(): void {
    this.sortRows();
    this.file ??= createScratchFile(this.newPath());
    const start = this.runEnds.at(-1) ?? 0;
    writeScratch(this.file, this.rows.subarray(0, this.length), 4 * start);
    this.runEnds.push(start + this.length);
    this.length = 0;
  }

  private sortRows(): void {
    const { rows, width, length } = this;
    const count = length / width;
    if (this.order.length < count) [this.order, this.spare] = [new Int32Array(count), new Int32Array(count)];
    for (let row = 0; row < count; row++) this.order[row] = row * width;
    mergeSort(rows, width, this.order, this.spare, 0, count);
    permute(rows, width, this.order, count);
  }

  private openRuns(): Run[] {
    if (this.runEnds.length === 0) {
      this.sortRows();
      return this.length === 0 ? [] : [{ memoryStart: 0, at: 0, limit: this.length, position: 0, end: 0 }];
    }
    this.spill();
    const { runEnds, width } = this;
    this.roomPerRun = width * Math.max(LEAST_ROWS_PER_READ, Math.floor(this.rows.length / width / runEnds.length));
    if (this.rows.length < this.roomPerRun * runEnds.length)
      this.rows = new Int32Array(this.roomPerRun * runEnds.length);
    const runs = runEnds.map((end, number) => {
      return { memoryStart: number * this.roomPerRun, at: 0, limit: 0, position: runEnds[number - 1] ?? 0, end };
    });
    for (const run of runs) this.refill(run);
    return runs;
  }

  private refill(run: Run): boolean {
    const count = Math.min(this.roomPerRun, run.end - run.position);
    if (count === 0 || this.file === undefined) return false;
    readScratch(this.file, this.rows.subarray(run.memoryStart, run.memoryStart + count), 4 * run.position);
    run.position += count;
    run.at = run.memoryStart;
    run.limit = run.at + count;
    return true;
  }

  private advance(heap: Heap<Run>): void {
    const run = heap.first;
    if (run === undefined) return;
    run.at += this.width;
    if (run.at < run.limit || this.refill(run)) heap.settleFirst();
    else heap.removeFirst();
  }

  private toHeap(runs: readonly Run[]): Heap<Run> {
    return new Heap(runs, (first, second) => compareRows(this.rows, first.at, this.rows, second.at, this.width) < 0);
  }
}
