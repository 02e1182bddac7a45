import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { END_MARKER, MAX_BLOCK_CONTENT } from '../../io/bgzf/block.js';
import { compressBlocks } from '../../io/bgzf/compress.js';
import { inflateBlocks } from '../../io/bgzf/inflate.js';
import { splitBuffer } from '../../io/small-buffers.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { Header } from '../../model/record.js';
import { read } from '../../streams/reading/read.js';
import type { RecordReader } from '../../streams/reading/record-reader.js';
import type { FileSlice } from '../spec/file-slice.js';
import { type BlockRun, readBlockRuns } from './block-runs.js';

const HEADER_STEP = 4 * MAX_BLOCK_CONTENT;

// Each of the buffers that these yield lasts until the next is asked for.

/** A whole BGZF file. Its inner blocks are those of the stored file. */
export async function* asBgzf(slice: FileSlice): AsyncGenerator<Buffer> {
  const output = new ByteWriter();
  const wrap = (content: Buffer): Buffer => {
    output.clear();
    compressBlocks(content, 0, output);
    return output.written();
  };
  for (const part of splitBuffer(readFileSync(slice.header), HEADER_STEP)) yield wrap(part);
  for await (const { bytes, isBlocks } of readBlockRuns(slice)) yield isBlocks ? bytes : wrap(bytes);
  yield END_MARKER;
}

/** A whole file without compression. */
export async function* asPlain(slice: FileSlice): AsyncGenerator<Buffer> {
  yield readFileSync(slice.header);
  const inflate = createInflater();
  for await (const run of readBlockRuns(slice)) yield inflate(run);
}

export function createInflater(): (run: BlockRun) => Buffer {
  let memory = Buffer.alloc(0);
  return ({ bytes, isBlocks, size }) => {
    if (!isBlocks) return bytes;
    if (memory.length < size) memory = Buffer.allocUnsafeSlow(size + (size >> 3));
    inflateBlocks(bytes, memory, 0);
    return memory.subarray(0, size);
  };
}

/** These records have been read once before, and warned of then. */
export function readSlice(slice: FileSlice, threads = 1): RecordReader {
  return read(asBgzf(slice), { format: slice.format, name: 'a chunk', threads, onWarning: () => {} });
}

export async function readSliceHeader(slice: FileSlice): Promise<Header> {
  const reader = readSlice({ ...slice, parts: [] });
  try {
    return await reader.header();
  } finally {
    reader.close();
  }
}

/** Of the records alone. With `asStored` it is faster, and holds only for the same blocks. */
export async function checksum(slice: FileSlice, asStored = false): Promise<number> {
  const inflate = createInflater();
  let sum = 0;
  for await (const run of readBlockRuns(slice)) sum = crc32(asStored ? run.bytes : inflate(run), sum);
  return sum;
}
