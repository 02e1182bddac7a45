import { join } from 'node:path';
import { writeSmallFile } from '../../io/small-files.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { KernelResult } from '../../streams/kernels/kernel.js';
import { runKernel } from '../../streams/kernels/run-kernel.js';
import type { PeekedSource } from '../../streams/peek-header.js';
import { readerOf } from '../../streams/reading/capabilities.js';
import type { Source } from '../../streams/types.js';
import type { FileSlice } from '../spec/file-slice.js';
import { BamSource } from './bam/bam-source.js';
import type { RangeList } from './range-list.js';
import { readSlice } from './read-slice.js';
import {
  findFirstOutside,
  type RecordSpans,
  recordSpanKernel,
  SPAN_STRIDE,
  sumSizes,
  unpackSpans,
} from './record-spans.js';
import { SliceStore } from './slice-store.js';
import { Spool } from './spool.js';
import type { Seek, Store } from './store.js';
import { chooseFormat } from './stored-format.js';

export interface ScanOptions {
  /** The files that the scan writes are in this folder, and their paths begin with `name`. */
  readonly folder: string;
  readonly name: string;
  /** The format to store records in, if it can hold them as they are. */
  readonly format?: string;
  readonly level?: number;
  readonly groupsAll?: boolean;
  readonly signal?: AbortSignal;
}

/** Each thread that decodes records parses and holds a header of its own. */
const LARGE_HEADER_BYTES = 1024 * 1024;

type SpanResults = AsyncGenerator<KernelResult<RecordSpans>>;

/** One pass over records, on threads, that checks them and notes where each can be read again. */
export class Scan {
  // The current record. Its start is 0 or more, and it is at least one base long.
  contig: string | undefined = undefined;
  start = 0;
  end = 0;
  /** Whether it really lies between two bases, and so overlaps a target that ends where it starts. */
  isZeroLength = false;
  offset: number;
  size = 0;
  /** Whether it must stay with the record before, as mates must. */
  isAttached = false;
  /** The records passed, this one included. */
  count = 0;
  /** Those that its records have been on. */
  readonly contigs = new Set<string>();
  private results: SpanResults;
  private seekPlace: string | undefined;
  private spans: RecordSpans | undefined;
  private numbers: Float64Array = new Float64Array(0);
  private at = 0;
  private run = 0;

  private constructor(
    readonly header: Header,
    readonly store: Store,
    private readonly names: Omit<FileSlice, 'parts'>,
    private readonly readSpans: (source: Source) => SpanResults,
    source: Source,
  ) {
    this.offset = store.firstOffset;
    this.results = readSpans(source);
  }

  static async open({ header, source }: PeekedSource<GenomicRecord>, options: ScanOptions): Promise<Scan> {
    const { folder, name, level = 0, groupsAll = false, signal } = options;
    const own = (await readerOf(source)?.prepare())?.input.format;
    const [format, formatter] = await chooseFormat(header, [options.format, own]);
    const names = { format: format.name, header: `${name}.header` };
    const headerBytes = new ByteWriter();
    formatter.writeHeader(header, headerBytes);
    writeSmallFile(join(folder, names.header), headerBytes.written());
    const bam = format.name === 'bam' ? await BamSource.open(source, folder) : undefined;
    const copy = bam === undefined ? { format: format.name, level } : undefined;
    const isHeaderLarge = headerBytes.length > LARGE_HEADER_BYTES;
    const readSpans = (records: Source): SpanResults =>
      runKernel(isHeaderLarge ? onThisThread(records) : records, recordSpanKernel, { copy, groupsAll }, { signal });
    return new Scan(header, bam ?? new Spool(folder, name), names, readSpans, bam?.read() ?? source);
  }

  /** For records that are stored already. Its slices point into the same files. */
  static async overSlice(slice: FileSlice, groupsAll = false): Promise<Scan> {
    const { format, header } = slice;
    const reader = readSlice(slice);
    // Only reads know their stored size. Other records are encoded again to learn it.
    const options = { copy: format === 'bam' ? undefined : { format, level: 0 }, groupsAll };
    const readSpans = (records: Source): SpanResults => runKernel(records, recordSpanKernel, options);
    return new Scan(await reader.header(), new SliceStore(slice), { format, header }, readSpans, reader);
  }

  /** Of the current record, for messages. */
  get place(): string {
    return this.seekPlace ?? `record ${this.count}`;
  }

  continueAt({ offset, records, place }: Seek): void {
    this.results.return(undefined).catch(() => {});
    this.results = this.readSpans(records);
    [this.offset, this.size, this.seekPlace] = [offset, 0, place];
  }

  /** Steps to the next record, if one is buffered. */
  advance(): boolean {
    const { numbers, at } = this;
    if (at === numbers.length) return false;
    const { runs } = this.spans as RecordSpans;
    if (at === runs[this.run].limit) this.run++;
    this.contig = runs[this.run].contig;
    this.start = Math.max(0, numbers[at]);
    this.end = Math.max(numbers[at + 1], this.start + 1);
    this.isZeroLength = numbers[at + 1] === numbers[at];
    this.offset += this.size;
    this.size = numbers[at + 2];
    this.isAttached = numbers[at + 3] === 1;
    this.count++;
    this.at = at + SPAN_STRIDE;
    return true;
  }

  /**
   * Takes into the current record the buffered ones that follow it in order on its contig, and end before `limit`.
   * `start` and `end` become the last one's. Returns their number.
   */
  absorbBefore(limit: number): number {
    const { numbers, at } = this;
    const next = findFirstOutside(numbers, at, (this.spans as RecordSpans).runs[this.run].limit, this.start, limit);
    if (next === at) return 0;
    this.size += sumSizes(numbers, at, next);
    this.start = numbers[next - SPAN_STRIDE];
    this.end = Math.max(numbers[next - SPAN_STRIDE + 1], this.start + 1);
    this.count += (next - at) / SPAN_STRIDE;
    this.at = next;
    return (next - at) / SPAN_STRIDE;
  }

  /** Fetches more records for `advance`, and says whether there were any. */
  async refill(): Promise<boolean> {
    for (let next = await this.results.next(); !next.done; next = await this.results.next()) {
      const { partial } = next.value;
      if (partial.count === 0) continue;
      const { numbers, blocks } = unpackSpans(next.value);
      await this.store.append(blocks, partial.size);
      const { firstTemplate, runs } = partial;
      for (const { contig } of runs) if (contig !== undefined) this.contigs.add(contig);
      if (firstTemplate !== undefined && firstTemplate === this.spans?.lastTemplate) numbers[3] = 1;
      [this.spans, this.numbers, this.at, this.run] = [partial, numbers, 0, 0];
      return true;
    }
    return false;
  }

  async visitAll(visit: (record: Scan) => void): Promise<void> {
    while (await this.refill()) this.visitBuffered(visit);
  }

  slice(ranges: RangeList): FileSlice {
    return { ...this.names, parts: this.store.toParts(ranges) };
  }

  close(): void {
    this.results.return(undefined).catch(() => {});
    this.store.close();
  }

  private visitBuffered(visit: (record: Scan) => void): void {
    while (this.advance()) visit(this);
  }
}

async function* onThisThread(source: Source): Source {
  yield* source;
}
