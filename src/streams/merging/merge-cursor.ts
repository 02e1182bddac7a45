import { ByteWriter } from '../../model/byte-writer.js';
import { quote, UnsortedError } from '../../model/errors.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import { createKeyWriter, createPlacer, type KeyOptions, type KeyWriter, nameOf } from '../sorting/keys.js';
import type { CombinedInputs, NamedInput } from './combined-inputs.js';

/** Stands on one record of an input after another, and checks their order. */
export class MergeCursor {
  /** Undefined before the first, between two batches, and after the last. */
  record: GenomicRecord | undefined;
  /** Undefined for a record without a position, and for all when they are merged by name. */
  contig: string | undefined;
  /** The contigs that it has met, in order. */
  readonly contigs: string[] = [];
  private place = 0;
  private key = new ByteWriter(256);
  private lastKey = new ByteWriter(256);
  private last: GenomicRecord | undefined;
  private records: readonly GenomicRecord[] = [];
  private next = 0;
  private header: Header;
  private readonly batches: AsyncIterator<Batch>;
  private readonly move: (records: readonly GenomicRecord[]) => readonly GenomicRecord[];
  private readonly placeOf: (record: GenomicRecord) => number;
  private readonly writeName: KeyWriter | undefined;
  private readonly order: SortOrderCheck;

  constructor(
    readonly input: NamedInput,
    readonly number: number,
    private readonly combined: CombinedInputs,
    private readonly keys: KeyOptions,
  ) {
    this.header = input.header;
    this.batches = input.source[Symbol.asyncIterator]();
    this.move = combined.createMove(input);
    this.placeOf = createPlacer(input.header);
    this.writeName = keys.by === 'name' ? createKeyWriter(input.header, keys) : undefined;
    // The order of contigs is the merge's to judge.
    this.order = new SortOrderCheck({ ...input.header, kind: 'feature' }, input.name);
  }

  /** Moves on within its batch, and says whether it could. */
  advance(): boolean {
    const record = this.next < this.records.length ? this.records[this.next++] : undefined;
    this.record = record;
    if (record === undefined) return false;
    if (this.writeName !== undefined) {
      this.readName(record, this.writeName);
    } else {
      this.contig = record.contig;
      this.place = this.placeOf(record);
      if (this.order.check(this.contig, record.start) && this.contig !== undefined) this.contigs.push(this.contig);
    }
    return true;
  }

  /** Moves to the first record of a later batch, and says whether there is one. */
  async refill(): Promise<boolean> {
    for (let batch = await this.batches.next(); !batch.done; batch = await this.batches.next()) {
      if (batch.value.header !== this.header) this.combined.header = this.combined.header.merge(batch.value.header);
      this.header = batch.value.header;
      this.records = this.move(batch.value.records);
      this.next = 0;
      if (this.advance()) return true;
    }
    return false;
  }

  /** For two cursors on one contig. Of equal records, the earlier input's comes first. */
  isBefore(other: MergeCursor): boolean {
    const difference = this.writeName === undefined ? this.place - other.place : compareKeys(this.key, other.key, 0);
    return (difference || this.number - other.number) < 0;
  }

  close(): void {
    this.batches.return?.().catch(() => {});
  }

  private readName(record: GenomicRecord, writeName: KeyWriter): void {
    [this.key, this.lastKey] = [this.lastKey, this.key];
    this.key.clear();
    writeName(record, this.key);
    // The last byte orders the mates of one name, which other tools order in other ways.
    if (this.last !== undefined && compareKeys(this.key, this.lastKey, 1) < 0) {
      const reason = `not sorted by name: ${quote(nameOf(record))} comes after ${quote(nameOf(this.last))}`;
      const command = `lociflow sort -n${this.keys.lexicographic ? ' --lexicographic' : ''}`;
      throw new UnsortedError(`${reason}. Sort it with \`${command}\``, { file: this.input.name });
    }
    this.last = record;
  }
}

function compareKeys(first: ByteWriter, second: ByteWriter, ignored: number): number {
  for (let at = 0; at < first.length - ignored; at++) {
    const difference = first.bytes[at] - second.bytes[at];
    if (difference !== 0) return difference;
  }
  return 0;
}
