import { type ByteWriter, putDecimal } from '../../byte-writer.js';
import { formatFloat } from '../../numbers.js';

const SIX_DIGITS = 100_000;

/** Six significant digits, as htslib prints a float. */
export function writeFloat(value: number, output: ByteWriter): void {
  const size = Math.abs(value);
  if (size >= 0.0001 && size <= 999_999) writePlain(size, value < 0, output);
  else if (Object.is(value, 0)) output.byte(48);
  else output.text(formatFloat(value));
}

function writePlain(size: number, isNegative: boolean, output: ByteWriter): void {
  let scale = 1;
  while (size * scale < SIX_DIGITS) scale *= 10;
  const digits = Math.round(size * scale);
  const whole = Math.floor(digits / scale);
  output.reserve(24);
  const { bytes, view } = output;
  let at = output.length;
  if (isNegative) bytes[at++] = 45;
  at = putDecimal(view, at, whole);
  const fraction = digits - whole * scale;
  if (fraction > 0) {
    // The leading 1 keeps the fraction's zeros, and then gives way to the point.
    const point = at;
    at = putDecimal(view, at, scale + fraction);
    bytes[point] = 46;
    while (bytes[at - 1] === 48) at--;
  }
  output.length = at;
}

/** As many digits as it takes to get the same 32 bits back. */
export function writeExactFloat(value: number, output: ByteWriter): void {
  const short = value.toPrecision(6);
  const text = Math.fround(Number(short)) === value ? short : value.toPrecision(9);
  output.text(Number.isFinite(value) && value !== 0 ? String(Number(text)) : formatFloat(value));
}
