import { DataError, quote } from '../errors.js';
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

export function parseCigar(text: string): CigarOperation[] {
  if (text === '*') return [];
  if (text.replace(/\d+[MIDNSHP=XB]/g, '') !== '') throw new DataError(`CIGAR ${quote(text)} is not valid`);
  return Array.from(text.matchAll(/(\d+)(\D)/g), ([, length, operator]) => ({
    operator: operator as CigarOperator,
    length: Number(length),
  }));
}

export function formatCigar(cigar: readonly CigarOperation[]): string {
  return cigar.map(({ operator, length }) => `${length}${operator}`).join('') || '*';
}
