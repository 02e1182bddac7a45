import { packRareTag } from './host';
import { CHARACTER, COLON, FLOAT, INT8, INT16, INT32, STRING, UINT8, UINT16, UINT32 } from './layout';
import { copy, find, TAB } from './text';

const MOST_DIGITS: usize = 15;

/** Packs the tags from `start` to `limit`, where the caller has put a tab. */
export function parseTags(start: usize, limit: usize, output: usize): usize {
  let at = output;
  for (let tag = start; tag < limit; ) {
    const end = find(tag, TAB);
    const packed = packTag(tag, end, at);
    at = packed === 0 ? packRareTag(tag, end, at) : packed;
    tag = end + 1;
  }
  return at;
}

/** Gives 0 for a tag that is left to the host. */
function packTag(tag: usize, end: usize, at: usize): usize {
  const word = load<u32>(tag);
  const isShaped = end >= tag + 5 && ((word >> 16) & 255) === COLON && u32(load<u8>(tag, 4)) === COLON;
  if (!isShaped || (word & 255) <= 32 || ((word >> 8) & 255) <= 32) return 0;
  const type = word >> 24;
  const value = tag + 5;
  store<u32>(at, (word & 0xffff) | (type << 16));
  if (type === INT32 || type === UINT32) return packInteger(value, end, at + 2);
  if (type === STRING) return packString(value, end - value, at + 3);
  if (type === CHARACTER) return end === value + 1 ? copy(at + 3, value, 1) : 0;
  return type === FLOAT ? packDecimal(value, end, at + 3) : 0;
}

/** Anything but a signed or unsigned run of digits gives `i64.MIN_VALUE`. */
export function parseInteger(start: usize, end: usize): i64 {
  const sign = load<u8>(start);
  let next = start + usize(sign === 45 || sign === 43);
  if (next >= end) return i64.MIN_VALUE;
  let value: i64 = 0;
  do {
    const digit = u32(load<u8>(next)) - 48;
    if (digit > 9 || value > 0xffffffff) return i64.MIN_VALUE;
    value = value * 10 + digit;
  } while (++next < end);
  return sign === 45 ? -value : value;
}

/** A zero byte would end the string early. */
function packString(from: usize, length: usize, at: usize): usize {
  for (let done: usize = 0; done < length; done += 16) {
    const text = v128.load(from + done);
    if (!i8x16.all_true(text) && done + ctz(i8x16.bitmask(i8x16.eq(text, i8x16.splat(0)))) < length) return 0;
    v128.store(at + done, text);
  }
  store<u8>(at + length, 0);
  return at + length + 1;
}

/** In the smallest type that holds it, as htslib does. */
function packInteger(start: usize, end: usize, at: usize): usize {
  const value = parseInteger(start, end);
  store<u32>(at, u32(value), 1);
  if (value >= -128 && value <= 255) {
    store<u8>(at, value < 0 ? INT8 : UINT8);
    return at + 2;
  }
  if (value >= -32768 && value <= 65535) {
    store<u8>(at, value < 0 ? INT16 : UINT16);
    return at + 3;
  }
  store<u8>(at, value < 0 ? INT32 : UINT32);
  return value >= i64(i32.MIN_VALUE) && value <= 0xffffffff ? at + 5 : 0;
}

/** With so few digits both numbers are exact, and so their quotient is rounded correctly. */
function packDecimal(start: usize, end: usize, at: usize): usize {
  if (start === end || end - start > MOST_DIGITS) return 0;
  let value: f64 = 0;
  let divisor: f64 = 0;
  for (let next = start; next < end; next++) {
    const digit = u32(load<u8>(next)) - 48;
    if (digit <= 9) {
      value = value * 10 + digit;
      divisor *= 10;
    } else if (load<u8>(next) === 46 && divisor === 0 && next > start) divisor = 1;
    else return 0;
  }
  store<f32>(at, f32(divisor === 0 ? value : value / divisor));
  return at + 4;
}
