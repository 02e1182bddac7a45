import type { Part } from './excerpt.js';
import type { RangeList } from './range-list.js';

/** A file of blocks, and the offset in all the stored bytes at which it ends. */
export interface Segment {
  readonly file: string;
  end: number;
}

interface Mark {
  readonly offset: number;
  readonly segment: Segment;
  readonly position: number;
}

/** Past this many unwanted bytes it is cheaper to seek. */
const MARK_SPACING = 512 * 1024;

/** Knows where some blocks begin, and so turns offsets in inflated bytes into places in files. */
export class BlockMarks {
  private readonly marks: Mark[] = [];

  add(offset: number, segment: Segment, position: number): void {
    const last = this.marks.at(-1);
    if (last?.segment !== segment || offset - last.offset >= MARK_SPACING)
      this.marks.push({ offset, segment, position });
  }

  toParts({ bounds }: RangeList): Part[] {
    const parts: Part[] = [];
    let mark: Mark | undefined;
    let ranges: number[] = [];
    let reached = 0;
    for (let at = 0; at < bounds.length; at += 2) {
      for (let start = bounds[at]; start < bounds[at + 1]; start = reached) {
        if (mark === undefined || start < reached || start >= Math.min(mark.segment.end, reached + 2 * MARK_SPACING)) {
          mark = this.lastBy('offset', start);
          if (mark.offset > start) throw new RangeError('a chunk needs records that were forgotten');
          ranges = [];
          parts.push({ file: mark.segment.file, position: mark.position, ranges });
        }
        reached = Math.min(bounds[at + 1], mark.segment.end);
        ranges.push(start - mark.offset, reached - mark.offset);
      }
    }
    return parts;
  }

  /** So that memory does not grow with the input. */
  forgetBefore(offset: number): void {
    this.marks.splice(0, this.indexBy('offset', offset));
  }

  lastBy(key: 'offset' | 'position', value: number): Mark {
    return this.marks[this.indexBy(key, value)];
  }

  private indexBy(key: 'offset' | 'position', value: number): number {
    let low = 0;
    for (let high = this.marks.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (this.marks[middle][key] <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
