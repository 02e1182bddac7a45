import { Flag } from '../../../model/alignment/flags.js';
import { BASES } from '../../../model/alignment/layout.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { ReadCursor } from '../../../streams/loci/read-cursor.js';

const TAB = 9;
const STAR = 42;
const DIGIT_ZERO = 48;
const PHRED_ZERO = 33;
const HIGHEST_PRINTED = 93;
const FIXED_ROOM = 32;
/** A start mark with its quality, the base, and an end mark. */
const MOST_PLAIN_BYTES = 4;

/** The reference code that no base has. */
export const NO_REFERENCE = 16;

/** By the reference's code, the strand and the read's code: the letter to print. */
const LETTERS = new Uint8Array((NO_REFERENCE + 1) * 32).map((_, index) => {
  const [reference, isReverse, code] = [index >> 5, index & 16, index & 15];
  if (code === 0 || code === reference) return (isReverse ? ',' : '.').charCodeAt(0);
  return (isReverse ? BASES.toLowerCase() : BASES).charCodeAt(code);
});

/** A cursor that knows how far the read goes on with bases that need no mark. */
export class TextCursor extends ReadCursor {
  plainEnd = 0;
  readonly strand: number = this.read.flags & Flag.reverse;
}

/** Writes one sample's depth, bases and qualities at a locus, as samtools spells them. */
export class ColumnWriter {
  /** The reference's letters, from `lettersStart` on. */
  letters: Uint8Array = new Uint8Array(0);
  lettersStart = 0;
  private readonly qualities = new ByteWriter();
  private depthSize = 1;

  constructor(private readonly minBaseQuality: number) {}

  /** All cursors must be views of `records`. */
  write(output: ByteWriter, cursors: readonly TextCursor[], records: Buffer, position: number, code: number): void {
    const room = FIXED_ROOM + cursors.length * (MOST_PLAIN_BYTES + 1);
    output.reserve(room);
    this.qualities.reserve(cursors.length + 4);
    const { minBaseQuality } = this;
    const qualities = this.qualities.bytes;
    const columnAt = output.length;
    const row = code << 5;
    let bytes = output.bytes;
    // The depth comes first and is known last. It mostly has as many digits as the one before.
    let at = columnAt + this.depthSize + 2;
    let depth = 0;
    for (let index = 0; index < cursors.length; index++) {
      const cursor = cursors[index];
      let quality: number;
      if (position < cursor.plainEnd) {
        const place = position + cursor.shift;
        quality = records[cursor.qualityOffset + place];
        if (quality < minBaseQuality) continue;
        const pair = records[cursor.sequenceOffset + (place >> 1)];
        bytes[at++] = LETTERS[row | cursor.strand | ((pair >> ((~place & 1) << 2)) & 15)];
      } else {
        output.length = at;
        quality = this.writeMarked(output, cursor, position, row);
        if (quality < minBaseQuality) continue;
        output.reserve(room);
        bytes = output.bytes;
        at = output.length;
      }
      qualities[depth++] = PHRED_ZERO + Math.min(quality, HIGHEST_PRINTED);
    }
    output.length = this.finish(output, columnAt, at, depth);
  }

  private finish({ bytes, view }: ByteWriter, columnAt: number, basesEnd: number, depth: number): number {
    const depthSize = depth < 10 ? 1 : depth < 100 ? 2 : String(depth).length;
    const basesAt = columnAt + depthSize + 2;
    if (depthSize !== this.depthSize) bytes.copyWithin(basesAt, columnAt + this.depthSize + 2, basesEnd);
    let at = basesEnd + depthSize - this.depthSize;
    this.depthSize = depthSize;
    bytes[columnAt] = TAB;
    bytes[basesAt - 1] = TAB;
    for (let digitAt = basesAt - 2, rest = depth; digitAt > columnAt; digitAt--, rest = (rest / 10) | 0) {
      bytes[digitAt] = DIGIT_ZERO + (rest % 10);
    }
    if (depth === 0) bytes[at++] = STAR;
    bytes[at++] = TAB;
    if (depth === 0) bytes[at++] = STAR;
    const qualities = this.qualities.view;
    for (let index = 0; index < depth; index += 4) view.setInt32(at + index, qualities.getInt32(index, true), true);
    return at + depth;
  }

  /** Writes any element, unless its quality is too low, and returns that quality. */
  private writeMarked(output: ByteWriter, cursor: TextCursor, position: number, row: number): number {
    const place = cursor.moveTo(position);
    const { kind, strand } = cursor;
    if (kind === 'base' && cursor.length > 0) cursor.plainEnd = cursor.operationEnd - 1;
    const quality = cursor.qualityAt(place);
    if (quality < this.minBaseQuality) return quality;
    if (position === cursor.start) {
      output.byte('^'.charCodeAt(0));
      output.byte(PHRED_ZERO + Math.min(cursor.read.mappingQuality, HIGHEST_PRINTED));
    }
    if (kind === 'base') output.byte(LETTERS[row | strand | cursor.codeAt(place)]);
    else output.byte(kind === 'deletion' ? STAR : (strand ? '<' : '>').charCodeAt(0));
    const indel = cursor.indelAfter(position);
    if (indel !== undefined) {
      const { inserted, deleted } = indel;
      const text = (inserted && `+${inserted.length}${inserted}`) + this.spellDeletion(position + 1, deleted);
      output.text(strand ? text.toLowerCase() : text.toUpperCase());
    }
    if (position === cursor.end - 1) output.byte('$'.charCodeAt(0));
    return quality;
  }

  private spellDeletion(start: number, length: number): string {
    if (length === 0) return '';
    const known = this.letters.subarray(start - this.lettersStart, start - this.lettersStart + length);
    return `-${length}${Buffer.from(known).toString('latin1').padEnd(length, 'N')}`;
  }
}
