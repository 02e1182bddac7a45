import type { Alignment } from '../../model/alignment/alignment.js';
import { CIGAR_OPERATORS } from '../../model/alignment/cigar.js';
import { int32At } from '../../model/alignment/layout.js';
import { DataError, quote } from '../../model/errors.js';

export const PHRED_OFFSET = 33;
const HIGHEST_IN_LATIN1 = 255 - PHRED_OFFSET;

export function cigarText(read: Alignment): string | undefined {
  let text: string | undefined;
  for (let at = read.cigarOffset, left = read.cigarCount; left > 0; at += 4, left--) {
    const packed = int32At(read.bytes, at);
    const operator = CIGAR_OPERATORS[packed & 15];
    if (operator === undefined) throw new DataError(`read ${quote(read.name)}: CIGAR has an unknown operator`);
    text = (text ?? '') + (packed >>> 4) + operator;
  }
  return text;
}

/** Phred + 33 as in SAM. BAM allows values past SAM's 93, and they go on into Unicode. */
export function qualitiesToText(qualities: Uint8Array): string {
  const letters = Buffer.allocUnsafe(qualities.length);
  for (let index = 0; index < qualities.length; index++) {
    if (qualities[index] > HIGHEST_IN_LATIN1) {
      return Array.from(qualities, (value) => String.fromCharCode(value + PHRED_OFFSET)).join('');
    }
    letters[index] = qualities[index] + PHRED_OFFSET;
  }
  return letters.toString('latin1');
}

export function textToQualities(text: string): Uint8Array {
  const qualities = Buffer.allocUnsafe(text.length);
  for (let index = 0; index < text.length; index++) {
    const value = text.charCodeAt(index) - PHRED_OFFSET;
    if (value < 0 || value > 255) throw new DataError(`qualities can't hold ${quote(text[index])}`);
    qualities[index] = value;
  }
  return qualities;
}
