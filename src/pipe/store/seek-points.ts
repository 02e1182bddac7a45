import type { BlockStart } from '../../io/bgzf/block-map.js';
import { BlockMap } from '../../io/bgzf/block-map.js';
import type { SlicePart } from '../spec/file-slice.js';
import type { RangeList } from './range-list.js';

/** A file of blocks, and the offset in all the stored bytes at which it ends. */
export interface BlockFile {
  readonly file: string;
  end: number;
}

interface SeekPoint extends BlockStart {
  readonly segment: BlockFile;
}

/** Past this many unwanted bytes it is cheaper to seek. */
const POINT_SPACING = 512 * 1024;

/** Knows where some blocks begin, and so turns offsets in inflated bytes into places in files. */
export class SeekPoints extends BlockMap<SeekPoint> {
  /** Keeps only some of the blocks that it is given. */
  override add(block: SeekPoint): void {
    const { last } = this;
    if (last?.segment !== block.segment || block.offset - last.offset >= POINT_SPACING) super.add(block);
  }

  toParts({ bounds }: RangeList): SlicePart[] {
    const parts: SlicePart[] = [];
    let point: SeekPoint | undefined;
    let ranges: number[] = [];
    let reached = 0;
    for (let at = 0; at < bounds.length; at += 2) {
      for (let start = bounds[at]; start < bounds[at + 1]; start = reached) {
        if (
          point === undefined ||
          start < reached ||
          start >= Math.min(point.segment.end, reached + 2 * POINT_SPACING)
        ) {
          point = this.lastBy('offset', start);
          if (point.offset > start) throw new RangeError('a chunk needs records that were forgotten');
          ranges = [];
          parts.push({ file: point.segment.file, position: point.position, ranges });
        }
        reached = Math.min(bounds[at + 1], point.segment.end);
        ranges.push(start - point.offset, reached - point.offset);
      }
    }
    return parts;
  }
}
