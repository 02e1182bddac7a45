import { closeSync, openSync, writeSync } from 'node:fs';
import { toIoError } from '../../io/system-errors.js';

const HEAD_SIZE = 15_000_000;
const END_SIZE = 1_000_000;

/** Writes a stream of any length to a file as it comes. Past 16 MB the middle is left out, since a cause is at either end. */
export class StderrFile {
  private readonly descriptor: number;
  private size = 0;
  /** The latest of what came after the head. */
  private end: Buffer[] = [];
  private endSize = 0;

  constructor(private readonly path: string) {
    this.descriptor = this.onFile(() => openSync(path, 'w'));
  }

  add(bytes: Buffer): void {
    const room = Math.max(0, HEAD_SIZE - this.size);
    this.size += bytes.length;
    this.write(bytes.subarray(0, room));
    if (bytes.length <= room) return;
    this.end.push(Buffer.from(bytes.subarray(room)));
    this.endSize += bytes.length - room;
    if (this.endSize < 2 * END_SIZE) return;
    this.end = [this.joinEnd()];
    this.endSize = END_SIZE;
  }

  close(): void {
    try {
      const omitted = this.size - HEAD_SIZE - END_SIZE;
      if (omitted > 0) this.write(Buffer.from(`\n[lociflow: ${omitted} bytes are left out here]\n`));
      this.write(this.joinEnd());
    } finally {
      this.onFile(() => closeSync(this.descriptor));
    }
  }

  private joinEnd(): Buffer {
    return Buffer.concat(this.end).subarray(-END_SIZE);
  }

  private write(bytes: Buffer): void {
    for (let done = 0; done < bytes.length; ) done += this.onFile(() => writeSync(this.descriptor, bytes, done));
  }

  private onFile<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      throw toIoError(this.path, error);
    }
  }
}
