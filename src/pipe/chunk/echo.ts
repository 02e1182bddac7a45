import { deflateBackend } from '../../io/bgzf/backend.js';
import { asBuffer } from '../../io/threads/shared-memory.js';

class Fingerprint {
  size = 0;
  sum = 0;

  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    this.sum = deflateBackend().crc32(asBuffer(bytes), this.sum);
  }
}

/** Notes the bytes that a tool is fed and those that it writes, to tell whether they are the same. */
export class Echo {
  private readonly fed = new Fingerprint();
  private readonly written = new Fingerprint();
  private isWhole = false;

  async *listen(feed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const bytes of feed) {
      this.fed.add(bytes);
      yield bytes;
    }
    this.isWhole = true;
  }

  hear(output: Uint8Array): void {
    this.written.add(output);
  }

  get isExact(): boolean {
    return this.isWhole && this.written.size === this.fed.size && this.written.sum === this.fed.sum;
  }
}
