import type { GenomicRecord } from '../../../model/record.js';
import type { Column } from '../columns/column.js';
import type { ColumnBuilder } from '../columns/column-builder.js';
import type { Leaf, Schema } from '../columns/shape.js';

/** How records of one kind become columns. */
export interface TableWriter<R extends GenomicRecord = GenomicRecord> {
  readonly schema: Schema;
  /** One for each leaf of the schema. */
  readonly builders: readonly ColumnBuilder[];
  add(record: R): void;
}

/** The way back, for the fields that are wanted. */
export interface TableReader<R extends GenomicRecord = GenomicRecord> {
  readonly leaves: readonly Leaf[];
  /** The records of a row group, a batch at a time. `columns` go by the leaves' indexes. */
  read(columns: readonly Column[], rowCount: number): Iterable<readonly R[]>;
  finish?(): void;
}

/** The columns behind a list of fields. Undefined, for all, if a field is not known to need less. */
export function columnsBehind(
  fields: readonly string[] | undefined,
  known: Readonly<Record<string, readonly string[]>>,
): Set<string> | undefined {
  if (!fields?.every((field) => Object.hasOwn(known, field))) return undefined;
  return new Set(fields.flatMap((field) => known[field]));
}

const BATCH_ROWS = 2048;
const BATCH_BYTES = 512 * 1024;

export function rowsPerBatch(columns: readonly Column[], rowCount: number): number {
  const size = columns.reduce((sum, column) => sum + column.count + column.bytes.length, 1);
  return Math.min(BATCH_ROWS, Math.ceil((rowCount * BATCH_BYTES) / size));
}
