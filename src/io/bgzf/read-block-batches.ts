import { ByteWriter, copyBytes } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { type BlockBatch, blockBatchBuffers, readPlainBlockBatches } from '../block-batch.js';
import { type ByteReader, prepend } from '../byte-source.js';
import { blockSize, contentSize, INCOMPLETE, isGzip, MAX_BLOCK_SIZE, NOT_BGZF } from './block.js';

/** Data that compresses very well must not make a huge block batch. */
const MAX_BLOCK_BATCH_CONTENT = 2 * 1024 * 1024;
/** Block batches begin small and grow, since many a reader wants only a header or a few records. */
const FIRST_BLOCK_BATCH_CONTENT = 32 * 1024;
const GROWTH = 4;
/** What is read past a block batch must be copied to the next, so little more is read than it is likely to need. */
const READ_MARGIN = 30_000;

export interface BgzfBlockBatchOptions {
  /** The offset in the file of the reader's first byte. */
  readonly position?: number;
  /** The offset of the last block that is wanted. */
  readonly lastBlock?: number;
  /** A smaller limit on a block batch's content. It may be set between block batches. */
  mostContent?: number;
  /** Called if the bytes end after a block that is not the end marker. */
  readonly onMissingMarker?: (position: number) => void;
}

/** Cuts BGZF into runs of whole blocks, by their headers alone. */
export async function* readBgzfBlockBatches(
  reader: ByteReader,
  options: BgzfBlockBatchOptions = {},
): AsyncGenerator<BlockBatch> {
  const { lastBlock = Infinity } = options;
  let position = options.position ?? 0;
  // Between block batches it holds no shared memory, since many a reader is just dropped there.
  let memory: Buffer | undefined;
  const leftOver = new ByteWriter(0);
  let filled = 0;
  let endsWithMarker = false;
  let limit = FIRST_BLOCK_BATCH_CONTENT;
  let likelyLength = 0;
  let isMoreAtHand = false;
  try {
    while (position <= lastBlock) {
      if (memory === undefined) {
        memory = blockBatchBuffers.take();
        copyBytes(leftOver.bytes, 0, filled, memory, 0);
      }
      const bytes: Buffer = memory.subarray(0, filled);
      const { length, size } = measureBlocks(bytes, lastBlock - position, limit);
      // What the last block batch left over is topped up, unless that could mean a wait.
      const canGrow = isMoreAtHand && size < limit && filled < memory.length && position + length <= lastBlock;
      if (length > 0 && !canGrow) {
        limit = Math.min(limit * GROWTH, options.mostContent ?? MAX_BLOCK_BATCH_CONTENT);
        likelyLength = Math.ceil((limit * length) / Math.max(1, size));
        endsWithMarker = contentSize(bytes, length) === 0;
        leftOver.clear();
        leftOver.copy(bytes, length);
        filled -= length;
        memory = undefined;
        yield { bytes: bytes.subarray(0, length), isCompressed: true, position, size, start: 0, end: size };
        position += length;
      } else if (blockSize(bytes, 0) === NOT_BGZF && isGzip(bytes) && options.onMissingMarker !== undefined) {
        // Plain gzip members may follow BGZF ones, when files were joined with cat.
        const { gunzip } = await import('../gunzip.js');
        return yield* readPlainBlockBatches(gunzip(prepend(bytes, reader), position), position);
      } else {
        if (length === 0) checkIncomplete(bytes, position);
        const wanted = Math.min(memory.length, Math.max(likelyLength, filled) + READ_MARGIN);
        const count = await reader.read(memory.subarray(filled, wanted));
        if (count === 0 && length === 0) return checkEnd(filled, position, endsWithMarker, options);
        filled += count;
        isMoreAtHand = filled === wanted;
      }
    }
  } finally {
    if (memory !== undefined) blockBatchBuffers.give(memory);
    reader.cancel?.();
  }
}

function measureBlocks(bytes: Buffer, lastStart: number, limit: number): { length: number; size: number } {
  let length = 0;
  let size = 0;
  while (length <= lastStart && size < limit) {
    const end = length + blockSize(bytes, length);
    if (end <= length || end > bytes.length || contentSize(bytes, end) > MAX_BLOCK_SIZE) break;
    size += contentSize(bytes, end);
    length = end;
  }
  return { length, size };
}

function checkIncomplete(bytes: Buffer, position: number): void {
  const size = blockSize(bytes, 0);
  if (size === INCOMPLETE || size > bytes.length) return;
  const reason = size === NOT_BGZF ? 'no BGZF block begins here' : 'a BGZF block claims to hold more than 64 kB';
  throw new DataError(`corrupt: ${reason}. Get a fresh copy of the file`, { place: `byte ${position}` });
}

function checkEnd(leftOver: number, position: number, endsWithMarker: boolean, options: BgzfBlockBatchOptions): void {
  if (leftOver > 0) {
    const reason = `truncated: the data ends inside the BGZF block that begins at byte ${position}`;
    throw new DataError(`${reason}. Copy or make the file again`, { place: `byte ${position + leftOver}` });
  }
  if (!endsWithMarker) options.onMissingMarker?.(position);
}
