import { BlockInflater } from '../../io/bgzf/inflate.js';
import type { Piece } from '../../io/piece.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import type { Arena } from './arena.js';

/**
 * Hands the wanted bytes of a piece to `use`, about `sliceSize` at a time and all in the same memory. What `use` returns is
 * the end of them that it has left, which then comes again in front of the next. Returns what was left last.
 */
export function useInSlices(piece: Piece, sliceSize: number, arena: Arena, use: (bytes: Buffer) => Buffer): Buffer {
  if (!piece.isCompressed) return use(asBuffer(piece.bytes).subarray(piece.start, piece.end));
  const memory = arena.allocate(piece.size);
  const inflater = new BlockInflater(asBuffer(piece.bytes), memory, piece.position);
  for (let passed = 0, kept = 0; ; ) {
    const size = inflater.inflate(kept, sliceSize);
    const start = Math.max(0, piece.start - passed);
    const left = use(memory.subarray(start, kept + Math.min(size, Math.max(0, piece.end - passed))));
    if (inflater.isDone) return left;
    passed += size;
    kept = left.copy(memory);
  }
}
