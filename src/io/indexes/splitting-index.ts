import { ByteWriter } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { corruptIndex, IndexCursor } from './index-cursor.js';
import { writeUint64 } from './pack-contig.js';
import type { VirtualOffset } from './virtual-offset.js';

/** An SBI: where every so-manyth record of a BGZF file begins, in whatever order the records are. */
export interface SplittingIndex {
  readonly fileSize: number;
  readonly recordCount: number;
  readonly granularity: number;
  /** Of records 0, `granularity` and so on, and last the end of the last record. */
  readonly offsets: readonly VirtualOffset[];
}

export const DEFAULT_GRANULARITY = 4096;

const MAGIC = 'SBI\x01';
/** An MD5 and a UUID of the file, which are zero where they are not given. */
const IDENTITY_SIZE = 32;

export function encodeSplittingIndex({ fileSize, recordCount, granularity, offsets }: SplittingIndex): Buffer {
  const output = new ByteWriter();
  output.text(MAGIC);
  writeUint64(output, fileSize);
  output.copy(Buffer.alloc(IDENTITY_SIZE));
  for (const value of [recordCount, granularity, offsets.length, ...offsets]) writeUint64(output, value);
  return output.written();
}

export function parseSplittingIndex(bytes: Buffer): SplittingIndex {
  if (bytes.toString('latin1', 0, 4) !== MAGIC) throw new DataError('is not an SBI index');
  const cursor = new IndexCursor(bytes, MAGIC.length);
  const fileSize = Number(cursor.uint64());
  cursor.skip(IDENTITY_SIZE);
  const [recordCount, granularity, count] = Array.from({ length: 3 }, () => Number(cursor.uint64()));
  const list = new IndexCursor(cursor.take(8 * count));
  const offsets = Array.from({ length: count }, () => list.uint64());
  if (count === 0 || offsets.some((offset, at) => at > 0 && offset < offsets[at - 1])) {
    throw corruptIndex('its offsets are missing or out of order');
  }
  return { fileSize, recordCount, granularity, offsets };
}
