import type { BlockBatch } from '../../../io/block-batch.js';
import { readRanges } from '../../../io/indexes/read-ranges.js';
import { type VirtualOffset, virtualOffset } from '../../../io/indexes/virtual-offset.js';
import type { FramedInput } from '../../../streams/reading/open-input.js';
import { RecordReader } from '../../../streams/reading/record-reader.js';

// Reading any of these leaves the file open.

const STEP_BYTES = 384 * 1024;

export function readWhole(input: FramedInput): RecordReader {
  return toReader(input, undefined);
}

export function readBetween(input: FramedInput, start: VirtualOffset, end: VirtualOffset): RecordReader {
  return toReader(input, readRanges(input.source, [{ start, end }]));
}

/** For a reader that wants only a little: it goes in small steps, and nothing is read ahead on threads. */
export function readFrom(input: FramedInput, start: VirtualOffset): RecordReader {
  const end = virtualOffset(input.source.size ?? 0);
  return toReader({ ...input, threads: 1 }, readRanges(input.source, [{ start, end }], STEP_BYTES));
}

function toReader(input: FramedInput, blockBatches: AsyncGenerator<BlockBatch> | undefined): RecordReader {
  const body = blockBatches && { first: Buffer.alloc(0), blockBatches, countBefore: undefined };
  return new RecordReader({
    open: async () => ({ input: { ...input, close: () => {} }, selection: { steps: [], body } }),
  });
}
