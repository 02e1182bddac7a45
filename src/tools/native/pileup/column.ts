import { putDecimal } from '../../../model/byte-writer.js';
import type { ReadCursor } from '../../../streams/loci/read-cursor.js';
import { LETTERS, QUALITY_LETTERS, type Spelling } from './spelling.js';

const TAB = 9;
const STAR = 42;
/** Three tabs, the depth, and a star for each empty field. */
export const FRAME_ROOM = 20;

/**
 * One sample's depth, bases and qualities over a locus batch. Going read by read is several times faster than going locus
 * by locus, so the reads are walked twice: to measure each line, and to fill the gaps that were left for them.
 */
export class Column {
  /** How many reads span each locus, whatever their qualities. */
  spanning = new Int32Array(0);
  /** The bytes that the bases and qualities of all loci take. */
  textSize = 0;
  /** Two for each locus. First the elements left out and the bytes of marks, then where its next base and quality go. */
  private slots = new Int32Array(0);
  private target: Uint8Array | undefined;

  constructor(
    private readonly spelling: Spelling,
    private readonly minBaseQuality: number,
  ) {}

  /** It uses the cursors up. */
  measure(cursors: Iterable<ReadCursor>): void {
    const { start, size } = this.spelling;
    if (this.spanning.length <= size) {
      this.spanning = new Int32Array(2 * size + 1);
      this.slots = new Int32Array(4 * size);
    }
    const spanning = this.spanning.fill(0, 0, size + 1);
    this.slots.fill(0, 0, 2 * size);
    this.target = undefined;
    this.textSize = 0;
    for (const cursor of cursors) {
      const [first, limit] = [Math.max(0, cursor.start - start), Math.min(size, cursor.end - start)];
      spanning[first]++;
      spanning[limit]--;
      this.textSize += 2 * (limit - first);
      this.walk(cursor);
    }
    for (let locus = 1; locus < size; locus++) spanning[locus] += spanning[locus - 1];
  }

  /** Writes a locus's depth and tabs, leaves gaps for the rest, and returns the offset after them. */
  frame(view: DataView, offset: number, locus: number): number {
    const { slots } = this;
    const depth = this.spanning[locus] - slots[2 * locus];
    view.setUint8(offset, TAB);
    const basesAt = putDecimal(view, offset + 1, depth) + 1;
    const qualitiesAt = basesAt + (depth + slots[2 * locus + 1] || 1) + 1;
    view.setUint16(basesAt - 1, TAB | (STAR << 8), true);
    view.setUint16(qualitiesAt - 1, TAB | (STAR << 8), true);
    slots[2 * locus] = basesAt;
    slots[2 * locus + 1] = qualitiesAt;
    return qualitiesAt + (depth || 1);
  }

  /** Takes fresh cursors on the reads that were measured. */
  fill(cursors: Iterable<ReadCursor>, target: Uint8Array): void {
    this.target = target;
    for (const cursor of cursors) this.walk(cursor);
  }

  /** Only a read's first locus and the last of each operation can have marks. */
  private walk(cursor: ReadCursor): void {
    const { start, size } = this.spelling;
    const limit = Math.min(size, cursor.end - start) | 0;
    let locus = Math.max(0, cursor.start - start) | 0;
    if (cursor.start >= start) this.addMarked(cursor, locus++);
    while (locus < limit) {
      const place = cursor.moveTo(start + locus);
      const last = (Math.min(cursor.operationEnd - start, limit) - 1) | 0;
      if (cursor.kind !== 'base' || cursor.length === 0) this.addAlike(cursor, locus, last, place);
      else if (this.target === undefined) this.measureBases(cursor, locus, last, place | 0);
      else this.fillBases(cursor, locus, last, place | 0, this.target);
      this.addMarked(cursor, last);
      locus = last + 1;
    }
  }

  private measureBases({ bytes, qualityOffset }: ReadCursor, first: number, limit: number, place: number): void {
    const { slots, minBaseQuality } = this;
    const shift = (qualityOffset + place - first) | 0;
    for (let locus = first; locus < limit; locus++) if (bytes[locus + shift] < minBaseQuality) slots[2 * locus]++;
  }

  private fillBases(cursor: ReadCursor, first: number, limit: number, firstPlace: number, target: Uint8Array): void {
    const { bytes, qualityOffset, sequenceOffset, reverseFlag } = cursor;
    const { slots, minBaseQuality } = this;
    const { rows } = this.spelling;
    const [letters, qualityLetters] = [LETTERS, QUALITY_LETTERS];
    for (let locus = first, place = firstPlace; locus < limit; locus++, place++) {
      const quality = bytes[qualityOffset + place];
      if (quality < minBaseQuality) continue;
      const code = (bytes[sequenceOffset + (place >> 1)] >> ((~place & 1) << 2)) & 15;
      target[slots[locus << 1]++] = letters[rows[locus] | reverseFlag | code];
      target[slots[(locus << 1) | 1]++] = qualityLetters[quality];
    }
  }

  /** In a gap, or in a read without bases, all loci have one quality. */
  private addAlike(cursor: ReadCursor, first: number, limit: number, place: number): void {
    const { slots, target } = this;
    const quality = cursor.qualityAt(place);
    if (quality < this.minBaseQuality) {
      if (target === undefined) for (let locus = first; locus < limit; locus++) slots[2 * locus]++;
    } else if (target !== undefined) {
      for (let locus = first; locus < limit; locus++) {
        target[slots[2 * locus]++] = this.spelling.letter(cursor, locus, place);
        target[slots[2 * locus + 1]++] = QUALITY_LETTERS[quality];
      }
    }
  }

  private addMarked(cursor: ReadCursor, locus: number): void {
    const { slots, target } = this;
    const place = cursor.moveTo(this.spelling.start + locus);
    const quality = cursor.qualityAt(place);
    if (quality < this.minBaseQuality) {
      if (target === undefined) slots[2 * locus]++;
      return;
    }
    const { bytes, length } = this.spelling.withMarks(cursor, locus, place);
    if (target === undefined) {
      slots[2 * locus + 1] += length - 1;
      this.textSize += length - 1;
    } else {
      for (let index = 0; index < length; index++) target[slots[2 * locus]++] = bytes[index];
      target[slots[2 * locus + 1]++] = QUALITY_LETTERS[quality];
    }
  }
}
