import type { FileSlice, SlicePart } from '../spec/file-slice.js';
import { RangeList } from './range-list.js';
import type { Store } from './store.js';

/** The records of a file slice, which stay where they are. Offsets count from its first record. */
export class SliceStore implements Store {
  readonly isInPlace = true;
  readonly firstOffset = 0;
  /** The slice's ranges one after another, each with the offset at which it ends. */
  private readonly ranges: {
    readonly part: SlicePart;
    readonly start: number;
    readonly from: number;
    readonly to: number;
  }[] = [];

  constructor({ parts }: FileSlice) {
    let from = 0;
    for (const part of parts) {
      for (let at = 0; at < part.ranges.length; at += 2) {
        const [start, end] = [part.ranges[at], part.ranges[at + 1]];
        this.ranges.push({ part, start, from, to: from + end - start });
        from += end - start;
      }
    }
  }

  async append(): Promise<void> {}

  /** The ranges must ascend. */
  toParts({ bounds }: RangeList): SlicePart[] {
    const picked = new Map<SlicePart, RangeList>();
    let index = 0;
    for (let at = 0; at < bounds.length; at += 2) {
      for (let offset = bounds[at]; offset < bounds[at + 1]; ) {
        while (this.ranges[index].to <= offset) index++;
        const { part, start, from, to } = this.ranges[index];
        const end = Math.min(bounds[at + 1], to);
        const ranges = picked.get(part) ?? new RangeList();
        picked.set(part, ranges);
        ranges.add(start + offset - from, start + end - from);
        offset = end;
      }
    }
    return [...picked].map(([part, ranges]) => ({ ...part, ranges: ranges.bounds }));
  }

  endBy(): number {
    return this.ranges.at(-1)?.to ?? 0;
  }

  estimateSize(offset: number): number {
    return this.endBy() - offset;
  }

  discard(): void {}

  close(): void {}
}
