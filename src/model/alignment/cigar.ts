import { ByteWriter } from '../byte-writer.js';
import { DataError, quote } from '../errors.js';
import { decodeText } from '../text.js';
import { int32At } from './layout.js';

export type CigarOperator = 'M' | 'I' | 'D' | 'N' | 'S' | 'H' | 'P' | '=' | 'X' | 'B';

export interface CigarOperation {
  readonly operator: CigarOperator;
  readonly length: number;
}

/** Operators by their code. BAM packs an operation as `length << 4 | code`. */
export const CIGAR_OPERATORS = 'MIDNSHP=XB';
export const MATCH = 0;
export const INSERTION = 1;
export const DELETION = 2;
export const SKIP = 3;
export const SOFT_CLIP = 4;
export const HARD_CLIP = 5;
export const MAX_OPERATION_LENGTH = 2 ** 28 - 1;

// Sets of operators, one bit for each code.
export const CONSUMES_READ = 0b110010011;
export const CONSUMES_REFERENCE = 0b110001101;

/** The summed length of the operations in a packed CIGAR whose operator is in the set. */
export function sumOperations(bytes: Uint8Array, offset: number, count: number, operators: number): number {
  let total = 0;
  for (let at = offset, end = offset + count * 4; at < end; at += 4) {
    const packed = int32At(bytes, at);
    if ((operators >> (packed & 15)) & 1) total += packed >>> 4;
  }
  return total;
}

const OPERATOR_CODES = new Int8Array(256).fill(-1);
[...CIGAR_OPERATORS].forEach((letter, code) => {
  OPERATOR_CODES[letter.charCodeAt(0)] = code;
});

/** Appends a CIGAR's text in its BAM form, and returns the number of operations. */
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

export function unpackCigar(bytes: Uint8Array, offset: number, count: number): CigarOperation[] {
  const cigar: CigarOperation[] = [];
  for (let at = offset, left = count; left > 0; at += 4, left--) {
    const packed = int32At(bytes, at);
    cigar.push({ operator: CIGAR_OPERATORS[packed & 15] as CigarOperator, length: packed >>> 4 });
  }
  return cigar;
}

export function parseCigar(text: string): CigarOperation[] {
  if (text === '*') return [];
  const letters = Buffer.from(text);
  const packed = new ByteWriter(2 * letters.length);
  const count = packCigar(letters, 0, letters.length, packed);
  return unpackCigar(packed.bytes, 0, count);
}

export function formatCigar(cigar: readonly CigarOperation[]): string {
  return cigar.map(({ operator, length }) => `${length}${operator}`).join('') || '*';
}
