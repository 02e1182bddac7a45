import { DataError, quote } from '../errors.js';
import type { GenomicRecord } from '../record.js';
import { decodeText, encodeText } from '../text.js';

/** A line of any text, without its line end. It has no position. */
export class Line implements GenomicRecord {
  /** @internal */
  constructor(
    readonly bytes: Buffer,
    readonly offset: number,
    readonly limit: number,
  ) {}

  static create(text: string): Line {
    if (text.includes('\n')) throw new DataError(`${quote(text)} is more than one line`);
    const bytes = encodeText(text);
    return new Line(bytes, 0, bytes.length);
  }

  get kind(): 'line' {
    return 'line';
  }

  get contig(): undefined {
    return undefined;
  }

  get start(): undefined {
    return undefined;
  }

  get end(): undefined {
    return undefined;
  }

  get text(): string {
    return decodeText(this.bytes, this.offset, this.limit);
  }

  detach(): Line {
    return new Line(Buffer.from(this.bytes.subarray(this.offset, this.limit)), 0, this.limit - this.offset);
  }
}
