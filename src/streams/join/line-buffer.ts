import { ByteWriter } from '../../model/byte-writer.js';
import { EncodedBatch } from '../../model/encoded-batch.js';
import type { Batch, Header } from '../../model/record.js';

const BATCH_SIZE = 256 * 1024;

/** Gathers lines of text into batches. */
export class LineBuffer {
  readonly output = new ByteWriter(2 * BATCH_SIZE);

  constructor(private readonly header: Header) {}

  get isFull(): boolean {
    return this.output.length >= BATCH_SIZE;
  }

  take(): Batch {
    const batch = new EncodedBatch(this.header, Buffer.from(this.output.written()));
    this.output.clear();
    return batch;
  }
}
