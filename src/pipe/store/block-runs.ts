import { blockSize, contentSize } from '../../io/bgzf/block.js';
import { inflateBlocks } from '../../io/bgzf/inflate.js';
import { readBgzfBlockBatches } from '../../io/bgzf/read-block-batches.js';
import { releaseBlockBatch } from '../../io/block-batch.js';
import { openFileSource } from '../../io/file-source.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { DataError, locate } from '../../model/errors.js';
import type { FileSlice } from '../spec/file-slice.js';

/** Whole blocks as the file has them, or the wanted bytes of a block at an edge. It lasts until the next one. */
export interface BlockRun {
  readonly bytes: Buffer;
  readonly isBlocks: boolean;
  /** Once inflated. */
  readonly size: number;
}

/** Only the blocks at the edges of ranges are inflated. */
export async function* readBlockRuns({ parts }: Pick<FileSlice, 'parts'>): AsyncGenerator<BlockRun> {
  for (const part of parts) {
    const source = await openFileSource(part.file);
    const picker = new BlockPicker(part.ranges);
    try {
      for await (const blockBatch of readBgzfBlockBatches(source.reader(part.position), { position: part.position })) {
        yield* picker.pick(asBuffer(blockBatch.bytes), blockBatch.position);
        releaseBlockBatch(blockBatch);
        if (picker.isDone) break;
      }
      if (!picker.isDone) throw new DataError('is shorter than when it was first read');
    } catch (error) {
      throw locate(error, { file: part.file });
    } finally {
      source.close();
    }
  }
}

class BlockPicker {
  private next = 0;
  private offset = 0;

  constructor(private readonly ranges: readonly number[]) {}

  get isDone(): boolean {
    return this.next === this.ranges.length;
  }

  *pick(blocks: Buffer, position: number): Generator<BlockRun> {
    const { ranges } = this;
    let at = 0;
    let [runStart, runSize] = [0, 0];
    while (at < blocks.length && !this.isDone) {
      const end = at + blockSize(blocks, at);
      const size = contentSize(blocks, end);
      if (size > 0 && ranges[this.next] <= this.offset && ranges[this.next + 1] >= this.offset + size) {
        runSize += size;
        if (ranges[this.next + 1] === this.offset + size) this.next += 2;
      } else {
        if (runSize > 0) yield { bytes: blocks.subarray(runStart, at), isBlocks: true, size: runSize };
        [runStart, runSize] = [end, 0];
        if (size > 0 && ranges[this.next] < this.offset + size) {
          yield this.pickEdge(blocks.subarray(at, end), size, position + at);
        }
      }
      this.offset += size;
      at = end;
    }
    if (runSize > 0) yield { bytes: blocks.subarray(runStart, at), isBlocks: true, size: runSize };
  }

  private pickEdge(block: Buffer, size: number, position: number): BlockRun {
    const { ranges, offset } = this;
    const content = Buffer.allocUnsafe(size);
    inflateBlocks(block, content, position);
    const wanted = new ByteWriter(size);
    for (; !this.isDone && ranges[this.next] < offset + size; this.next += 2) {
      wanted.copy(content, Math.max(0, ranges[this.next] - offset), Math.min(size, ranges[this.next + 1] - offset));
      if (ranges[this.next + 1] > offset + size) break;
    }
    return { bytes: wanted.written(), isBlocks: false, size: wanted.length };
  }
}
