import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../io/cleanup.js';
import {
  closeScratchFile,
  createScratchFile,
  readScratch,
  type ScratchFile,
  writeScratch,
} from '../../io/scratch-file.js';
import { ByteWriter } from '../../model/byte-writer.js';

const SMALL = 32 * 1024;
const MOST_IN_MEMORY = 16 * 1024 * 1024;
// So that words can be read where they lie.
const ALIGNMENT = 4;

/** Bytes that are kept for later: the first in memory, and the rest in a temporary file. */
export class Spool {
  private size = 0;
  private readonly memory = new ByteWriter(Buffer.allocUnsafeSlow(0));
  private folder: TemporaryFolder | undefined;
  private file: ScratchFile | undefined;

  /** Returns their offset. */
  append(bytes: Uint8Array): number {
    const offset = this.size;
    this.size += Math.ceil(bytes.length / ALIGNMENT) * ALIGNMENT;
    if (this.size <= MOST_IN_MEMORY) {
      // Growing in two steps spares copies, and pages that are never written cost nothing.
      this.memory.reserve((this.size <= SMALL ? SMALL : MOST_IN_MEMORY) - offset);
      this.memory.copy(bytes);
      this.memory.length = this.size;
    } else if (bytes.length > 0) {
      writeScratch(this.openFile(), bytes, offset - this.memory.length);
    }
    return offset;
  }

  /** Bytes from within one `append`. They are in `scratch`, unless they were in memory. */
  read(offset: number, size: number, scratch: (size: number) => Buffer): Buffer {
    if (offset < this.memory.length) return this.memory.bytes.subarray(offset, offset + size);
    const target = scratch(size);
    if (size > 0) readScratch(this.openFile(), target, offset - this.memory.length);
    return target;
  }

  close(): void {
    closeScratchFile(this.file);
    this.folder?.remove();
    this.file = this.folder = undefined;
  }

  private openFile(): ScratchFile {
    this.folder ??= createTemporaryFolder();
    this.file ??= createScratchFile(join(this.folder.path, 'spans'));
    return this.file;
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
