import { Flag } from '../../../model/alignment/flags.js';
import { BASE_CODES, BASES } from '../../../model/alignment/layout.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import type { ReadCursor } from '../../../streams/loci/read-cursor.js';

const PHRED_ZERO = 33;
const HIGHEST_PRINTED = 93;
const UNKNOWN_LETTER = 'N'.charCodeAt(0);
const [START_MARK, END_MARK, DELETED, SKIPPED, SKIPPED_IN_REVERSE] = Buffer.from('^$*><');
/** The reference code that no base has. */
const NO_REFERENCE = 16;

/** The letter to print, by the sum of a locus's row, the read's reverse flag, and the code of its base. */
export const LETTERS: Uint8Array = new Uint8Array((NO_REFERENCE + 1) * 32).map((_, index) => {
  const [reference, isReverse, code] = [index >> 5, index & Flag.reverse, index & 15];
  if (code === 0 || code === reference) return (isReverse ? ',' : '.').charCodeAt(0);
  return (isReverse ? BASES.toLowerCase() : BASES).charCodeAt(code);
});

export const QUALITY_LETTERS: Uint8Array = new Uint8Array(256).map(
  (_, quality) => PHRED_ZERO + Math.min(quality, HIGHEST_PRINTED),
);

/** Spells the elements of one locus batch as samtools does. */
export class Spelling {
  /** For each locus of the locus batch, its row in `LETTERS`. */
  rows = new Uint16Array(0);
  start = 0;
  size = 0;
  private letters: Uint8Array = new Uint8Array(0);
  private readonly text = new ByteWriter();

  /** `letters` are the reference's from `start` on, if there is one. */
  reset(start: number, size: number, letters: Uint8Array | undefined): void {
    this.start = start;
    this.size = size;
    this.letters = letters ?? new Uint8Array(0);
    if (this.rows.length < size) this.rows = new Uint16Array(2 * size);
    if (letters === undefined) this.rows.fill(NO_REFERENCE << 5, 0, size);
    else for (let locus = 0; locus < size; locus++) this.rows[locus] = BASE_CODES[this.referenceLetter(locus)] << 5;
  }

  referenceLetter(locus: number): number {
    return locus < this.letters.length ? this.letters[locus] : UNKNOWN_LETTER;
  }

  /** The element's own letter. The cursor is at the locus, and `place` is its place in the read. */
  letter(cursor: ReadCursor, locus: number, place: number): number {
    const { kind, reverseFlag } = cursor;
    if (kind === 'base') return LETTERS[this.rows[locus] | reverseFlag | cursor.codeAt(place)];
    return kind === 'deletion' ? DELETED : reverseFlag ? SKIPPED_IN_REVERSE : SKIPPED;
  }

  /** The letter with the marks for a read's ends and for an indel after it. It is overwritten by the next call. */
  withMarks(cursor: ReadCursor, locus: number, place: number): ByteWriter {
    const { text } = this;
    const position = this.start + locus;
    text.clear();
    if (position === cursor.start) {
      text.byte(START_MARK);
      text.byte(QUALITY_LETTERS[cursor.read.mappingQuality]);
    }
    text.byte(this.letter(cursor, locus, place));
    const indel = cursor.indelAfter(position);
    if (indel !== undefined) {
      const { inserted, deleted } = indel;
      const both = (inserted && `+${inserted.length}${inserted}`) + this.deletion(locus + 1, deleted);
      text.text(cursor.reverseFlag ? both.toLowerCase() : both.toUpperCase());
    }
    if (position === cursor.end - 1) text.byte(END_MARK);
    return text;
  }

  private deletion(first: number, length: number): string {
    let text = length === 0 ? '' : `-${length}`;
    for (let locus = first; locus < first + length; locus++) text += String.fromCharCode(this.referenceLetter(locus));
    return text;
  }
}
