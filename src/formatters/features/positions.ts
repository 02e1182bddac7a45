import { DataError, quote } from '../../model/errors.js';

// R writes 100000 as 1e+05, and a table of floats has 100000.0.
const NUMBER = /^\+?\d+(?:\.\d*)?(?:e\+?\d+)?$/i;

/** Reads a start or an end, in any spelling of a whole number. */
export function parsePosition(field: 'start' | 'end', text: string): number {
  const value = NUMBER.test(text.trim()) ? Number(text) : Number.NaN;
  if (Number.isSafeInteger(value)) return value;
  const fault =
    Number.isNaN(value) || value < Number.MAX_SAFE_INTEGER ? 'is not a whole number of 0 or more' : 'is too large';
  throw new DataError(`the ${field} ${quote(text)} ${fault}. Mend the line, or skip it with --lenient`);
}

export function requireColumns(columns: readonly string[], fewest: number, format: string): void {
  if (columns.length >= fewest) return;
  const found = `${columns.length} in ${quote(columns.join('\t'))}`;
  throw new DataError(`${format} needs at least ${fewest} tab-separated columns, and there are ${found}`);
}
