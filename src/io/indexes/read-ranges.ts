import { DataError } from '../../model/errors.js';
import { blockSize, contentSize, MAX_BLOCK_SIZE } from '../bgzf/block.js';
import { readBgzfBlockBatches } from '../bgzf/read-block-batches.js';
import type { BlockBatch } from '../block-batch.js';
import type { ByteSource } from '../byte-source.js';
import { asBuffer } from '../threads/shared-memory.js';
import { blockOf, type VirtualOffset, type VirtualRange, withinBlock } from './virtual-offset.js';

export interface Block {
  /** Its offset in the file. */
  readonly position: number;
  readonly bytes: Buffer;
  /** The size of its content. */
  readonly size: number;
}

/** The blocks of a compressed block batch. They last as long as it does. */
export function* blocksOf(blockBatch: Pick<BlockBatch, 'bytes' | 'position'>): Generator<Block> {
  const bytes = asBuffer(blockBatch.bytes);
  for (let at = 0; at < bytes.length; ) {
    const end = at + blockSize(bytes, at);
    yield { position: blockBatch.position + at, bytes: bytes.subarray(at, end), size: contentSize(bytes, end) };
    at = end;
  }
}

function invalidOffset(offset: VirtualOffset): DataError {
  const reason =
    'the index points here, where the file has no record: it belongs to other data, or the file is damaged';
  return new DataError(`${reason}. Make it again with \`lociflow index\``, { place: `byte ${blockOf(offset)}` });
}

/** The block batches that hold these ranges of a seekable BGZF file, with `start` and `end` set to what is inside them. */
export async function* readRanges(
  source: ByteSource,
  ranges: Iterable<VirtualRange>,
  mostContent?: number,
): AsyncGenerator<BlockBatch> {
  for (const range of ranges) if (range.start < range.end) yield* readRange(source, range, mostContent);
}

async function* readRange(
  source: ByteSource,
  { start, end }: VirtualRange,
  mostContent?: number,
): AsyncGenerator<BlockBatch> {
  const [position, endBlock, endWithin] = [blockOf(start), blockOf(end), withinBlock(end)];
  const lastBlock = endWithin === 0 ? endBlock - 1 : endBlock;
  const reader = source.reader(position, endWithin === 0 ? endBlock : endBlock + MAX_BLOCK_SIZE);
  let reached = position;
  for await (const blockBatch of readBgzfBlockBatches(reader, { position, lastBlock, mostContent })) {
    reached = blockBatch.position + blockBatch.bytes.length;
    const from = blockBatch.position === position ? withinBlock(start) : 0;
    const to = reached > endBlock ? offsetInLastBlock(blockBatch, end) : blockBatch.size;
    if (from > to) throw invalidOffset(start);
    yield { ...blockBatch, start: from, end: to };
  }
  if (reached <= lastBlock) throw invalidOffset(end);
}

function offsetInLastBlock(blockBatch: BlockBatch, offset: VirtualOffset): number {
  const last = [...blocksOf(blockBatch)].at(-1);
  if (last?.position !== blockOf(offset) || withinBlock(offset) > last.size) throw invalidOffset(offset);
  return blockBatch.size - last.size + withinBlock(offset);
}
