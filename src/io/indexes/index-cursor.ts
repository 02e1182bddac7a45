import { DataError } from '../../model/errors.js';

export function corruptIndex(reason: string): DataError {
  return new DataError(`corrupt index: ${reason}. Make it again with \`lociflow index\``);
}

/** Reads an index's little-endian fields in turn, and never past its end. */
export class IndexCursor {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Returns where the skipped bytes begin. */
  skip(size: number): number {
    if (size > this.left) throw corruptIndex('it ends early').at({ place: `byte ${this.bytes.length}` });
    this.at += size;
    return this.at - size;
  }

  uint32(): number {
    return this.bytes.readUInt32LE(this.skip(4));
  }

  uint64(): bigint {
    return this.bytes.readBigUInt64LE(this.skip(8));
  }

  take(size: number): Buffer {
    return this.bytes.subarray(this.skip(size), this.at);
  }
}
