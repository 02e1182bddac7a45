import { INTEGER_RANGES, type IntegerTagType, writeNumber } from '../../model/alignment/tags.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { parseFloatBytes, parseInteger } from '../../model/numbers.js';

const COLON = 58;
const COMMA = 44;

/** Why the codec turns down a tag of a type that it handles itself. */
const REFUSALS: Readonly<Record<string, string>> = {
  A: 'is not one character',
  i: 'is not a whole number of 32 bits',
  I: 'is not a whole number of 32 bits',
  Z: 'holds a zero byte',
};

/** Appends the BAM form of a tag that the codec leaves to its host. Returns what is wrong with it, if anything is. */
export function packRareTag(bytes: Buffer, start: number, end: number, output: ByteWriter): string | undefined {
  const isShaped = end - start >= 5 && bytes[start + 2] === COLON && bytes[start + 4] === COLON;
  if (!isShaped || bytes[start] <= 32 || bytes[start + 1] <= 32) return 'is not of the form TAG:TYPE:VALUE';
  const type = String.fromCharCode(bytes[start + 3]);
  const valueAt = start + 5;
  output.copy(bytes, start, start + 2);
  output.text(type);
  if (type === 'B') return packArray(bytes, valueAt, end, output);
  if (type === 'H') {
    if ((end - valueAt) % 2 !== 0) return 'has an odd number of hexadecimal digits';
    if (bytes.subarray(valueAt, end).includes(0)) return REFUSALS.Z;
    output.copy(bytes, valueAt, end);
    output.byte(0);
    return undefined;
  }
  if (type !== 'f' && type !== 'd') return REFUSALS[type] ?? 'has an unknown type';
  const value = parseFloatBytes(bytes, valueAt, end);
  if (value === undefined) return 'is not a number';
  writeNumber(output, bytes[start + 3], value);
  return undefined;
}

function packArray(bytes: Buffer, start: number, end: number, output: ByteWriter): string | undefined {
  const declared = start < end ? String.fromCharCode(bytes[start]) : '';
  if (!/^[cCsSiIf]$/.test(declared) || (start + 1 < end && bytes[start + 1] !== COMMA)) return 'has no element type';
  const values: number[] = [];
  for (let at = start + 2; at <= end; ) {
    let next = at;
    while (next < end && bytes[next] !== COMMA) next++;
    const value = declared === 'f' ? parseFloatBytes(bytes, at, next) : parseInteger(bytes, at, next);
    if (value === undefined || (declared !== 'f' && Number.isNaN(value))) return 'has an element that is not a number';
    values.push(value);
    at = next + 1;
  }
  // Like htslib, take a wider type where the values don't fit the declared one.
  const holdsAll = (type: string): boolean => {
    const [least, most] = INTEGER_RANGES[type as IntegerTagType];
    return values.every((value) => value >= least && value <= most);
  };
  const type = declared === 'f' ? declared : [declared, ...'CcSsIi'].find(holdsAll);
  if (type === undefined) return 'has an element that does not fit 32 bits';
  output.text(type);
  output.int32(values.length);
  for (const value of values) writeNumber(output, type.charCodeAt(0), value);
  return undefined;
}
