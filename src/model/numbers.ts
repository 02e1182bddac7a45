/** Reads an optionally signed decimal integer from text bytes. Anything else gives NaN. */
export function parseInteger(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start];
  let at = sign === 45 || sign === 43 ? start + 1 : start;
  if (at >= end) return Number.NaN;
  let value = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return sign === 45 ? 0 - value : value;
}

const FLOAT = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** Reads a float as C does, with `nan` and `inf` in any case. Anything else gives undefined. */
export function parseFloatText(text: string): number | undefined {
  if (FLOAT.test(text)) return Number(text);
  if (/^[-+]?nan$/i.test(text)) return Number.NaN;
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

const MOST_EXACT_DIGITS = 15;

/** `parseFloatText` on bytes. Plain decimals need no string: one division of two exact numbers rounds correctly. */
export function parseFloatBytes(bytes: Buffer, start: number, end: number): number | undefined {
  let value = 0;
  let divisor = 0;
  let at = start;
  for (; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) {
      value = value * 10 + digit;
      divisor *= 10;
    } else if (bytes[at] === 46 && divisor === 0 && at > start) divisor = 1;
    else break;
  }
  if (at === end && end > start && end - start <= MOST_EXACT_DIGITS) return value / (divisor || 1);
  return parseFloatText(bytes.toString('latin1', start, end));
}

/** C's `%g`, which is how htslib and bedtools print floats. */
export function formatFloat(value: number, digits = 6): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const [mantissa, exponentText] = roundHalfToEven(value, digits).split('e');
  const exponent = Number(exponentText);
  if (exponent >= -4 && exponent < digits) return String(Number(`${mantissa}e${exponent}`));
  return `${Number(mantissa)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** JavaScript rounds an exact tie away from zero, and C to the even digit. */
function roundHalfToEven(value: number, digits: number): string {
  const tie = /^(.*[02468]\.?)50{24}(e.*)$/.exec(value.toExponential(digits + 24));
  return tie ? tie[1] + tie[2] : value.toExponential(digits - 1);
}

/** C's `%e`. */
export function formatExponent(value: number): string {
  return roundHalfToEven(value, 7).replace(/(?<=e[+-])\d$/, '0$&');
}

/** C's `%.Nf`. */
export function formatFixed(value: number, decimals: number): string {
  const tie = /^(.*[02468])\.?50{24}$/.exec(value.toFixed(decimals + 25));
  return tie ? tie[1] : value.toFixed(decimals);
}
