import { copyBytes } from '../model/byte-writer.js';
import { inflateBlocks } from './bgzf/inflate.js';
import type { ByteReader } from './byte-source.js';
import { asBuffer, SharedBuffers } from './threads/shared-memory.js';

/** A part of an input that any thread can unpack by itself: whole BGZF blocks, or plain bytes. */
export interface BlockBatch {
  /** In shared memory, to be given back with `releaseBlockBatch`. */
  readonly bytes: Uint8Array;
  readonly isCompressed: boolean;
  /** Its offset in the file; in plain gzip, in the inflated bytes. */
  readonly position: number;
  /** Its size once unpacked. */
  readonly size: number;
  /** The part of the unpacked bytes that is wanted. */
  readonly start: number;
  readonly end: number;
}

export const MAX_STORED_BLOCK_BATCH: number = 512 * 1024;

export const blockBatchBuffers: SharedBuffers = new SharedBuffers(MAX_STORED_BLOCK_BATCH);

export function releaseBlockBatch(blockBatch: BlockBatch): void {
  blockBatchBuffers.give(blockBatch.bytes);
}

/** The wanted bytes of a block batch, in `target` or in memory of their own. */
export function unpackBlockBatch(
  blockBatch: BlockBatch,
  target: Buffer = Buffer.allocUnsafeSlow(blockBatch.size),
): Buffer {
  if (blockBatch.isCompressed) inflateBlocks(asBuffer(blockBatch.bytes), target, blockBatch.position);
  else copyBytes(blockBatch.bytes, 0, blockBatch.size, target, 0);
  return target.subarray(blockBatch.start, blockBatch.end);
}

export async function* readPlainBlockBatches(reader: ByteReader, firstPosition = 0): AsyncGenerator<BlockBatch> {
  try {
    for (let position = firstPosition; ; ) {
      const memory = blockBatchBuffers.take();
      const size = await reader.read(memory);
      if (size === 0) return blockBatchBuffers.give(memory);
      yield { bytes: memory.subarray(0, size), isCompressed: false, position, size, start: 0, end: size };
      position += size;
    }
  } finally {
    reader.cancel?.();
  }
}
