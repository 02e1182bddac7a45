import { deflateBackend } from '../../io/bgzf/backend.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import { defineTask } from '../../io/threads/task.js';
import { ByteWriter } from '../../model/byte-writer.js';

export interface PlainPages {
  /** Pages end to end, and memory for the result, both shared. */
  readonly bytes: Uint8Array;
  readonly sizes: readonly number[];
  readonly memory: Uint8Array;
}

export type CompressedPages = Omit<PlainPages, 'memory'>;

const GZIP_HEADER = Buffer.from('1f8b08000000000000ff', 'hex');
const MOST_GROWTH = 1.01;
const MOST_OVERHEAD = 1024;

/** Each page as one gzip member: every reader of Parquet has gzip, and so has Node. */
export const compressTask = defineTask(import.meta.url, 'parquetPages', (level: number) => {
  const backend = deflateBackend();
  return ({ bytes, sizes, memory }: PlainPages): CompressedPages => {
    const output = new ByteWriter(asBuffer(memory));
    let start = 0;
    const compressedSizes = sizes.map((size) => {
      const page = asBuffer(bytes.subarray(start, start + size));
      start += size;
      const before = output.length;
      output.copy(GZIP_HEADER);
      output.reserve(Math.ceil(size * MOST_GROWTH) + MOST_OVERHEAD);
      output.length += backend.deflate(page, output.bytes.subarray(output.length), level);
      output.int32(backend.crc32(page));
      output.int32(size);
      return output.length - before;
    });
    return { bytes: output.written(), sizes: compressedSizes };
  };
});
