import { BLOCK_HEADER_SIZE, blockSize, NOT_BGZF } from '../../io/bgzf/block.js';
import { inflateBlocks } from '../../io/bgzf/inflate.js';
import { readBgzfBlockBatches } from '../../io/bgzf/read-block-batches.js';
import { releaseBlockBatch } from '../../io/block-batch.js';
import { type ByteSource, prepend, readFully } from '../../io/byte-source.js';
import { type Block, blocksOf } from '../../io/indexes/read-ranges.js';
import { blockOf, type VirtualOffset, withinBlock } from '../../io/indexes/virtual-offset.js';
import { VirtualOffsets } from '../../io/indexes/virtual-offsets.js';
import { DataError } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { FrameReader } from '../reading/frame-reader.js';
import type { FramedInput } from '../reading/open-input.js';

export interface LocatedRecord {
  readonly record: GenomicRecord;
  readonly offset: VirtualOffset;
}

/**
 * The records of about one block, from an offset or from the end of the header. There are none at the end of the
 * file. Undefined means that no record begins there.
 */
export async function sampleRecords(input: FramedInput, from?: VirtualOffset): Promise<LocatedRecord[] | undefined> {
  const { source, formatter, header, context } = input;
  const [position, skipped] = from === undefined ? [0, input.bodyOffset ?? 0] : [blockOf(from), withinBlock(from)];
  if (position >= (source.size ?? 0)) return position === source.size && skipped === 0 ? [] : undefined;
  // Malformed records are for the reader to report, unless one stands just where a record should begin.
  const add = (error: unknown): void => {
    if (frames.count === 0 && from !== undefined && context.checking !== 'lenient') throw error;
  };
  const decoder = formatter.createDecoder(header, { ...context, checking: 'default', warn: () => {} });
  const frames: FrameReader<GenomicRecord> = new FrameReader(decoder, { add }, String);
  const map = new VirtualOffsets();
  let passed: number | undefined;
  for await (const block of readBlocks(source, position)) {
    passed ??= 0;
    const content = Buffer.allocUnsafe(block.size);
    inflateBlocks(block.bytes, content, block.position);
    map.add(block.position, block.bytes.length, block.size);
    const wanted = content.subarray(Math.max(0, skipped - passed));
    const found = locateRecords((lengths) => frames.push(wanted, lengths), map, skipped);
    if (found?.length !== 0) return found ?? (from === undefined ? [] : undefined);
    passed += block.size;
  }
  if (passed === undefined || passed < skipped) return undefined;
  return locateRecords((lengths) => frames.end(lengths), map, skipped) ?? (from === undefined ? [] : undefined);
}

function locateRecords(
  decode: (lengths: number[]) => GenomicRecord[],
  map: VirtualOffsets,
  start: number,
): LocatedRecord[] | undefined {
  const lengths: number[] = [];
  let end = start;
  try {
    return decode(lengths).map((record, index) => {
      end += lengths[2 * index] + lengths[2 * index + 1];
      return { record, offset: map.at(end - lengths[2 * index + 1]) };
    });
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

/** None, if no block begins at `position`. */
async function* readBlocks(source: ByteSource, position: number): AsyncGenerator<Block> {
  const reader = source.reader(position);
  const head = Buffer.alloc(BLOCK_HEADER_SIZE);
  await readFully(reader, head);
  if (blockSize(head, 0) === NOT_BGZF) return reader.cancel?.();
  for await (const blockBatch of readBgzfBlockBatches(prepend(head, reader), { position })) {
    try {
      yield* blocksOf(blockBatch);
    } finally {
      releaseBlockBatch(blockBatch);
    }
  }
}
