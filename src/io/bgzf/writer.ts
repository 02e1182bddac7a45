import { ByteWriter } from '../../model/byte-writer.js';
import type { ByteSink } from '../byte-sink.js';
import { type Job, Session } from '../threads/session.js';
import { asBuffer, SharedBuffers } from '../threads/shared-memory.js';
import { defineTask } from '../threads/task.js';
import { END_MARKER } from './block.js';
import { BlockCuts, compressBlocks } from './compress.js';

interface CompressJob {
  readonly content: Uint8Array;
  readonly ends: number[];
  readonly memory: Uint8Array;
}

const compressTask = defineTask(import.meta.url, 'compress', (level: number) => (job: CompressJob): Uint8Array => {
  const output = new ByteWriter(asBuffer(job.memory));
  compressBlocks(asBuffer(job.content), level, output, job.ends);
  return output.written();
});

const BLOCKS_PER_JOB = 8;
/** Apart from those of kernels, which are several times this size. */
const buffers = new SharedBuffers(1024 * 1024);

/** Compresses on threads and writes in order. Put a record into `content`, then call `endRecord`. */
export class BgzfWriter {
  content: ByteWriter = new ByteWriter(buffers.take());
  private cuts = new BlockCuts();
  private recordStart = 0;
  private readonly queue: [Uint8Array, Job<Uint8Array>][] = [];

  private constructor(
    private readonly sink: Pick<ByteSink, 'write'>,
    private readonly session: Session<CompressJob, Uint8Array>,
  ) {}

  static async open(sink: Pick<ByteSink, 'write'>, level: number, threads: number): Promise<BgzfWriter> {
    return new BgzfWriter(sink, await Session.open(compressTask, level, threads));
  }

  /** Returns whether enough has gathered that the caller should `drain`. */
  endRecord(): boolean {
    this.cuts.add(this.recordStart, this.content.length);
    this.recordStart = this.content.length;
    return this.cuts.ends.length >= BLOCKS_PER_JOB;
  }

  /** For many records at once: `fill` puts them into `content`, and tells the cuts where each lies. Then `drain`. */
  addRecords(fill: (content: ByteWriter, cuts: BlockCuts) => void): void {
    fill(this.content, this.cuts);
    this.recordStart = this.content.length;
  }

  /** What comes next begins a new block. */
  endBlock(): void {
    this.endRecord();
    this.cuts.cut(this.content.length);
  }

  /** Hands the full blocks to the threads, and writes those that are done. */
  async drain(): Promise<void> {
    this.submit();
    while (this.queue.length > this.session.window || this.queue[0]?.[1].isDone) await this.writeOldest();
  }

  /** Writes out all that it holds, so that the caller may add blocks of its own to the sink. */
  async flush(): Promise<void> {
    this.endBlock();
    this.submit();
    while (this.queue.length > 0) await this.writeOldest();
  }

  async finish(): Promise<void> {
    await this.flush();
    await this.sink.write(END_MARKER);
    buffers.give(this.content.bytes);
    this.close();
  }

  close(): void {
    this.session.close();
  }

  private submit(): void {
    const { ends } = this.cuts;
    if (ends.length === 0) return;
    const content = this.content.written();
    this.queue.push([content, this.session.submit({ content, ends, memory: buffers.take() })]);
    this.content = new ByteWriter(buffers.take());
    this.content.copy(content, ends[ends.length - 1]);
    this.cuts = new BlockCuts();
    this.recordStart = this.content.length;
  }

  private async writeOldest(): Promise<void> {
    const [content, job] = this.queue[0];
    const blocks = await job.result();
    this.queue.shift();
    await this.sink.write(blocks);
    buffers.give(content);
    buffers.give(blocks);
  }
}
