import { ByteWriter } from '../../../model/byte-writer.js';
import { EncodedBatch } from '../../../model/encoded-batch.js';
import type { Batch, GenomicRecord, Header } from '../../../model/record.js';
import type { TextOptions } from '../../../streams/loci/options.js';

const BATCH_SIZE = 512 * 1024;
const SLACK = 96 * 1024;

/** Gathers lines of text into batches of an even size. */
export class LineBuffer<R extends GenomicRecord> {
  private current = new ByteWriter(BATCH_SIZE + SLACK);
  private lent: EncodedBatch<R> | undefined;

  constructor(
    private readonly header: Header<R>,
    private readonly options: TextOptions,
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

  take(): Batch<R> {
    this.lent = new EncodedBatch(this.header, this.writer.written());
    return this.lent;
  }
}
