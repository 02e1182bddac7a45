import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import { toIoError } from '../../io/system-errors.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { IoError } from '../../model/errors.js';

const SMALL = 32 * 1024;
const MOST_IN_MEMORY = 16 * 1024 * 1024;
// So that words can be read where they lie.
const ALIGNMENT = 4;

/** Bytes that are put by for later: the first in memory, and the rest in a temporary file. */
export class Spool {
  private size = 0;
  private readonly memory = new ByteWriter(Buffer.allocUnsafeSlow(0));
  private file: { folder: TemporaryFolder; descriptor: number } | undefined;

  /** Returns their offset. */
  append(bytes: Uint8Array): number {
    const offset = this.size;
    this.size += Math.ceil(bytes.length / ALIGNMENT) * ALIGNMENT;
    if (this.size <= MOST_IN_MEMORY) {
      // Growing in two steps spares copies, and pages that are never written cost nothing.
      this.memory.reserve((this.size <= SMALL ? SMALL : MOST_IN_MEMORY) - offset);
      this.memory.copy(bytes);
      this.memory.length = this.size;
    } else {
      this.transfer(writeSync, bytes, offset);
    }
    return offset;
  }

  /** Bytes from within one `append`. They are in `scratch`, unless they were in memory. */
  read(offset: number, size: number, scratch: (size: number) => Buffer): Buffer {
    if (offset < this.memory.length) return this.memory.bytes.subarray(offset, offset + size);
    const target = scratch(size);
    this.transfer(readSync, target, offset);
    return target;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file.descriptor);
    this.file?.folder.remove();
    this.file = undefined;
  }

  private transfer(
    move: (descriptor: number, bytes: Uint8Array, from: number, size: number, position: number) => number,
    bytes: Uint8Array,
    offset: number,
  ): void {
    if (bytes.length === 0) return;
    const folder = this.file?.folder ?? createTemporaryFolder();
    try {
      this.file ??= { folder, descriptor: openSync(join(folder.path, 'spans'), 'w+') };
      for (let done = 0; done < bytes.length; ) {
        const moved = move(this.file.descriptor, bytes, done, bytes.length - done, offset - this.memory.length + done);
        if (moved === 0) throw new IoError(folder.path, 'a temporary file was cut short');
        done += moved;
      }
    } catch (error) {
      if (this.file === undefined) folder.remove();
      throw toIoError(folder.path, error);
    }
  }
}

/** Memory that each call hands out again. */
export function createScratch(): (size: number) => Buffer {
  let memory = Buffer.allocUnsafeSlow(0);
  return (size) => {
    if (memory.length < size) memory = Buffer.allocUnsafeSlow(2 * size);
    return memory.subarray(0, size);
  };
}
