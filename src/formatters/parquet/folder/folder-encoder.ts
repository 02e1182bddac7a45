import { UnsortedError } from '../../../model/errors.js';
import type { GenomicRecord, Header } from '../../../model/record.js';
import type { StreamEncoder } from '../../format.js';
import { toEnvelope } from '../../rows/envelope.js';
import { toPortable } from '../../rows/portable-text.js';
import type { Row } from '../../rows/row.js';
import type { Schema } from '../columns/shape.js';
import { FileWriter } from '../file-writer.js';
import type { GroupWriter } from '../group-writer.js';
import { formatManifest, type Part } from './manifest.js';
import { partPath } from './part-path.js';
import type { PartitionedSink } from './partitioned-sink.js';

/** Coming back to a partition begins another file, which keeps the order. Shuffled input would make one a record. */
const MOST_RETURNS = 1000;
/** A longer header is in the manifest alone: with one part for each of its contigs, copies would grow as the square. */
const LONGEST_COPIED_HEADER = 64 * 1024;

interface OpenPart {
  readonly path: string;
  readonly file: FileWriter;
  readonly contig: string | undefined;
  readonly bin: number;
  start: number;
  end: number;
}

/** Writes a part for each run of records that start in one bin of one contig. */
export class FolderEncoder implements StreamEncoder {
  private readonly parts: Part[] = [];
  private readonly visited = new Set<string>();
  private partCount = 0;
  private part: OpenPart | undefined;
  private partEnvelope!: Row;

  constructor(
    private header: Header,
    private readonly sink: PartitionedSink,
    private readonly schema: Schema,
    private readonly groups: GroupWriter,
  ) {
    this.useHeader(header);
  }

  useHeader(header: Header): void {
    this.header = header;
    const envelope = toEnvelope(header);
    this.partEnvelope =
      JSON.stringify(envelope).length > LONGEST_COPIED_HEADER ? { ...envelope, header: null } : envelope;
  }

  async write(records: readonly GenomicRecord[]): Promise<void> {
    for (const record of records) {
      const { contig, start = 0, end = 0 } = record;
      const bin = Math.floor(Math.max(0, start) / this.sink.partitionSize);
      let { part } = this;
      if (part === undefined || part.contig !== contig || part.bin !== bin) part = await this.begin(contig, bin, start);
      if (this.groups.isFullFor(contig)) await this.groups.flush(part.file);
      this.groups.add(record, contig);
      part.start = Math.min(part.start, start);
      part.end = Math.max(part.end, end);
    }
  }

  async finish(): Promise<void> {
    // Other readers take the columns from a part, so even no records make one.
    await this.end(this.part ?? (await this.begin(undefined, 0, 0)));
    await this.groups.finish();
    await this.sink.write(formatManifest({ envelope: toEnvelope(this.header), parts: this.parts }));
  }

  async abort(): Promise<void> {
    this.groups.close();
  }

  private async begin(contig: string | undefined, bin: number, start: number): Promise<OpenPart> {
    const before = this.part;
    this.visited.add(`${bin}\t${contig}`);
    if (this.partCount - this.visited.size >= MOST_RETURNS) {
      const places = `${contig ?? '*'}:${start + 1} comes after ${before?.contig ?? '*'}:${(before?.start ?? 0) + 1}`;
      throw new UnsortedError(`partitions need sorted records, but ${places}. Sort them with \`lociflow sort\``);
    }
    if (before !== undefined) await this.end(before);
    const path = partPath(portable(contig), bin, this.partCount++);
    const file = new FileWriter({ write: (bytes) => this.sink.writeTo(path, bytes) }, this.schema);
    this.part = { path, file, contig, bin, start, end: start };
    return this.part;
  }

  private async end({ path, file, contig, start, end }: OpenPart): Promise<void> {
    const envelope = this.partEnvelope;
    await this.groups.flush(file);
    await this.groups.enqueue(async () => {
      this.parts.push({ path, checksum: await file.finish(envelope), contig: portable(contig), start, end });
    });
  }
}

function portable(contig: string | undefined): string | null {
  return contig === undefined ? null : toPortable(contig);
}
