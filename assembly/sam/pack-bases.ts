import { BASES } from './layout';

/** 4-bit codes by letter, in either case. What is not a base reads as N. */
const CODES = memory.data(256);
memory.fill(CODES, 15, 256);
for (let code: u32 = 0; code < 16; code++) {
  store<u8>(CODES + load<u8>(BASES + code), code);
  store<u8>(CODES + (load<u8>(BASES + code) | 32), code);
}

export function packSequence(from: usize, length: usize, output: usize): usize {
  // A, C, T, G and N differ in their low four bits, so those can look up both the letter and its code.
  const letters = i8x16(-1, 65, 0, 67, 84, 0, 0, 71, 0, 0, 0, 0, 0, 0, 78, 0);
  const codes = i8x16(0, 1, 0, 2, 8, 0, 0, 4, 0, 0, 0, 0, 0, 0, 15, 0);
  for (let done: usize = 0; done < length; done += 16) {
    const text = v128.load(from + done);
    const keys = v128.and(text, i8x16.splat(15));
    const common = usize(ctz(~i8x16.bitmask(i8x16.eq(v128.swizzle(letters, keys), text))));
    const count = min<usize>(16, length - done);
    if (common >= count) {
      const pairs = v128.swizzle(codes, keys);
      const packed = v128.and(v128.or(i16x8.shl(pairs, 4), i16x8.shr_u(pairs, 8)), i16x8.splat(255));
      v128.store64_lane(output + (done >> 1), i8x16.narrow_i16x8_u(packed, packed), 0);
    } else {
      for (let at = done; at < done + count; at += 2) {
        store<u8>(
          output + (at >> 1),
          (load<u8>(CODES + load<u8>(from + at)) << 4) | load<u8>(CODES + load<u8>(from + at, 1)),
        );
      }
    }
  }
  const end = output + ((length + 1) >> 1);
  if (length & 1) store<u8>(end - 1, load<u8>(end - 1) & 0xf0);
  return end;
}

/** Returns whether all are qualities. */
export function packQualities(from: usize, length: usize, output: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const values = i8x16.sub(v128.load(from + done), i8x16.splat(33));
    const negatives = i8x16.bitmask(values);
    if (negatives !== 0 && done + ctz(negatives) < length) return false;
    v128.store(output + done, values);
  }
  return true;
}
