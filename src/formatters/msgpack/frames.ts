import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';

// By type byte from 0xc0: how many bytes of length follow it, or else the size of its content.
const LENGTH_SIZES = [0, 0, 0, 0, 1, 2, 4, ...Array(18).fill(0), 1, 2, 4, 2, 4, 2, 4];
const FIXED_SIZES = [0, -1, 0, 0, 0, 0, 0, -1, -1, -1, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 2, -1, -1, -1, -1];
const FIRST_TYPED = 0xc0;
const FIRST_ARRAY = 0xdc;
const FIRST_MAP = 0xde;
const ONE_BYTE_EXTENSION = 0xd4;

/**
 * The offset after the value at `start`, or -1 if the bytes end first. A value is measured before it is decoded,
 * because a decoder allocates for whatever count the bytes claim.
 */
export function findValueEnd(bytes: Buffer, start: number): number {
  let at = start;
  for (let left = 1; left > 0; left--) {
    checkLimit('the size of the record', at - start + left, MAX_RECORD_BYTES);
    if (at >= bytes.length) return -1;
    const type = bytes[at++];
    if (type < 0x80 || type >= 0xe0) continue;
    if (type < 0x90) left += 2 * (type & 15);
    else if (type < 0xa0) left += type & 15;
    else if (type < FIRST_TYPED) at += type & 31;
    else if (LENGTH_SIZES[type - FIRST_TYPED] === 0) at += fixedSize(type, bytes[at]);
    else {
      const size = LENGTH_SIZES[type - FIRST_TYPED];
      if (at + size > bytes.length) return -1;
      const length = bytes.readUIntBE(at, size);
      at += size;
      if (type >= FIRST_ARRAY) left += type >= FIRST_MAP ? 2 * length : length;
      else at += length;
    }
  }
  checkLimit('the size of the record', at - start, MAX_RECORD_BYTES);
  return at <= bytes.length ? at : -1;
}

/** Of all extensions only type 0 passes, which is how msgpackr writes `undefined`. */
function fixedSize(type: number, next: number | undefined): number {
  const size = FIXED_SIZES[type - FIRST_TYPED];
  if (size >= 0 && (type !== ONE_BYTE_EXTENSION || !next)) return size;
  throw new DataError('damaged, or uses a MessagePack extension. Write plain maps: with msgpackr, useRecords: false');
}
