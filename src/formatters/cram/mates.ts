import { Flag } from '../../model/alignment/flags.js';
import * as layout from '../../model/alignment/layout.js';
import { corrupt } from './cursor.js';

interface Segment {
  /** Of its BAM record. */
  readonly offset: number;
  readonly flags: number;
  readonly contig: number;
  readonly start: number;
  readonly end: number;
}

interface Template {
  /** Its first read's number in the slice. */
  readonly first: number;
  readonly segments: Segment[];
}

/** Mates within a slice store no mate fields. This works them out, as htslib does, once the last of them has come. */
export class Mates {
  /** By the number of the read that each waits for. */
  private readonly waiting = new Map<number, Template>();

  /** The number of the first read of this read's template. */
  firstOf(number: number): number {
    return this.waiting.get(number)?.first ?? number;
  }

  add(number: number, read: Omit<Segment, 'offset'> & { mateDistance: number }, offset: number, view: DataView): void {
    const { flags, contig, start, end, mateDistance } = read;
    const known = this.waiting.get(number);
    if (known === undefined && mateDistance === 0) return;
    const template = known ?? { first: number, segments: [] };
    template.segments.push({ offset, flags, contig, start, end });
    this.waiting.delete(number);
    if (mateDistance === 0) link(template.segments, view);
    else if (this.waiting.has(number + mateDistance)) throw corrupt('two reads have the same mate');
    else this.waiting.set(number + mateDistance, template);
  }

  finish(): void {
    if (this.waiting.size > 0) throw corrupt("a read's mate lies outside its slice");
  }
}

function link(segments: readonly Segment[], view: DataView): void {
  let { start: left, end: right } = segments[0];
  let leftCount = 0;
  for (const { start, end } of segments) {
    if (start <= left) leftCount = start < left ? 1 : leftCount + 1;
    left = Math.min(left, start);
    right = Math.max(right, end);
  }
  const span = segments.every(({ contig }) => contig === segments[0].contig) ? right - left : 0;
  segments.forEach(({ offset, flags, start }, index) => {
    const mate = segments[(index + 1) % segments.length];
    const isLeftmost = start === left && (leftCount === 1 || (flags & Flag.first) !== 0);
    const length = (flags | mate.flags) & Flag.unmapped ? 0 : isLeftmost ? span : -span;
    const mateFlags =
      (mate.flags & Flag.unmapped ? Flag.mateUnmapped : 0) | (mate.flags & Flag.reverse ? Flag.mateReverse : 0);
    view.setUint16(offset + layout.FLAGS_AT, flags | Flag.paired | mateFlags, true);
    view.setInt32(offset + layout.MATE_CONTIG_AT, mate.contig, true);
    view.setInt32(offset + layout.MATE_POSITION_AT, mate.start, true);
    view.setInt32(offset + layout.TEMPLATE_LENGTH_AT, length, true);
  });
}
