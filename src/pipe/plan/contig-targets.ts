import type { Region } from '../../model/region.js';

/** What is to be covered on one contig: all of it, or its targets. It is asked about positions in any order. */
export class ContigTargets {
  constructor(
    readonly contig: string,
    readonly length: number | undefined,
    /** Merged and ascending. */
    readonly regions: readonly Region[] | undefined,
  ) {}

  /** The first position at or after this one that is covered, or Infinity. */
  firstFrom(position: number): number {
    if (this.regions === undefined) return position;
    const target = this.regions[this.indexOfFirstEndingAfter(position)];
    return target === undefined ? Infinity : Math.max(position, target.start);
  }

  /** Whether a target ends here. A zero-length interval at such a position still overlaps it. */
  endsTargetAt(position: number): boolean {
    return this.firstFrom(position - 1) < position && this.firstFrom(position) > position;
  }

  /** The parts of the targets between two positions, as starts and ends in turn. */
  targetsIn(start: number, end: number): number[] | undefined {
    const { regions } = this;
    if (regions === undefined) return undefined;
    const bounds: number[] = [];
    for (let at = this.indexOfFirstEndingAfter(start); at < regions.length && regions[at].start < end; at++) {
      bounds.push(Math.max(start, regions[at].start), Math.min(end, this.endOf(regions[at])));
    }
    return bounds;
  }

  /** A target that reaches the contig's end takes the records that lie past it. */
  private endOf({ end }: Region): number {
    return end >= (this.length ?? Infinity) ? Infinity : end;
  }

  private indexOfFirstEndingAfter(position: number): number {
    const { regions = [] } = this;
    let low = 0;
    for (let high = regions.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.endOf(regions[middle]) > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
