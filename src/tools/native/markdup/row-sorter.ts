import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { toIoError } from '../../../io/system-errors.js';
import { IoError } from '../../../model/errors.js';
import { compareRows, mergeSort, permute } from './sort-rows.js';

const LEAST_ROWS_PER_READ = 64;

/** A sorted stretch of rows: those from `at` to `limit` are in memory, and those from `position` to `end` on disk. */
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
  private file: { path: string; descriptor: number } | undefined;
  private readonly runEnds: number[] = [];
  private roomPerRun = 0;
  /** Of the runs that have rows left, with the least first. */
  private heap: Run[] | undefined;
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
    if (this.heap === undefined) this.heap = this.openRuns();
    else if (this.heap.length > 0) this.advance(this.heap);
    if (this.heap.length === 0) return false;
    this.at = this.heap[0].at;
    return true;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file.descriptor);
    this.file = undefined;
    this.heap = [];
    this.rows = this.order = this.spare = new Int32Array(0);
  }

  private spill(): void {
    this.sortRows();
    const path = this.file?.path ?? this.newPath();
    try {
      this.file ??= { path, descriptor: openSync(path, 'wx+') };
      const size = 4 * this.length;
      for (let done = 0; done < size; ) done += writeSync(this.file.descriptor, this.rows, done, size - done);
    } catch (error) {
      throw toIoError(path, error);
    }
    this.runEnds.push((this.runEnds.at(-1) ?? 0) + this.length);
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
    return runs.sort((first, second) => this.compare(first, second));
  }

  private refill(run: Run): boolean {
    const count = Math.min(this.roomPerRun, run.end - run.position);
    if (count === 0 || this.file === undefined) return false;
    const { path, descriptor } = this.file;
    try {
      const size = readSync(descriptor, this.rows, 4 * run.memoryStart, 4 * count, 4 * run.position);
      if (size < 4 * count) throw new IoError(path, 'shrank while it was being read');
    } catch (error) {
      throw toIoError(path, error);
    }
    run.position += count;
    run.at = run.memoryStart;
    run.limit = run.at + count;
    return true;
  }

  private advance(heap: Run[]): void {
    let run = heap[0];
    run.at += this.width;
    if (run.at === run.limit && !this.refill(run)) run = heap.pop() as Run;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && this.compare(heap[child + 1], heap[child]) < 0) child++;
      if (this.compare(run, heap[child]) <= 0) break;
      heap[place] = heap[child];
      place = child;
    }
    if (heap.length > 0) heap[place] = run;
  }

  private compare(first: Run, second: Run): number {
    return compareRows(this.rows, first.at, this.rows, second.at, this.width);
  }
}
