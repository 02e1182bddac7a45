import { type Job, Session } from '../../io/threads/session.js';
import { SharedBuffers } from '../../io/threads/shared-memory.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord } from '../../model/record.js';
import { type CompressedPages, compressTask, type PlainPages } from './compress-task.js';
import type { FileWriter } from './file-writer.js';
import type { TableWriter } from './tables/table.js';

/** Of columns in memory. It makes some 15,000 short reads, few enough for a region query to read one group. */
const GROUP_BYTES = 8 * 1024 * 1024;
const GROUP_ROWS = 256 * 1024;
const BYTES_BETWEEN_CHECKS = 64 * 1024;
/** A group ends with its contig, so that its statistics say where it is, unless it would be too small. */
const FEWEST_ROWS_FOR_A_CONTIG = 4096;
const MOST_GROUPS_UNDER_WAY = 2;
/** Memory that is never touched costs nothing, and growing would leave the smaller buffer behind. */
const BUFFER_SIZE = 11 * 1024 * 1024;

interface Step {
  readonly job?: Job<CompressedPages>;
  run(): Promise<void>;
}

/** Gathers records into row groups, has them compressed on threads, and writes them in order. */
export class GroupWriter {
  private readonly buffers = new SharedBuffers(BUFFER_SIZE);
  private readonly queue: Step[] = [];
  private rowCount = 0;
  private uncheckedBytes = 0;
  private isOverSize = false;
  private contig: string | undefined;
  private isOfOneContig = true;

  private constructor(
    private readonly table: TableWriter,
    private readonly session: Session<PlainPages, CompressedPages>,
    private readonly mostUnderWay: number,
  ) {}

  static async open(table: TableWriter, level: number, threads: number): Promise<GroupWriter> {
    const mostUnderWay = threads === 1 ? 0 : MOST_GROUPS_UNDER_WAY;
    return new GroupWriter(table, await Session.open(compressTask, level, threads), mostUnderWay);
  }

  /** Whether `flush` is due before a record on this contig is added. */
  isFullFor(contig: string | undefined): boolean {
    if (this.isOverSize || this.rowCount >= GROUP_ROWS) return true;
    return contig !== this.contig && this.isOfOneContig && this.rowCount >= FEWEST_ROWS_FOR_A_CONTIG;
  }

  add(record: GenomicRecord, contig: string | undefined): void {
    this.isOfOneContig = this.rowCount === 0 || (this.isOfOneContig && contig === this.contig);
    this.contig = contig;
    this.table.add(record);
    this.rowCount++;
    const { offset, limit } = record.stored ?? record;
    // A null costs two bytes in each leaf, and a header may declare thousands.
    this.uncheckedBytes += limit - offset + 2 * this.table.builders.length;
    if (this.uncheckedBytes < BYTES_BETWEEN_CHECKS) return;
    this.uncheckedBytes = 0;
    this.isOverSize = this.table.builders.reduce((sum, { size }) => sum + size, 0) >= GROUP_BYTES;
  }

  /** Ends the row group, if one has begun. */
  async flush(file: FileWriter): Promise<void> {
    const { rowCount, buffers } = this;
    if (rowCount === 0) return;
    this.rowCount = 0;
    this.isOverSize = false;
    const plain = new ByteWriter(buffers.take());
    const chunks = this.table.builders.map((builder) => builder.flush(plain));
    const sizes = chunks.flatMap(({ pageSizes }) => pageSizes);
    const job = this.session.submit({ bytes: plain.written(), sizes, memory: buffers.take() });
    await this.enqueue(async () => {
      const pages = await job.result();
      await file.addGroup(rowCount, chunks, pages);
      // In this order each is taken again for the same use, so the smaller one stays mostly untouched.
      buffers.give(pages.bytes);
      buffers.give(plain.bytes);
    }, job);
  }

  /** Runs a step once the groups before it have been written. */
  async enqueue(run: () => Promise<void>, job?: Job<CompressedPages>): Promise<void> {
    const { queue } = this;
    queue.push({ run, job });
    while (queue.length > this.mostUnderWay || (queue.length > 0 && queue[0].job?.isDone !== false)) {
      await queue.shift()?.run();
    }
  }

  async finish(): Promise<void> {
    while (this.queue.length > 0) await this.queue.shift()?.run();
    this.close();
  }

  close(): void {
    this.session.close();
  }
}
