import { failOnTag, writeFloat } from './host';
import {
  ARRAY,
  CHARACTER,
  COLON,
  DOUBLE,
  FLOAT,
  HEX,
  INT8,
  INT16,
  INT32,
  STRING,
  UINT8,
  UINT16,
  UINT32,
} from './layout';
import { copy, find, putFloat, putSigned, putUnsigned, TAB } from './text';

/** Writes each tag from `start` to `end` after a tab. Four zero bytes follow the last record. */
export function formatTags(record: usize, start: usize, end: usize, output: usize): usize {
  let at = output;
  let next = start;
  while (next < end) {
    const tag = next;
    const word = load<u32>(tag);
    const type = (word >> 16) & 255;
    store<u32>(at, u32(TAB) | ((word & 0xffff) << 8) | (COLON << 24));
    store<u16>(at, INT32 | (COLON << 8), 4);
    if (type === UINT8) {
      at = putUnsigned(at + 6, word >> 24);
      next += 4;
    } else if (type === STRING || type === HEX) {
      next = find(tag + 3, 0) + 1;
      store<u8>(at, type, 4);
      if (next <= end) at = copy(at + 6, tag + 3, next - tag - 4);
    } else if (type === ARRAY) {
      next = arrayEnd(tag, end);
      store<u8>(at, type, 4);
      if (next <= end) at = putArray(at + 6, word >> 24, tag + 8, next);
    } else {
      const size = sizeOf(type);
      if (size === 0) failOnTag(record, tag);
      if (type === CHARACTER || type === FLOAT || type === DOUBLE) store<u8>(at, type, 4);
      at = putValue(at + 6, type, tag + 3);
      next += 3 + size;
    }
    if (next > end) failOnTag(record, tag);
  }
  return at;
}

function sizeOf(type: u32): u32 {
  if (type === UINT16 || type === INT16) return 2;
  if (type === CHARACTER || type === UINT8 || type === INT8) return 1;
  if (type === FLOAT || type === UINT32 || type === INT32) return 4;
  return type === DOUBLE ? 8 : 0;
}

/** Past `end` for an array that is damaged. */
function arrayEnd(tag: usize, end: usize): usize {
  const type = u32(load<u8>(tag, 3));
  const length = u64(sizeOf(type)) * u64(load<u32>(tag, 4));
  return type === CHARACTER || sizeOf(type) === 0 || length > u64(end - tag) ? end + 1 : tag + 8 + usize(length);
}

function putArray(output: usize, type: u32, start: usize, end: usize): usize {
  const size = sizeOf(type);
  store<u8>(output, type);
  let at = output + 1;
  for (let next = start; next < end; next += size) {
    store<u8>(at, 44);
    at = putValue(at + 1, type, next);
  }
  return at;
}

function putValue(at: usize, type: u32, from: usize): usize {
  if (type === UINT16) return putUnsigned(at, load<u16>(from));
  if (type === UINT8) return putUnsigned(at, load<u8>(from));
  if (type === FLOAT) return putFloat(at, load<u32>(from));
  if (type === CHARACTER) return copy(at, from, 1);
  if (type === UINT32) return putUnsigned(at, load<u32>(from));
  if (type === DOUBLE) return writeFloat(load<f64>(from), at);
  return putSigned(at, type === INT8 ? i32(load<i8>(from)) : type === INT16 ? i32(load<i16>(from)) : load<i32>(from));
}
