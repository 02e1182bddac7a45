import type { BlockBatch } from '../../io/block-batch.js';
import { NO_BYTES, ownCopy, splitBuffer } from '../../io/small-buffers.js';
import { unpackBlockBatches } from '../../io/unpack-block-batches.js';
import type { GenomicRecord } from '../../model/record.js';
import { FrameReader } from './frame-reader.js';
import type { Body, FramedInput } from './open-input.js';

/** Follows one pass over a body: its frames, its progress, and the place to name in an error. */
export class BodyReader {
  readonly frames: FrameReader<GenomicRecord>;
  private position = 0;

  constructor(
    private readonly input: FramedInput,
    private readonly body: Body,
  ) {
    const { formatter, header, context, skipped } = input;
    const { countBefore } = body;
    const describe = (count: number): string =>
      countBefore === undefined ? `near byte ${this.position}` : `${formatter.unit} ${countBefore + count}`;
    this.frames = new FrameReader(formatter.createDecoder(header, context), skipped, describe);
  }

  /** Call before a block batch's bytes are pushed. */
  reach(blockBatch: BlockBatch): void {
    const { options, source, compression } = this.input;
    options.signal?.throwIfAborted();
    this.position = blockBatch.position;
    const totalBytes = compression === 'gzip' ? undefined : source.size;
    options.onProgress?.({ bytes: blockBatch.position + blockBatch.bytes.length, totalBytes });
  }

  /** The last records. */
  end(): GenomicRecord[] {
    const records = this.frames.end();
    if (this.body.countBefore !== undefined) this.frames.decoder.finish?.();
    return records;
  }

  /** All records in order, inflated on threads and decoded on this one. */
  async *decode(): AsyncGenerator<GenomicRecord[]> {
    const { threads, options } = this.input;
    for (const part of splitBuffer(this.body.first, options.readSize)) yield this.pushCopy(part);
    for await (const [blockBatch, bytes] of unpackBlockBatches(this.body.blockBatches, threads)) {
      this.reach(blockBatch);
      for (const part of splitBuffer(bytes, options.readSize)) yield this.pushCopy(part);
    }
    yield this.end();
  }

  /** One copy also joins the bytes to the start of a record that came before them, unless that is long. */
  private pushCopy(bytes: Buffer): GenomicRecord[] {
    const { frames } = this;
    if (frames.carriedSize > bytes.length) return frames.push(ownCopy(bytes));
    const joined = ownCopy(bytes, frames.carry);
    frames.carry = NO_BYTES;
    return frames.push(joined);
  }
}
