/** Whether the gzip member from `start` to `end` gives exactly `size` bytes at `at`, with the right CRC. */
export type Inflater = (start: number, end: number, at: number, size: number) => boolean;

export interface DeflateBackend {
  readonly name: 'libdeflate' | 'zlib';
  inflater(source: Buffer, target: Buffer): Inflater;
  /** Writes a raw deflate stream and returns its size, or 0 if it doesn't fit. */
  deflate(content: Buffer, target: Buffer, level: number): number;
  crc32(content: Buffer, soFar?: number): number;
}
