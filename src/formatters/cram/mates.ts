import { Flag } from '../../model/alignment/flags.js';
import * as layout from '../../model/alignment/layout.js';
import { corrupt } from './cursor.js';

const NONE = -1;

/** Mates within a slice store no mate fields. This works them out, as htslib does, once the last of them has come. */
export class Mates {
  /** By each read's number in the slice: its template's first read, the next read, its BAM record, and its end. */
  private readonly firsts: Int32Array;
  private readonly nexts: Int32Array;
  private readonly offsets: Int32Array;
  private readonly ends: Float64Array;
  private hasMateOutside = false;

  constructor(private readonly count: number) {
    this.firsts = new Int32Array(count).fill(NONE);
    this.nexts = new Int32Array(count);
    this.offsets = new Int32Array(count);
    this.ends = new Float64Array(count);
  }

  /** The number of the first read of this read's template. */
  firstOf(number: number): number {
    return this.firsts[number] === NONE ? number : this.firsts[number];
  }

  /** The read's BAM record is in `view`, at `offset`. */
  add(
    number: number,
    { end, mateDistance }: { end: number; mateDistance: number },
    offset: number,
    view: DataView,
  ): void {
    const first = this.firstOf(number);
    if (first === number && mateDistance === 0) return;
    this.offsets[number] = offset;
    this.ends[number] = end;
    const next = mateDistance === 0 ? first : number + mateDistance;
    this.nexts[number] = next;
    if (mateDistance === 0) this.link(first, view);
    else if (next >= this.count) this.hasMateOutside = true;
    else if (this.firsts[next] !== NONE) throw corrupt('two reads have the same mate');
    else this.firsts[next] = first;
  }

  finish(): void {
    if (this.hasMateOutside) throw corrupt("a read's mate lies outside its slice");
  }

  /** `nexts` leads round the template, and back to `first`. */
  private link(first: number, view: DataView): void {
    const { nexts, offsets, ends } = this;
    const contig = view.getInt32(offsets[first] + layout.CONTIG_AT, true);
    let left = view.getInt32(offsets[first] + layout.POSITION_AT, true);
    let right = ends[first];
    let leftCount = 1;
    let isOnOneContig = true;
    for (let number = nexts[first]; number !== first; number = nexts[number]) {
      const start = view.getInt32(offsets[number] + layout.POSITION_AT, true);
      if (start <= left) leftCount = start < left ? 1 : leftCount + 1;
      left = Math.min(left, start);
      right = Math.max(right, ends[number]);
      isOnOneContig &&= view.getInt32(offsets[number] + layout.CONTIG_AT, true) === contig;
    }
    const span = isOnOneContig ? (right - left) | 0 : 0;
    let number = first;
    do {
      const offset = offsets[number];
      const flags = view.getUint16(offset + layout.FLAGS_AT, true);
      const isLeftmost =
        view.getInt32(offset + layout.POSITION_AT, true) === left && (leftCount === 1 || (flags & Flag.first) !== 0);
      number = nexts[number];
      setMate(view, offset, offsets[number], isLeftmost ? span : 0 - span);
    } while (number !== first);
  }
}

function setMate(view: DataView, offset: number, mateOffset: number, templateLength: number): void {
  const flags = view.getUint16(offset + layout.FLAGS_AT, true);
  const mate = view.getUint16(mateOffset + layout.FLAGS_AT, true);
  const mateFlags = (mate & Flag.unmapped ? Flag.mateUnmapped : 0) | (mate & Flag.reverse ? Flag.mateReverse : 0);
  view.setUint16(offset + layout.FLAGS_AT, flags | Flag.paired | mateFlags, true);
  view.setInt32(offset + layout.MATE_CONTIG_AT, view.getInt32(mateOffset + layout.CONTIG_AT, true), true);
  view.setInt32(offset + layout.MATE_POSITION_AT, view.getInt32(mateOffset + layout.POSITION_AT, true), true);
  view.setInt32(offset + layout.TEMPLATE_LENGTH_AT, (flags | mate) & Flag.unmapped ? 0 : templateLength, true);
}
