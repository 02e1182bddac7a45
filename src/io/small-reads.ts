import type { ByteReader, ByteSource } from './byte-source.js';

/** The same source, giving at most `size` bytes at a time, so that its block batches and their batches stay small. */
export function withSmallReads(source: ByteSource, size: number | undefined): ByteSource {
  if (size === undefined) return source;
  function reader(start?: number, end?: number): ByteReader {
    const inner = source.reader(start, end);
    return { read: (target) => inner.read(target.subarray(0, size)), cancel: () => inner.cancel?.() };
  }
  return { ...source, reader };
}
