import { checkLimit } from '../../model/limits.js';
import { checkEmptyContainer } from './blocks.js';
import type { Container, Extent } from './containers.js';
import { Cursor, corrupt } from './cursor.js';
import { type Block, BlockReader, type CompressionScheme } from './gmod-cram.js';

const MAX_SLICE_RECORDS = 10_000_000;
const MD5_SIZE = 16;

export interface Slice extends Extent {
  /** Where it begins, counted from the end of its container's header, and the bytes that it takes. */
  readonly offset: number;
  readonly size: number;
  readonly recordCount: number;
  /** How many records the file has before it. */
  readonly recordsBefore: number;
  /** The block that holds its window of the reference, or -1. */
  readonly referenceBlock: number;
  /** Of that window, where the writer recorded it. */
  readonly md5: string | undefined;
  readonly scheme: CompressionScheme;
  readBlocks(): Promise<Block[]>;
}

export async function readSlices(container: Container): Promise<Slice[]> {
  const { bytes, headerSize, bodySize, landmarks, recordCount } = container;
  if (recordCount === 0) {
    checkEmptyContainer(container);
    return [];
  }
  const reader = new BlockReader(bytes);
  const scheme = await reader.readScheme(headerSize);
  const slices: Slice[] = [];
  for (const [index, offset] of landmarks.entries()) {
    const { blocks, end } = await reader.read(headerSize + (offset >>> 0), 1);
    const { blockCount, ...fields } = parseSliceHeader(blocks[0]);
    const size = (landmarks[index + 1] ?? bodySize) - offset;
    const readBlocks = async (): Promise<Block[]> => (await reader.read(end, blockCount)).blocks;
    slices.push({ ...fields, offset, size, scheme, readBlocks });
  }
  if (slices.reduce((total, slice) => total + slice.recordCount, 0) !== recordCount) {
    throw corrupt('a container and its slices disagree on the number of records');
  }
  return slices;
}

type SliceHeader = Omit<Slice, 'offset' | 'size' | 'scheme' | 'readBlocks'> & { readonly blockCount: number };

function parseSliceHeader({ contentType, content }: Block): SliceHeader {
  if (contentType !== 'MAPPED_SLICE_HEADER') throw corrupt('a slice does not begin with its header');
  const cursor = new Cursor(content);
  const [contig, start, span, recordCount] = [cursor.itf8(), cursor.itf8(), cursor.itf8(), cursor.itf8() >>> 0];
  checkLimit('the number of records in the slice', recordCount, MAX_SLICE_RECORDS);
  const [recordsBefore, blockCount] = [cursor.ltf8(), cursor.itf8()];
  cursor.itf8Array();
  const referenceBlock = cursor.itf8();
  const sum = Buffer.from(content.subarray(cursor.skip(MD5_SIZE), cursor.bytePosition));
  const md5 = sum.some((byte) => byte !== 0) ? sum.toString('hex') : undefined;
  return { contig, start, span, recordCount, recordsBefore, blockCount, referenceBlock, md5 };
}
