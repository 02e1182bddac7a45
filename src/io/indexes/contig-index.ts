import type { BinScheme } from './bins.js';
import { earlier, later, mergeRanges, type VirtualOffset, type VirtualRange } from './virtual-offset.js';

export interface LinearEntry {
  readonly position: number;
  readonly offset: VirtualOffset;
}

export interface RecordCounts {
  readonly mapped: number;
  readonly unmapped: number;
}

/** Where the records of one contig are. */
export class ContigIndex {
  /** All of them. */
  readonly span: VirtualRange;
  /** Ascending. No record before an entry's offset reaches its position. The first is at position 0. */
  readonly linearIndex: readonly LinearEntry[];
  /** Ascending. No record from a ceiling's offset on starts before its position. */
  private readonly ceilings: LinearEntry[] = [];

  /** `bins` has at least one bin, and each bin has ascending ranges, at least one. */
  constructor(
    private readonly scheme: BinScheme,
    private readonly bins: ReadonlyMap<number, readonly VirtualRange[]>,
    linearIndex: readonly LinearEntry[],
    /** Old indexes lack them. */
    readonly counts: RecordCounts | undefined,
  ) {
    let end = 0n;
    for (const ranges of bins.values()) for (const range of ranges) if (range.end > end) end = range.end;
    const firsts = [...bins].map(([bin, [{ start }]]) => ({ position: scheme.startOf(bin), offset: start }));
    for (const first of firsts.sort(byPosition).reverse()) {
      if (first.offset < (this.ceilings.at(-1)?.offset ?? end)) this.ceilings.push(first);
    }
    this.ceilings.reverse();
    this.span = { start: this.ceilings[0].offset, end };
    const rising = [{ position: 0, offset: this.span.start }];
    for (const entry of linearIndex.toSorted(byPosition)) {
      if (entry.offset > rising[rising.length - 1].offset && entry.offset < end) rising.push(entry);
    }
    this.linearIndex = rising;
  }

  /** A record's start, at or before that of every record that reaches `position`. */
  floor(position: number): VirtualOffset {
    return this.linearIndex[Math.max(0, countWhile(this.linearIndex, (entry) => entry.position <= position) - 1)]
      .offset;
  }

  /** A record's end, at or after that of every record that starts before `position`. */
  ceiling(position: number): VirtualOffset {
    return this.ceilings[countWhile(this.ceilings, (entry) => entry.position < position)]?.offset ?? this.span.end;
  }

  /** Ascending ranges that hold all records that overlap an interval, and some that don't. */
  ranges(start: number, end: number): VirtualRange[] {
    if (start >= this.scheme.reach) return [];
    const [floor, ceiling] = [this.floor(start), this.ceiling(end)];
    const found: VirtualRange[] = [];
    for (const ranges of this.binsOver(Math.max(0, start), end)) {
      for (let at = countWhile(ranges, (range) => range.end <= floor); ranges[at]?.start < ceiling; at++) {
        found.push({ start: later(ranges[at].start, floor), end: earlier(ranges[at].end, ceiling) });
      }
    }
    return mergeRanges(found.filter((range) => range.start < range.end));
  }

  private *binsOver(start: number, end: number): Generator<readonly VirtualRange[]> {
    for (const [first, last] of this.scheme.overlapping(start, end)) {
      if (last - first > this.bins.size) {
        for (const [bin, ranges] of this.bins) if (bin >= first && bin <= last) yield ranges;
      } else {
        for (let bin = first; bin <= last; bin++) yield this.bins.get(bin) ?? [];
      }
    }
  }
}

function byPosition(first: LinearEntry, second: LinearEntry): number {
  return first.position - second.position;
}

/** By bisection: `holds` is true of a leading run of the items, and false of the rest. */
function countWhile<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (holds(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
