import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import { toIoError } from '../../io/system-errors.js';
import { copyBytes } from '../../model/byte-writer.js';
import { IoError } from '../../model/errors.js';

const MOST_IN_MEMORY = 16 * 1024 * 1024;
// So that words can be read where they lie.
const ALIGNMENT = 4;

/** Bytes that are put by for later: the first in memory, and the rest in a temporary file. */
export class Spool {
  private size = 0;
  /** Pages that are never written cost nothing. */
  private memory: Buffer | undefined;
  private memorySize = 0;
  private file: { folder: TemporaryFolder; descriptor: number } | undefined;

  /** Returns their offset. */
  append(bytes: Uint8Array): number {
    const offset = this.size;
    this.size += Math.ceil(bytes.length / ALIGNMENT) * ALIGNMENT;
    if (this.size <= MOST_IN_MEMORY) {
      this.memory ??= Buffer.allocUnsafeSlow(MOST_IN_MEMORY);
      copyBytes(bytes, 0, bytes.length, this.memory, offset);
      this.memorySize = this.size;
    } else {
      this.transfer(writeSync, bytes, offset);
    }
    return offset;
  }

  /** Bytes from within one `append`. They are in `scratch`, unless they were in memory. */
  read(offset: number, size: number, scratch: (size: number) => Buffer): Buffer {
    if (this.memory !== undefined && offset < this.memorySize) return this.memory.subarray(offset, offset + size);
    const target = scratch(size);
    this.transfer(readSync, target, offset);
    return target;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file.descriptor);
    this.file?.folder.remove();
    this.file = undefined;
    this.memory = undefined;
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
        const moved = move(this.file.descriptor, bytes, done, bytes.length - done, offset - this.memorySize + done);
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
