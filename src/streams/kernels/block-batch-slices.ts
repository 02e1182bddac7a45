import { BlockInflater } from '../../io/bgzf/inflate.js';
import type { BlockBatch } from '../../io/block-batch.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import type { Arena } from './arena.js';

/**
 * Hands the wanted bytes of a block batch to `use`, about `sliceSize` at a time and all in the same memory. What `use` returns is
 * the end of them that it has left, which then comes again in front of the next. Returns what was left last.
 */
export function useInSlices(
  blockBatch: BlockBatch,
  sliceSize: number,
  arena: Arena,
  use: (bytes: Buffer) => Buffer,
): Buffer {
  if (!blockBatch.isCompressed) return use(asBuffer(blockBatch.bytes).subarray(blockBatch.start, blockBatch.end));
  const memory = arena.allocate(blockBatch.size);
  const inflater = new BlockInflater(asBuffer(blockBatch.bytes), memory, blockBatch.position);
  for (let passed = 0, kept = 0; ; ) {
    const size = inflater.inflate(kept, sliceSize);
    const start = Math.max(0, blockBatch.start - passed);
    const left = use(memory.subarray(start, kept + Math.min(size, Math.max(0, blockBatch.end - passed))));
    if (inflater.isDone) return left;
    passed += size;
    kept = left.copy(memory);
  }
}
