import { copyBytes } from '../model/byte-writer.js';
import type { ByteReader } from './byte-source.js';

/** Passes bytes from one writer to one reader. A write waits until its bytes are taken, so nothing is held. */
export class ByteChannel implements ByteReader {
  private pending: Uint8Array = new Uint8Array(0);
  private hasEnded = false;
  private wakers: (() => void)[] = [];

  async write(bytes: Uint8Array): Promise<void> {
    this.pending = bytes;
    while (this.pending.length > 0 && !this.hasEnded) await this.takeTurns();
  }

  async read(target: Buffer): Promise<number> {
    while (this.pending.length === 0 && !this.hasEnded) await this.takeTurns();
    if (this.hasEnded) return 0;
    const count = Math.min(target.length, this.pending.length);
    copyBytes(this.pending, 0, count, target, 0);
    this.pending = this.pending.subarray(count);
    if (this.pending.length === 0) this.wake();
    return count;
  }

  /** Either side may end it. The reader then gets no more, and what is written is dropped. */
  end(): void {
    this.hasEnded = true;
    this.wake();
  }

  private takeTurns(): Promise<void> {
    this.wake();
    return new Promise((resolve) => this.wakers.push(resolve));
  }

  private wake(): void {
    for (const waker of this.wakers.splice(0)) waker();
  }
}
