const MOST_KEPT = 64;
const LARGEST_KEPT = 32 * 1024 * 1024;

/** Buffers that threads share. They are used again and again, since fresh memory costs a page fault every 4 kB. */
export class SharedBuffers {
  private readonly free: SharedArrayBuffer[] = [];

  constructor(private readonly size: number) {}

  /** At least `size` bytes, of any content. */
  take(): Buffer {
    return Buffer.from(this.free.pop() ?? new SharedArrayBuffer(this.size));
  }

  /** Takes back the whole memory behind a view. No thread may be using it still. */
  give({ buffer }: ArrayBufferView): void {
    const fits = buffer.byteLength >= this.size && buffer.byteLength <= LARGEST_KEPT;
    if (buffer instanceof SharedArrayBuffer && fits && this.free.length < MOST_KEPT) this.free.push(buffer);
  }
}

/** For what jobs write. Pages that are never touched cost nothing, so they are large enough that few have to grow. */
export const outputBuffers: SharedBuffers = new SharedBuffers(4 * 1024 * 1024);

/** A `Buffer` arrives in another thread as a plain `Uint8Array`. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
