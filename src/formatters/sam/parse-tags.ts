import { INTEGER_RANGES, type IntegerTagType, smallestIntegerType, writeNumber } from '../../model/alignment/tags.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import { parseFloatBytes, parseInteger } from '../../model/numbers.js';
import { decodeText } from '../../model/text.js';
import { findTab, TAB } from '../text-lines.js';

const COLON = 58;
const COMMA = 44;
const CHARACTER = 65;
const ARRAY = 66;
const UNSIGNED_BYTE = 67;
const HEX = 72;
const UNSIGNED = 73;
const UNSIGNED_SHORT = 83;
const STRING = 90;
const DOUBLE = 100;
const FLOAT = 102;
const INTEGER = 105;

/** Appends the optional fields between `start` and `limit` in their BAM form, to an output that has room for them. */
export function parseTags(bytes: Buffer, from: DataView, start: number, limit: number, output: ByteWriter): void {
  for (
    let at = parseCommonTags(from, start, limit, output);
    at < limit;
    at = parseCommonTags(from, at, limit, output)
  ) {
    const end = findTab(bytes, at, limit);
    const fault = parseTag(bytes, at, end, output);
    if (fault !== undefined) throw new DataError(`tag ${quote(decodeText(bytes, at, end))} ${fault}`);
    at = end + 1;
  }
}

/** Small integers and strings, which are nearly all tags, in one pass. Returns where the first other tag begins. */
function parseCommonTags(from: DataView, start: number, limit: number, output: ByteWriter): number {
  const { view } = output;
  let at = output.length;
  let tag = start;
  while (tag + 6 <= limit) {
    const word = from.getInt32(tag, true);
    const name = word & 0xffff;
    if (((word >> 16) & 255) !== COLON || from.getUint8(tag + 4) !== COLON || (name & 0x40) === 0 || name < 0x2100)
      break;
    let next = tag + 5;
    let byte = from.getUint8(next);
    if (word >>> 24 === INTEGER) {
      let value = 0;
      for (; byte >= 48 && byte <= 57 && value < 0x10000; byte = ++next < limit ? from.getUint8(next) : TAB) {
        value = (value * 10 + byte - 48) | 0;
      }
      if (byte !== TAB || next === tag + 5 || value > 0xffff) break;
      view.setInt32(at, name | ((value > 255 ? UNSIGNED_SHORT : UNSIGNED_BYTE) << 16) | (value << 24), true);
      at += 4;
      if (value > 255) view.setUint8(at++, value >> 8);
    } else if (word >>> 24 === STRING) {
      let end = at + 3;
      view.setInt32(at, name | (STRING << 16), true);
      for (; byte > TAB; byte = ++next < limit ? from.getUint8(next) : TAB) view.setUint8(end++, byte);
      if (byte !== TAB) break;
      view.setUint8(end, 0);
      at = end + 1;
    } else {
      break;
    }
    tag = next + 1;
  }
  output.length = at;
  return tag;
}

/** Returns what is wrong with the tag, if anything is. */
function parseTag(bytes: Buffer, start: number, end: number, output: ByteWriter): string | undefined {
  const isShaped = end - start >= 5 && bytes[start + 2] === COLON && bytes[start + 4] === COLON;
  if (!isShaped || bytes[start] <= 32 || bytes[start + 1] <= 32) return 'is not of the form TAG:TYPE:VALUE';
  const type = bytes[start + 3];
  const valueAt = start + 5;
  output.uint16(bytes[start] | (bytes[start + 1] << 8));
  if (type === INTEGER || type === UNSIGNED) {
    const value = parseInteger(bytes, valueAt, end);
    if (!(value >= -(2 ** 31) && value < 2 ** 32)) return 'is not a whole number of 32 bits';
    const stored = smallestIntegerType(value).charCodeAt(0);
    output.byte(stored);
    writeNumber(output, stored, value);
    return undefined;
  }
  output.byte(type);
  if (type === STRING || type === HEX) {
    if (type === HEX && (end - valueAt) % 2 !== 0) return 'has an odd number of hexadecimal digits';
    for (let at = valueAt; at < end; at++) if (bytes[at] === 0) return 'holds a zero byte';
    output.copy(bytes, valueAt, end);
    output.byte(0);
  } else if (type === CHARACTER) {
    if (end !== valueAt + 1) return 'is not one character';
    output.byte(bytes[valueAt]);
  } else if (type === FLOAT || type === DOUBLE) {
    const value = parseFloatBytes(bytes, valueAt, end);
    if (value === undefined) return 'is not a number';
    writeNumber(output, type, value);
  } else {
    return type === ARRAY ? parseArray(bytes, valueAt, end, output) : 'has an unknown type';
  }
  return undefined;
}

function parseArray(bytes: Buffer, start: number, end: number, output: ByteWriter): string | undefined {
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
