import { CIGAR_OPERATORS, MAX_OPERATION_LENGTH } from '../../model/alignment/cigar.js';
import { BASE_CODES, MISSING_QUALITY } from '../../model/alignment/layout.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import { decodeText } from '../../model/text.js';
import { findTab, TAB } from '../text-lines.js';

// Each of these appends a field in its BAM form, to an output that has room for it.

const OPERATOR_CODES = new Int8Array(256).fill(-1);
[...CIGAR_OPERATORS].forEach((letter, code) => {
  OPERATOR_CODES[letter.charCodeAt(0)] = code;
});

const HAS_TAB = 0x100;
/** The packed byte of each little-endian pair of letters, so that one look-up also finds the field's end. */
const PAIR_CODES = new Uint16Array(0x10000);
for (let pair = 0; pair < PAIR_CODES.length; pair++) {
  const hasTab = (pair & 255) === TAB || pair >> 8 === TAB;
  PAIR_CODES[pair] = hasTab ? HAS_TAB : (BASE_CODES[pair & 255] << 4) | BASE_CODES[pair >> 8];
}

/** Returns the number of operations. */
export function packCigar(bytes: Buffer, start: number, end: number, output: ByteWriter): number {
  let count = 0;
  for (let at = start; at < end; count++) {
    const digitsAt = at;
    let length = 0;
    while (at < end && bytes[at] >= 48 && bytes[at] <= 57) length = length * 10 + bytes[at++] - 48;
    if (at === digitsAt || at === end || OPERATOR_CODES[bytes[at]] < 0 || length > MAX_OPERATION_LENGTH) {
      throw new DataError(`CIGAR ${quote(decodeText(bytes, start, end))} is not valid`);
    }
    output.int32((length << 4) | OPERATOR_CODES[bytes[at++]]);
  }
  return count;
}

/** Returns the field's end. */
export function packSequence(bytes: Buffer, from: DataView, start: number, limit: number, output: ByteWriter): number {
  const { view } = output;
  let at = output.length;
  let next = start;
  for (; next + 8 <= limit; next += 8, at += 4) {
    const low = from.getInt32(next, true);
    const high = from.getInt32(next + 4, true);
    const first = PAIR_CODES[low & 0xffff];
    const second = PAIR_CODES[low >>> 16];
    const third = PAIR_CODES[high & 0xffff];
    const fourth = PAIR_CODES[high >>> 16];
    if ((first | second | third | fourth) & HAS_TAB) break;
    view.setInt32(at, first | (second << 8) | (third << 16) | (fourth << 24), true);
  }
  const end = findTab(bytes, next, limit);
  for (; next < end; next += 2) {
    view.setUint8(at++, (BASE_CODES[bytes[next]] << 4) | (next + 1 < end ? BASE_CODES[bytes[next + 1]] : 0));
  }
  output.length = at;
  return end;
}

/** Returns the field's end. */
export function packQualities(
  bytes: Buffer,
  from: DataView,
  start: number,
  limit: number,
  length: number,
  output: ByteWriter,
): number {
  const { view } = output;
  let at = output.length;
  output.length += length;
  if (bytes[start] === 42 && (start + 1 === limit || bytes[start + 1] === TAB)) {
    output.bytes.fill(MISSING_QUALITY, at, output.length);
    return start + 1;
  }
  const end = start + length;
  if (end > limit || (end < limit && bytes[end] !== TAB)) throw badQualities(bytes, start, limit, length);
  let next = start;
  let signs = 0;
  // Takes 33 from four bytes at once. A byte that was less shows in its top bit.
  for (; next + 4 <= end; next += 4, at += 4) {
    const word = (from.getInt32(next, true) - 0x21212121) | 0;
    signs |= word;
    view.setInt32(at, word, true);
  }
  for (; next < end; next++) {
    signs |= bytes[next] - 33;
    view.setUint8(at++, bytes[next] - 33);
  }
  if (signs & 0x80808080) throw badQualities(bytes, start, limit, length);
  return end;
}

function badQualities(bytes: Buffer, start: number, limit: number, length: number): DataError {
  const found = findTab(bytes, start, limit) - start;
  if (found === length) return new DataError('QUAL holds a character that is not a quality');
  return new DataError(`QUAL has ${found} characters but SEQ has ${length} bases`);
}
