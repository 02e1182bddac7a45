import { copyBytes } from '../model/byte-writer.js';

/** Memory that is in use for long outlives the young generation, and then piles up until a full collection. */
export const SMALL_BUFFER_SIZE: number = 128 * 1024;

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** Views of the bytes in turn, one at least. */
export function* splitBuffer(bytes: Buffer, size: number = SMALL_BUFFER_SIZE): Generator<Buffer> {
  for (let at = 0; at === 0 || at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The bytes, behind those `before`, in memory that is never reused. */
export function ownCopy(bytes: Buffer, before: Buffer = NO_BYTES): Buffer {
  const copy = Buffer.allocUnsafeSlow(before.length + bytes.length);
  copyBytes(before, 0, before.length, copy, 0);
  copyBytes(bytes, 0, bytes.length, copy, before.length);
  return copy;
}
