import { formatFloat, parseFloatText } from '../../model/numbers.js';
import { wrongField } from './row.js';

/** JSON has no number for `nan`, `inf` and `-inf`, and most tools lose the sign of `-0`. Those are strings. */
export function storeFloat(value: number): number | string {
  return Number.isFinite(value) && !Object.is(value, -0) ? value : formatFloat(value);
}

export function asFloat(value: unknown, name: string): number {
  const number = typeof value === 'string' ? parseFloatText(value) : value;
  if (typeof number === 'number') return number;
  throw wrongField(name, value, 'a number');
}

const FLOAT32_DIGITS = 9;

/** A short decimal that is the same 32-bit float: 0.0133, and not 0.013299999758601189. */
export function shortenFloat32(value: number): number {
  if (value === 0) return value;
  for (let digits = 6; digits < FLOAT32_DIGITS; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return Number(value.toPrecision(FLOAT32_DIGITS));
}

/** All the digits, with an exponent where C's `%g` gives a small number one. Stored spellings are relative to this. */
export function spellNumber(value: number): string {
  if (!Number.isFinite(value)) return formatFloat(value);
  if (value === 0 || Math.abs(value) >= 1e-4) return String(value);
  return value.toExponential().replace(/e-(\d)$/, 'e-0$1');
}

/** A number in a text record. Its spelling holds the sign of a zero. */
export function readFloat(text: string): number | string | undefined {
  const value = parseFloatText(text);
  return value === undefined ? undefined : storeFloat(value + 0);
}
