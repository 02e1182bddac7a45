import { BASE_CODES } from '../../model/alignment/layout.js';
import type { Region } from '../../model/region.js';
import type { ReadCursor } from './read-cursor.js';

/** Counts, for each locus of a locus batch, the reads with another base than the reference's or an indel right after it. */
export class DifferenceCounts {
  counts = new Int32Array(0);
  private codes = new Uint8Array(0);
  private start = 0;
  private end = 0;

  constructor(private readonly minBaseQuality: number) {}

  reset({ start, end }: Region, letters: Uint8Array): void {
    if (this.counts.length < end - start) {
      this.counts = new Int32Array(2 * (end - start));
      this.codes = new Uint8Array(2 * (end - start));
    }
    this.counts.fill(0, 0, end - start);
    for (let at = 0; at < end - start; at++) this.codes[at] = BASE_CODES[at < letters.length ? letters[at] : 0];
    this.start = start;
    this.end = end;
  }

  /** It moves the cursor to the last of its loci in the locus batch. */
  add(cursor: ReadCursor): void {
    const end = Math.min(cursor.end, this.end);
    for (let position = Math.max(cursor.start, this.start); position < end; position = cursor.operationEnd) {
      cursor.moveTo(position);
      const last = Math.min(cursor.operationEnd, end) - 1;
      const hasIndel = cursor.indelAfter(last) !== undefined;
      if (hasIndel && cursor.qualityAt(cursor.moveTo(last)) >= this.minBaseQuality) this.counts[last - this.start]++;
      if (cursor.kind === 'base' && cursor.length > 0) this.addMismatches(cursor, position, hasIndel ? last : last + 1);
    }
  }

  private addMismatches(cursor: ReadCursor, from: number, to: number): void {
    const { codes, counts, start, minBaseQuality } = this;
    const { bytes, sequenceOffset, qualityOffset } = cursor;
    const shift = (cursor.shift + start) | 0;
    const limit = (to - start) | 0;
    for (let locus = (from - start) | 0; locus < limit; locus++) {
      const place = locus + shift;
      const code = (bytes[sequenceOffset + (place >> 1)] >> ((~place & 1) << 2)) & 15;
      if (code !== codes[locus] && code !== 0 && bytes[qualityOffset + place] >= minBaseQuality) counts[locus]++;
    }
  }
}
