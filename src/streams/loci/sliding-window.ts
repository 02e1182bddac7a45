import { checkWholeNumbers } from '../../model/check-options.js';
import { quote, UnsortedError, UsageError } from '../../model/errors.js';
import { overlapEnd, overlapStart } from '../../model/region.js';

/** A record, or anything else that may have a position. */
export interface Located {
  readonly contig: string | undefined;
  readonly start: number | undefined;
  readonly end: number | undefined;
}

/** A record with the loci at which it is in the window: from `first`, and before `limit`. */
interface Entry<R> {
  readonly record: R;
  readonly contig: string;
  readonly first: number;
  readonly limit: number;
}

const NONE: readonly never[] = Object.freeze([]);

/**
 * A window that moves forward over sorted records. At a locus it holds those within `halfWindow` bases of it.
 * Records without a position are passed over. The arrays that it gives never change, and may be kept.
 */
export class SlidingWindow<R extends Located> {
  /** The records in the window, in the order that they came in. */
  records: readonly R[] = NONE;
  /** Those of them that were not in it at the locus before. */
  added: readonly R[] = NONE;
  /** At first, that of the first record. */
  contig: string | undefined = undefined;
  position = -1;
  readonly halfWindow: number;
  private limits: number[] = [];
  private firstLimit = Infinity;
  private waiting: Entry<R>[] = [];
  private nextWaiting = 0;
  private readonly contigs = new Set<string>();
  private last: { contig: string | undefined; start: number } = { contig: undefined, start: 0 };

  constructor(records: Iterable<R> = [], { halfWindow = 0 }: { readonly halfWindow?: number } = {}) {
    checkWholeNumbers({ halfWindow });
    this.halfWindow = halfWindow;
    this.push(records);
  }

  /** Takes more records, such as a stream's next batch. Give them before the window moves to where they belong. */
  push(records: Iterable<R>): void {
    const waiting = this.waiting.slice(this.nextWaiting);
    this.waiting = waiting;
    this.nextWaiting = 0;
    for (const record of records) {
      const { contig, start = 0, end = 0 } = record;
      if (contig === undefined) continue;
      this.checkOrder(contig, start);
      this.contig ??= contig;
      const first = overlapStart(start, end) - this.halfWindow;
      let at = waiting.length;
      // An interval of no length comes into the window one base before the others that start with it.
      for (; at > 0 && waiting[at - 1].first > first && waiting[at - 1].contig === contig; at--) {
        waiting[at] = waiting[at - 1];
      }
      waiting[at] = { record, contig, first, limit: overlapEnd(start, end) + this.halfWindow };
    }
  }

  /** Moves forward to a locus: on the same contig by default, or on a later one that has records. */
  moveTo(position: number, contig: string | undefined = this.contig): void {
    if (contig !== this.contig) this.enter(contig);
    if (position < this.position) {
      throw new UsageError(`a sliding window can't move back, from ${this.position} to ${position}`);
    }
    this.position = position;
    this.added = NONE;
    if (position >= this.firstLimit) this.dropPassed();
    const next = this.peek();
    if (next !== undefined && next.first <= position && next.contig === contig) this.admit();
  }

  /** Skips to the next locus that has any record, on this contig or a later one. False if there is none. */
  next(): boolean {
    let position = this.nextOnContig();
    for (; position === undefined; position = this.nextOnContig()) {
      const contig = this.peek()?.contig;
      if (contig === undefined) return false;
      this.enter(contig);
    }
    this.moveTo(position);
    return true;
  }

  /** @internal The first locus from `from` on that has any record, without moving there. */
  nextOnContig(from: number = this.position + 1): number | undefined {
    if (this.records.length > 0 && (from < this.firstLimit || this.limits.some((limit) => limit > from))) return from;
    for (let next = this.peek(); next !== undefined && next.contig === this.contig; next = this.peek()) {
      if (next.limit > from) return Math.max(from, next.first);
      this.nextWaiting++;
    }
    return undefined;
  }

  private enter(contig: string | undefined): void {
    let found = this.nextWaiting;
    while (found < this.waiting.length && this.waiting[found].contig !== contig) found++;
    if (found === this.waiting.length && found > this.nextWaiting) {
      throw new UsageError(`the window can't move to ${quote(contig ?? '')}: no record that is still ahead is on it`);
    }
    this.nextWaiting = found;
    this.contig = contig;
    this.position = -1;
    this.records = NONE;
    this.added = NONE;
    this.limits = [];
    this.firstLimit = Infinity;
  }

  private peek(): Entry<R> | undefined {
    return this.nextWaiting < this.waiting.length ? this.waiting[this.nextWaiting] : undefined;
  }

  private dropPassed(): void {
    const { records, limits, position } = this;
    const kept: R[] = records.slice();
    let count = 0;
    this.firstLimit = Infinity;
    for (let index = 0; index < limits.length; index++) {
      if (limits[index] <= position) continue;
      this.firstLimit = Math.min(this.firstLimit, limits[index]);
      limits[count] = limits[index];
      kept[count++] = records[index];
    }
    while (kept.length > count) {
      kept.pop();
      limits.pop();
    }
    this.records = kept;
  }

  private admit(): void {
    const added: R[] = [];
    for (let next = this.peek(); next !== undefined; next = this.peek()) {
      if (next.contig !== this.contig || next.first > this.position) break;
      this.nextWaiting++;
      if (next.limit <= this.position) continue;
      added.push(next.record);
      this.limits.push(next.limit);
      this.firstLimit = Math.min(this.firstLimit, next.limit);
    }
    this.added = added;
    this.records = this.records.concat(added);
  }

  private checkOrder(contig: string, start: number): void {
    const { last } = this;
    if (contig === last.contig ? start < last.start : this.contigs.has(contig)) {
      const reason = `not sorted: ${contig}:${start + 1} comes after ${last.contig}:${last.start + 1}`;
      throw new UnsortedError(`${reason}. Sort it with \`lociflow sort\``);
    }
    if (contig !== last.contig) this.contigs.add(contig);
    last.contig = contig;
    last.start = start;
  }
}

/** The first locus from `from` on where any of these windows, each over one contig, has a record. */
export function nextLocus(windows: readonly SlidingWindow<Located>[], from: number): number {
  let position = Infinity;
  for (const window of windows) position = Math.min(position, window.nextOnContig(from) ?? Infinity);
  return position;
}
