import { ByteWriter } from '../../model/byte-writer.js';
import { EncodedBatch } from '../../model/encoded-batch.js';
import type { GenomicRecord, Header } from '../../model/record.js';

const BATCH_SIZE = 256 * 1024;

/** Gathers lines of text into batches. */
export class LineBuffer {
  output = new ByteWriter(2 * BATCH_SIZE);

  /** With `lendsMemory`, a batch whose records nobody asked for is overwritten by the next. */
  constructor(
    private readonly header: Header,
    private readonly lendsMemory = false,
  ) {}

  get isFull(): boolean {
    return this.output.length >= BATCH_SIZE;
  }

  /** For `yield*`. It may replace `output`. */
  *flush(): Generator<EncodedBatch<GenomicRecord>> {
    const written = this.output.written();
    const batch = new EncodedBatch(this.header, this.lendsMemory ? written : Buffer.from(written));
    yield batch;
    if (this.lendsMemory && batch.isViewed) this.output = new ByteWriter(2 * BATCH_SIZE);
    else this.output.clear();
  }
}
