import { DataError, quote } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';

/** A record as plain values: what JSON, MessagePack and Parquet store. */
export type Row = Record<string, unknown>;

export interface RowCodec<R extends GenomicRecord = GenomicRecord> {
  /** The names that a row may have. */
  readonly fields: readonly string[];
  toRow(record: R): Row;
  /** The row may come from any tool, so it is checked. */
  fromRow(row: Row): R;
  /** The last check, once all rows have been read. */
  finish?(): void;
}

export function isRow(value: unknown): value is Row {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function wrongField(name: string, value: unknown, wanted: string): DataError {
  return new DataError(`${name} must be ${wanted}, but it is ${describe(value)}`);
}

function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : isRow(value) ? 'an object' : 'binary';
}

const BREAKS_A_COLUMN = /[\t\n]/;
export const ANYTHING_GOES: RegExp = /(?!)/;

/** Text that is going into a record, where the characters in `forbidden` would mean something else. */
export function asText(value: unknown, name: string, forbidden: RegExp = BREAKS_A_COLUMN): string {
  if (typeof value !== 'string') throw wrongField(name, value, 'a string');
  const found = forbidden.exec(value);
  if (found !== null) throw new DataError(`${name} ${quote(value)} can't hold ${quote(found[0])}`);
  return value;
}

export function asInteger(value: unknown, name: string): number {
  if (Number.isSafeInteger(value)) return value as number;
  throw wrongField(name, value, 'a whole number');
}

export function asRow(value: unknown, name: string): Row {
  if (isRow(value)) return value;
  throw wrongField(name, value, 'an object');
}

/** A list that is absent is empty. */
export function asList(value: unknown, name: string): readonly unknown[] {
  if (isAbsent(value)) return [];
  if (Array.isArray(value)) return value;
  throw wrongField(name, value, 'a list');
}

export function ifPresent<T>(value: unknown, name: string, read: (value: unknown, name: string) => T): T | undefined {
  return isAbsent(value) ? undefined : read(value, name);
}
