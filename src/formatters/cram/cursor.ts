import { viewOf } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';

export function corrupt(reason: string): DataError {
  return new DataError(`corrupt: ${reason}. Get a fresh copy of the file`);
}

/** Reads CRAM's numbers (CRAM specification, section 2.3), and never past the end. */
export class Cursor {
  /** Only the codecs of @gmod/cram read bits. They share these cursors, and gave the positions their names. */
  bitPosition: 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 = 7;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    public bytePosition = 0,
  ) {
    // Loops stay fast if they never meet a `Buffer` as well.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = viewOf(bytes);
  }

  /** Returns where the skipped bytes begin. */
  skip(size: number): number {
    const start = this.bytePosition;
    if (size < 0 || start + size > this.bytes.length) throw corrupt('a block ends before its content does');
    this.bytePosition = start + size;
    return start;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  uint32(): number {
    return (this.byte() | (this.byte() << 8) | (this.byte() << 16) | (this.byte() << 24)) >>> 0;
  }

  itf8(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.longItf8(first);
  }

  private longItf8(first: number): number {
    if (first < 0xc0) return ((first & 0x3f) << 8) | this.byte();
    if (first < 0xe0) return ((first & 0x1f) << 16) | (this.byte() << 8) | this.byte();
    const high = ((first & 0x0f) << 24) | (this.byte() << 16) | (this.byte() << 8) | this.byte();
    return first < 0xf0 ? high : (high << 4) | (this.byte() & 0x0f);
  }

  ltf8(): number {
    const first = this.byte();
    const extra = Math.clz32(~first & 0xff) - 24;
    let value = first & (0xff >> extra);
    for (let index = 0; index < extra; index++) value = value * 256 + this.byte();
    return value;
  }

  itf8Array(): number[] {
    const values: number[] = [];
    for (let left = this.itf8(); left > 0; left--) values.push(this.itf8());
    return values;
  }
}
