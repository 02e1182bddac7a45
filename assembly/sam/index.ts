// SAM text to BAM records and back, in AssemblyScript. Loops work on 16 bytes at once, and may read and write
// up to 32 bytes past their data: the caller leaves that much room.
export { forgetContigs, formatRecord, formatRecords } from './format-record';
export { lineCount, parseLines } from './parse-lines';

/** Where the caller's data may begin. */
export function heapBase(): usize {
  return (__heap_base + 15) & ~15;
}
