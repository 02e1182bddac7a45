import { DataError } from '../../model/errors.js';
import { blockSize, contentSize } from '../bgzf/block.js';
import type { BlockBatch } from '../block-batch.js';
import { asBuffer } from '../threads/shared-memory.js';

/** Where BGZF blocks begin, in the file and in the inflated bytes. The first is always at 0 and 0. */
export interface BlockTable {
  readonly stored: number[];
  readonly inflated: number[];
}

// A .gzi file is a count and then the pairs of offsets, all of 64 bits, without the first pair.
const COUNT_SIZE = 8;
const PAIR_SIZE = 16;

export function parseGzi(bytes: Buffer): BlockTable {
  const damaged = new DataError('is not a whole GZI index. Make it again with `lociflow index`');
  const numberAt = (at: number): number => Number(bytes.readBigUInt64LE(at));
  if (bytes.length < COUNT_SIZE || bytes.length !== COUNT_SIZE + PAIR_SIZE * numberAt(0)) throw damaged;
  const { stored, inflated }: BlockTable = { stored: [0], inflated: [0] };
  for (let at = COUNT_SIZE; at < bytes.length; at += PAIR_SIZE) {
    if (numberAt(at) < stored[stored.length - 1] || numberAt(at + 8) < inflated[inflated.length - 1]) throw damaged;
    stored.push(numberAt(at));
    inflated.push(numberAt(at + 8));
  }
  return { stored, inflated };
}

export function formatGzi({ stored, inflated }: BlockTable): Buffer {
  const bytes = Buffer.alloc(COUNT_SIZE + PAIR_SIZE * (stored.length - 1));
  let at = bytes.writeBigUInt64LE(BigInt(stored.length - 1));
  for (let block = 1; block < stored.length; block++) {
    at = bytes.writeBigUInt64LE(BigInt(stored[block]), at);
    at = bytes.writeBigUInt64LE(BigInt(inflated[block]), at);
  }
  return bytes;
}

/** Notes the blocks of a file's block batches as they pass. */
export class BlockTableBuilder {
  readonly table: BlockTable = { stored: [0], inflated: [0] };
  /** False if plain gzip followed the blocks. */
  isComplete = true;
  private size = 0;

  async *watch(blockBatches: AsyncIterable<BlockBatch>): AsyncGenerator<BlockBatch> {
    for await (const blockBatch of blockBatches) {
      if (blockBatch.isCompressed) this.add(asBuffer(blockBatch.bytes), blockBatch.position);
      else this.isComplete = false;
      yield blockBatch;
    }
  }

  private add(blocks: Buffer, position: number): void {
    for (let at = 0; at < blocks.length; ) {
      const end = at + blockSize(blocks, at);
      const size = contentSize(blocks, end);
      if (size > 0 && position + at > 0) {
        this.table.stored.push(position + at);
        this.table.inflated.push(this.size);
      }
      this.size += size;
      at = end;
    }
  }
}

/** The last block that begins at or before an inflated offset. */
export function findBlock({ inflated }: BlockTable, offset: number): number {
  let low = 0;
  for (let high = inflated.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (inflated[middle] <= offset) low = middle;
    else high = middle;
  }
  return low;
}
