import { crc32 } from 'node:zlib';
import type { Container } from './containers.js';
import { Cursor, corrupt } from './cursor.js';

/**
 * Passes over a block, and returns its decompressed size. @gmod/cram would check the CRC only after it
 * has decompressed, and so would hand damaged sizes to its codecs.
 */
export function checkBlock(cursor: Cursor): number {
  const start = cursor.skip(2);
  const [, storedSize, size] = [cursor.itf8(), cursor.itf8(), cursor.itf8()];
  cursor.skip(storedSize);
  if (crc32(cursor.bytes.subarray(start, cursor.bytePosition)) !== cursor.uint32()) {
    throw corrupt('a block has the wrong CRC');
  }
  return size >>> 0;
}

/** Checks the blocks of a container that holds no records. */
export function checkEmptyContainer({ bytes, headerSize }: Container): void {
  for (const cursor = new Cursor(bytes, headerSize); cursor.bytePosition < bytes.length; ) checkBlock(cursor);
}
