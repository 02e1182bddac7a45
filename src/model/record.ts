import type { SequenceDictionary } from './dictionary.js';

export type RecordKind = 'alignment' | 'variant' | 'feature' | 'sequence' | 'line';

/**
 * A record is an unchanging view of its bytes. Positions are 0-based and half-open;
 * `contig`, `start` and `end` are all absent for a record that has no position.
 */
export interface GenomicRecord {
  readonly kind: RecordKind;
  readonly contig: string | undefined;
  readonly start: number | undefined;
  readonly end: number | undefined;
  /** The memory that holds this record, from `offset` to `limit`, and usually its neighbours too. */
  readonly bytes: Buffer;
  readonly offset: number;
  readonly limit: number;
  /** @internal A form that is more exact than `bytes`, as a record from BCF has. The `view` of its own header takes either. */
  readonly stored?: StoredBytes | undefined;
  /** The same record in memory of its own. Holding one record for long otherwise holds its whole batch. */
  detach(): GenomicRecord;
}

export interface StoredBytes {
  readonly bytes: Buffer;
  readonly offset: number;
  readonly limit: number;
}

/** A record that is known to have a position. */
export type Placed<R extends GenomicRecord = GenomicRecord> = R & {
  readonly contig: string;
  readonly start: number;
  readonly end: number;
};

export function isPlaced<R extends GenomicRecord>(record: R): record is Placed<R> {
  return record.contig !== undefined;
}

/** The fields of one header line, by their keys. */
export type HeaderFields = Readonly<Record<string, string | undefined>>;

export interface Provenance {
  readonly version: string;
  readonly commandLine: string;
}

/** All that a file says before its records. It never changes: `with…` and `merge` make a new one. */
export interface Header<R extends GenomicRecord = GenomicRecord> {
  readonly kind: RecordKind;
  /** The name of the format that is these records' text form: `sam`, `vcf`, `bed`, `gtf`, `fastq`, … */
  readonly textFormat: string;
  /** The header as that format spells it, without line ends. With `textFormat`, it is enough to restore the header. */
  readonly lines: readonly string[];
  /** Empty where the file declares no contigs. */
  readonly dictionary: SequenceDictionary;
  withLines(lines: readonly string[]): Header<R>;
  /** @internal Adds the line that says how the file was made, in formats that have one. */
  withProvenance(provenance: Provenance): Header<R>;
  /** The union of two headers, equal lines once. It throws a `DataError` where they contradict each other. */
  merge(other: Header<R>): Header<R>;
  /** The record whose `bytes`, from `offset` to `limit`, are these. They are trusted: they came from a record. */
  view(bytes: Buffer, offset: number, limit: number): R;
}

/** What streams carry. An empty input is one empty batch, so a header always arrives. */
export interface Batch<R extends GenomicRecord = GenomicRecord> {
  readonly header: Header<R>;
  readonly records: readonly R[];
}
