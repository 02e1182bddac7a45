import { BASES } from '../../model/alignment/layout.js';
import { HIGHEST_QUALITY, QUALITY_BASE } from '../../model/sequence/fields.js';
import { COMPLEMENTS } from '../../model/sequence/letters.js';

/** The two letters of each packed byte, as a little-endian pair; and then those of their complements. */
const PAIRS = Uint16Array.from({ length: 512 }, (_, index) => {
  const letter = (code: number): number => (index < 256 ? BASES.charCodeAt(code) : COMPLEMENTS[BASES.charCodeAt(code)]);
  return letter((index >> 4) & 15) | (letter(index & 15) << 8);
});

/** Turns the bases and qualities of BAM records into letters, four at a time. Written backwards, a word is big-endian. */
export class ReadUnpacker {
  length = 0;
  isReverse = false;

  constructor(
    public from: DataView,
    private readonly to: DataView,
  ) {}

  bases(start: number, offset: number): void {
    const { from, to, length, isReverse } = this;
    const table = isReverse ? 256 : 0;
    let index = 0;
    for (; index + 4 <= length; index += 4) {
      const packed = from.getUint16(start + (index >> 1), true);
      const word = PAIRS[table + (packed & 255)] | (PAIRS[table + (packed >> 8)] << 16);
      if (isReverse) to.setInt32(offset + length - 4 - index, word, false);
      else to.setInt32(offset + index, word, true);
    }
    for (; index < length; index++) {
      const letter = PAIRS[table + from.getUint8(start + (index >> 1))] >> (index & 1 ? 8 : 0);
      to.setUint8(offset + (isReverse ? length - 1 - index : index), letter);
    }
  }

  /** A quality that FASTQ can't spell becomes the highest that it can. */
  qualities(start: number, offset: number): void {
    const { from, to, length, isReverse } = this;
    let index = 0;
    for (; index + 4 <= length; index += 4) {
      const word = from.getInt32(start + index, true);
      if (((word | (word + 0x22222222)) & 0x80808080) !== 0) break;
      if (isReverse) to.setInt32(offset + length - 4 - index, word + 0x21212121, false);
      else to.setInt32(offset + index, word + 0x21212121, true);
    }
    for (; index < length; index++) {
      const letter = Math.min(from.getUint8(start + index), HIGHEST_QUALITY) + QUALITY_BASE;
      to.setUint8(offset + (isReverse ? length - 1 - index : index), letter);
    }
  }
}
