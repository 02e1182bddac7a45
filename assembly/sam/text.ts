import { writeFloat } from './host';

export const TAB: u8 = 9;
export const NEWLINE: u8 = 10;
export const STAR: u8 = 42;

/** Each number below 10,000 as four digits. */
const DIGITS = memory.data(40_000, 4);
for (let value: u32 = 0; value < 10_000; value++) {
  const digits = (value / 1000) | (((value / 100) % 10) << 8) | (((value / 10) % 10) << 16) | ((value % 10) << 24);
  store<u32>(DIGITS + (value << 2), digits | 0x30303030);
}

export function putUnsigned(at: usize, value: u32): usize {
  if (value >= 10_000) return putLarge(at, value);
  const count: u32 = 1 + u32(value >= 10) + u32(value >= 100) + u32(value >= 1000);
  store<u32>(at, load<u32>(DIGITS + (value << 2)) >> (32 - (count << 3)));
  return at + count;
}

function putLarge(at: usize, value: u32): usize {
  return putFourDigits(putUnsigned(at, value / 10_000), value % 10_000);
}

export function putFourDigits(at: usize, value: u32): usize {
  store<u32>(at, load<u32>(DIGITS + (value << 2)));
  return at + 4;
}

export function putSigned(at: usize, value: i32): usize {
  store<u8>(at, 45);
  return putUnsigned(at + usize(value < 0), u32(abs(value)));
}

// Spelling a float is slow, and an aligner's floats, such as divergence, take few values.
// Each entry is 16 bytes of text, then the float's bits and the text's length.
const SPELLING_SIZE: u32 = 24;
const SPELLINGS = memory.data(1024 * 24, 8);

export function putFloat(at: usize, bits: u32): usize {
  const entry = SPELLINGS + ((bits * 0x9e3779b1) >> 22) * SPELLING_SIZE;
  if (load<u32>(entry, 16) !== bits || load<u32>(entry, 20) === 0) {
    store<u32>(entry, writeFloat(reinterpret<f32>(bits), entry) - entry, 20);
    store<u32>(entry, bits, 16);
  }
  v128.store(at, v128.load(entry));
  return at + load<u32>(entry, 20);
}

/** The source may lie before the target and end where that begins. */
export function copy(at: usize, from: usize, length: usize): usize {
  for (let done: usize = 0; done < length; done += 16) v128.store(at + done, v128.load(from + done));
  return at + length;
}

/** The caller makes sure that there is one. */
export function find(start: usize, byte: u8): usize {
  const wanted = i8x16.splat(byte);
  let at = start;
  let found = i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
  while (found === 0) {
    at += 16;
    found = i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
  }
  return at + ctz(found);
}
