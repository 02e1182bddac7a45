import { checkLimit } from '../../model/limits.js';
import { type Block, ContentType, checkEmptyContainer, readBlocks } from './blocks.js';
import type { Container, Extent } from './containers.js';
import { Cursor, corrupt } from './cursor.js';
import { type CompressionScheme, loadCodecs, parseScheme } from './gmod-cram.js';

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
  /** Of these, one in LZMA has no content. */
  listBlocks(): Block[];
  readBlocks(): Promise<Block[]>;
}

export async function readSlices(container: Container): Promise<Slice[]> {
  await loadCodecs();
  return listSlices(container);
}

/** For a thread that has loaded the codecs. */
export function listSlices(container: Container): Slice[] {
  const { bytes, headerSize, bodySize, landmarks, recordCount } = container;
  if (recordCount === 0) {
    checkEmptyContainer(container);
    return [];
  }
  const [first] = readBlocks(new Cursor(bytes, headerSize), 1);
  if (first.contentType !== ContentType.compressionHeader) throw corrupt('a container has no compression header');
  const scheme = parseScheme(first.content);
  const slices: Slice[] = [];
  for (const [index, offset] of landmarks.entries()) {
    const cursor = new Cursor(bytes, headerSize + (offset >>> 0));
    const { blockCount, ...fields } = parseSliceHeader(readBlocks(cursor, 1)[0]);
    const size = (landmarks[index + 1] ?? bodySize) - offset;
    const listBlocks = (): Block[] => readBlocks(new Cursor(bytes, cursor.bytePosition), blockCount);
    slices.push({ ...fields, offset, size, scheme, listBlocks, readBlocks: () => prepareAll(listBlocks()) });
  }
  if (slices.reduce((total, slice) => total + slice.recordCount, 0) !== recordCount) {
    throw corrupt('a container and its slices disagree on the number of records');
  }
  return slices;
}

async function prepareAll(blocks: Block[]): Promise<Block[]> {
  for (const block of blocks) await block.prepare();
  return blocks;
}

type SliceHeader = Omit<Slice, 'offset' | 'size' | 'scheme' | 'listBlocks' | 'readBlocks'> & {
  readonly blockCount: number;
};

function parseSliceHeader({ contentType, content }: Block): SliceHeader {
  if (contentType !== ContentType.sliceHeader) throw corrupt('a slice does not begin with its header');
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
