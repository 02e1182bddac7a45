import { readRanges } from '../../io/indexes/read-ranges.js';
import { type VirtualOffset, virtualOffset } from '../../io/indexes/virtual-offset.js';
import type { FramedInput } from '../../streams/reading/open-input.js';
import { RecordReader } from '../../streams/reading/record-reader.js';

/** The records of an open file between two offsets, or all of them. Reading them leaves the file open. */
export function readBetween(input: FramedInput, start?: VirtualOffset, end?: VirtualOffset): RecordReader {
  const range = start === undefined ? undefined : { start, end: end ?? virtualOffset(input.source.size ?? 0) };
  const body = range && { first: Buffer.alloc(0), pieces: readRanges(input.source, [range]), countBefore: undefined };
  return new RecordReader({
    open: async () => ({ input: { ...input, close: () => {} }, selection: { steps: [], body } }),
  });
}
