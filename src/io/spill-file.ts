import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { ByteWriter } from '../model/byte-writer.js';
import { IoError, locate } from '../model/errors.js';
import { spillCodec } from './spill-codec.js';
import { systemCode, toIoError } from './system-errors.js';

// A temporary file of compressed blocks. Each follows two sizes, stored and unpacked, and two zeros end the file.
const SIZES = 8;
const WRITE_SIZE = 256 * 1024;

/** A thread writes one file at a time. */
const output = new ByteWriter();

/** The folder's owner makes the file, since another thread could make it just as the folder is being removed. */
export function createSpillFile(path: string): void {
  try {
    writeFileSync(path, '');
  } catch (error) {
    throw toIoError(path, error);
  }
}

/** It blocks its thread. Each block is used before the next is asked for. */
export function writeSpillFile(path: string, blocks: Iterable<Buffer>): void {
  const codec = spillCodec();
  output.clear();
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r+');
    for (const block of blocks) {
      const start = output.length;
      output.int32(0);
      output.int32(block.length);
      codec.compress(block, output);
      output.view.setUint32(start, output.length - start - SIZES, true);
      if (output.length < WRITE_SIZE) continue;
      writeFileSync(descriptor, output.written());
      output.clear();
    }
    output.copy(Buffer.alloc(SIZES));
    writeFileSync(descriptor, output.written());
  } catch (error) {
    if (!/^(?:ENOSPC|EDQUOT)$/.test(systemCode(error) ?? '')) throw toIoError(path, error);
    throw new IoError(path, 'no space is left for temporary files. Name another folder with --tmp-dir', {
      cause: error,
    });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export class SpillReader {
  private descriptor: number | undefined;
  /** A block, and the sizes of the next one. */
  private stored = Buffer.alloc(0);
  private sizesAt = 0;
  private memory = Buffer.alloc(0);

  constructor(private readonly path: string) {}

  /** The next block, which lasts until the one after it. */
  next(): Buffer | undefined {
    try {
      if (this.stored.length === 0) {
        this.descriptor = openSync(this.path, 'r');
        this.fill(0);
      }
      const storedSize = this.stored.readUInt32LE(this.sizesAt);
      if (storedSize === 0) return undefined;
      const size = this.stored.readUInt32LE(this.sizesAt + 4);
      if (this.memory.length < size) this.memory = Buffer.allocUnsafeSlow(size + (size >> 4));
      const block = this.memory.subarray(0, size);
      this.fill(storedSize);
      spillCodec().decompress(this.stored.subarray(0, storedSize), block);
      return block;
    } catch (error) {
      throw locate(toIoError(this.path, error), { file: this.path });
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private fill(storedSize: number): void {
    const size = storedSize + SIZES;
    if (this.stored.length < size) this.stored = Buffer.allocUnsafeSlow(size + (size >> 2));
    for (let filled = 0; filled < size; ) {
      const count = readSync(this.descriptor ?? -1, this.stored, filled, size - filled, null);
      if (count === 0) throw new IoError(this.path, 'a temporary file was cut short after it was written');
      filled += count;
    }
    this.sizesAt = storedSize;
  }
}
