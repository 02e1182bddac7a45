import { ByteWriter } from '../model/byte-writer.js';
import { EncodedBatch } from '../model/encoded-batch.js';
import type { Batch, GenomicRecord, Header } from '../model/record.js';

const BATCH_SIZE = 512 * 1024;
const SLACK = 4096;

/** Gathers lines of text into batches of an even size. */
export class LineBuffer<R extends GenomicRecord> {
  private current = new ByteWriter(BATCH_SIZE + SLACK);
  private lent: EncodedBatch<R> | undefined;

  constructor(
    private readonly header: Header<R>,
    private readonly options: { readonly lendsMemory?: boolean } = {},
  ) {}

  get writer(): ByteWriter {
    if (this.lent === undefined) return this.current;
    if (this.options.lendsMemory && !this.lent.isViewed) this.current.clear();
    else this.current = new ByteWriter(BATCH_SIZE + SLACK);
    this.lent = undefined;
    return this.current;
  }

  get isFull(): boolean {
    return this.writer.length >= BATCH_SIZE;
  }

  /** Makes room for lines of at most `lineSize` bytes, and returns the offset past which no more should begin. */
  open(lineSize: number): number {
    this.writer.reserve(Math.max(0, BATCH_SIZE - this.writer.length) + lineSize);
    return BATCH_SIZE;
  }

  take(): Batch<R> {
    const { writer } = this;
    if (writer.length < SLACK) {
      const batch = new EncodedBatch(this.header, Buffer.from(writer.written()));
      writer.clear();
      return batch;
    }
    this.lent = new EncodedBatch(this.header, writer.written());
    return this.lent;
  }
}
