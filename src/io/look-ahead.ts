import { type BlockBatch, readPlainBlockBatches, releaseBlockBatch, unpackBlockBatch } from './block-batch.js';
import { ownCopy, splitBuffer } from './small-buffers.js';
import { streamReader } from './stream-source.js';
import { findTranscoder, showsEncoding } from './text-encoding.js';
import { unpackBlockBatches } from './unpack-block-batches.js';

/** Memory that is never touched costs nothing, and each step leaves a copy behind. */
const GROWTH = 4;

/** The first bytes of an input, unpacked for a probe and a header to look at, and the block batches that follow them. */
export class LookAhead {
  head: Buffer = Buffer.alloc(0);
  atEnd = false;
  /** Whether offsets in the bytes no longer match those in the file. */
  isTranscoded = false;
  private memory: Buffer = this.head;

  private constructor(public rest: AsyncGenerator<BlockBatch>) {}

  static async open(blockBatches: AsyncGenerator<BlockBatch>, name: string): Promise<LookAhead> {
    const input = new LookAhead(blockBatches);
    while (!showsEncoding(input.head) && !input.atEnd) await input.extend();
    const transcode = findTranscoder(input.head);
    if (transcode === undefined) return input;
    const converted = async function* (): AsyncGenerator<Buffer> {
      for await (const chunk of input.chunks(1)) yield transcode(chunk);
      yield transcode(undefined);
    };
    const text = new LookAhead(readPlainBlockBatches(streamReader(converted(), name)));
    text.isTranscoded = true;
    await text.extend();
    return text;
  }

  /** Makes `head` longer, or sets `atEnd`. A long head doubles, so that parsing it again and again stays linear. */
  async extend(): Promise<void> {
    const wanted = this.head.length > 1024 * 1024 ? this.head.length : 1;
    for (let added = 0; added < wanted && !this.atEnd; ) {
      const next = await this.rest.next();
      if (next.done) {
        this.atEnd = true;
      } else {
        this.append(next.value);
        added += next.value.size;
        releaseBlockBatch(next.value);
      }
    }
  }

  /** All the bytes from `start` on. */
  async *chunks(threads: number, start = 0): AsyncGenerator<Buffer> {
    if (this.head.length > start) yield this.head.subarray(start);
    for await (const [, bytes] of unpackBlockBatches(this.rest, threads))
      for (const part of splitBuffer(bytes)) yield ownCopy(part);
  }

  private append(blockBatch: BlockBatch): void {
    const { head } = this;
    const length = head.length + blockBatch.size;
    if (length > this.memory.length) {
      this.memory = Buffer.allocUnsafeSlow(Math.max(length, GROWTH * head.length));
      head.copy(this.memory);
    }
    unpackBlockBatch(blockBatch, this.memory.subarray(head.length, length));
    this.head = this.memory.subarray(0, length);
  }
}
