import type { ByteWriter } from '../byte-writer.js';
import { DataError, quote } from '../errors.js';
import { decodeText } from '../text.js';
import { int32At, uint16At } from './layout.js';

export type IntegerTagType = 'c' | 'C' | 's' | 'S' | 'i' | 'I';

/** An optional field, with the type that BAM stores it in. SAM shows all the integer types as `i`. */
export type Tag =
  | { readonly name: string; readonly type: 'A' | 'Z' | 'H'; readonly value: string }
  | { readonly name: string; readonly type: IntegerTagType | 'f' | 'd'; readonly value: number }
  | {
      readonly name: string;
      readonly type: 'B';
      readonly elementType: IntegerTagType | 'f';
      readonly value: readonly number[];
    };

/** Bytes in one value, by the character code of its type; 0 where it varies or the type is unknown. */
const VALUE_SIZES = new Uint8Array(256);
for (const [type, size] of Object.entries({ A: 1, c: 1, C: 1, s: 2, S: 2, i: 4, I: 4, f: 4, d: 8 })) {
  VALUE_SIZES[type.charCodeAt(0)] = size;
}

export const INTEGER_RANGES: Readonly<Record<IntegerTagType, readonly [number, number]>> = {
  c: [-128, 127],
  C: [0, 255],
  s: [-32768, 32767],
  S: [0, 65535],
  i: [-(2 ** 31), 2 ** 31 - 1],
  I: [0, 2 ** 32 - 1],
};

/** The type that htslib picks for an integer from SAM text. */
export function smallestIntegerType(value: number): IntegerTagType {
  if (value < 0) return value >= -128 ? 'c' : value >= -32768 ? 's' : 'i';
  return value <= 255 ? 'C' : value <= 65535 ? 'S' : 'I';
}

/** The offset after the tag that begins at `at`. */
export function skipTag(bytes: Buffer, at: number, limit: number): number {
  const type = bytes[at + 2];
  let end = at + 3 + VALUE_SIZES[type];
  if (type === 90 || type === 72) {
    while (end < limit && bytes[end] !== 0) end++;
    end++;
  } else if (type === 66) {
    const size = bytes[at + 3] === 65 ? 0 : VALUE_SIZES[bytes[at + 3]];
    end = size === 0 ? Infinity : at + 8 + size * (int32At(bytes, at + 4) >>> 0);
  }
  if (!(end > at + 3 && end <= limit)) throw damagedTag(bytes, at);
  return end;
}

export function damagedTag(bytes: Buffer, at: number): DataError {
  return new DataError(`tag ${quote(bytes.toString('latin1', at, at + 2))} is damaged: unknown type, or cut short`);
}

/** The offset of the tag with this name, or -1. */
export function findTag(bytes: Buffer, start: number, limit: number, name: string): number {
  const first = name.charCodeAt(0);
  const second = name.charCodeAt(1);
  for (let at = start; at < limit; at = skipTag(bytes, at, limit)) {
    if (bytes[at] === first && bytes[at + 1] === second) return at;
  }
  return -1;
}

export function readNumber(bytes: Buffer, at: number, type: number): number {
  if (type === 67) return bytes[at];
  if (type === 102) return bytes.readFloatLE(at);
  if (type === 100) return bytes.readDoubleLE(at);
  const size = VALUE_SIZES[type];
  const word = size === 1 ? bytes[at] << 24 : size === 2 ? uint16At(bytes, at) << 16 : int32At(bytes, at);
  // Lower case is signed.
  return type >= 97 ? word >> (32 - 8 * size) : word >>> (32 - 8 * size);
}

export function writeNumber(output: ByteWriter, type: number, value: number): void {
  const size = VALUE_SIZES[type];
  if (type === 102) output.float32(value);
  else if (size === 1) output.byte(value);
  else if (size === 2) output.uint16(value);
  else if (size === 4) output.int32(value);
  else {
    output.reserve(8);
    output.length = output.bytes.writeDoubleLE(value, output.length);
  }
}

export function readTag(bytes: Buffer, at: number, limit: number): Tag {
  const end = skipTag(bytes, at, limit);
  const name = String.fromCharCode(bytes[at], bytes[at + 1]);
  const type = String.fromCharCode(bytes[at + 2]) as Tag['type'];
  if (type === 'A') return { name, type, value: decodeText(bytes, at + 3, end) };
  if (type === 'Z' || type === 'H') return { name, type, value: decodeText(bytes, at + 3, end - 1) };
  if (type !== 'B') return { name, type, value: readNumber(bytes, at + 3, bytes[at + 2]) };
  const element = bytes[at + 3];
  const value: number[] = [];
  for (let next = at + 8; next < end; next += VALUE_SIZES[element]) value.push(readNumber(bytes, next, element));
  return { name, type, elementType: String.fromCharCode(element) as IntegerTagType | 'f', value };
}

export function writeTag(output: ByteWriter, tag: Tag): void {
  const start = output.length;
  output.text(tag.name + tag.type);
  if (output.length !== start + 3) throw new DataError(`tag name ${quote(tag.name)} is not two characters`);
  if (tag.type === 'B') {
    output.text(tag.elementType);
    output.int32(tag.value.length);
    for (const value of tag.value) writeChecked(output, tag.name, tag.elementType, value);
  } else if (tag.type === 'A' || tag.type === 'Z' || tag.type === 'H') {
    output.text(tag.value);
    if (tag.value.includes('\0') || (tag.type === 'A' && output.length !== start + 4)) {
      throw new DataError(`tag ${tag.name}: ${quote(tag.value)} is not of type ${tag.type}`);
    }
    if (tag.type !== 'A') output.byte(0);
  } else {
    writeChecked(output, tag.name, tag.type, tag.value);
  }
}

function writeChecked(output: ByteWriter, name: string, type: string, value: unknown): void {
  const range = INTEGER_RANGES[type as IntegerTagType];
  const fits =
    typeof value === 'number' &&
    (type === 'f' || type === 'd' || (Number.isInteger(value) && value >= range?.[0] && value <= range[1]));
  if (!fits) throw new DataError(`tag ${name}: ${value} is not of type ${type}`);
  writeNumber(output, type.charCodeAt(0), value);
}
