import { decodeText } from '../text.js';

const MOST_BYTES = 4;
const SLOT_BITS = 10;
const codes = new Int32Array(1 << SLOT_BITS);
const texts: string[] = Array(1 << SLOT_BITS).fill('');

/** `decodeText` for alleles, genotypes and filters. Most are short and repeat, and finding one costs less than making it. */
export function decodeShortText(bytes: Buffer, start: number, end: number): string {
  if (end - start > MOST_BYTES || end <= start) return decodeText(bytes, start, end);
  let code = 1;
  for (let at = start; at < end; at++) {
    if (bytes[at] >= 0x80) return decodeText(bytes, start, end);
    code = (code << 7) | bytes[at];
  }
  const slot = Math.imul(code, 0x9e3779b1) >>> (32 - SLOT_BITS);
  if (codes[slot] !== code) {
    codes[slot] = code;
    texts[slot] = decodeText(bytes, start, end);
  }
  return texts[slot];
}
