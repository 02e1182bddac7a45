import { statSync } from 'node:fs';
import { deflateBackend } from '../../io/bgzf/backend.js';
import { openFileSource } from '../../io/file-source.js';
import { readPlainPieces, releasePiece } from '../../io/piece.js';
import { asBuffer } from '../../io/threads/shared-memory.js';

/** Notes the bytes that a tool is fed, to tell whether it wrote just those back. */
export class Echo {
  private size = 0;
  private sum = 0;
  private isWhole = false;

  async *listen(feed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const bytes of feed) {
      this.add(bytes);
      yield bytes;
    }
    this.isWhole = true;
  }

  async isIn(path: string): Promise<boolean> {
    if (!this.isWhole || statSync(path).size !== this.size) return false;
    const written = new Echo();
    const source = await openFileSource(path);
    try {
      for await (const piece of readPlainPieces(source.reader())) {
        written.add(piece.bytes);
        releasePiece(piece);
      }
    } finally {
      source.close();
    }
    return written.sum === this.sum;
  }

  private add(bytes: Uint8Array): void {
    this.size += bytes.length;
    this.sum = deflateBackend().crc32(asBuffer(bytes), this.sum);
  }
}
