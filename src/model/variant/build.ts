import { DataError, quote } from '../errors.js';
import { Column } from './columns.js';
import type { Declarations } from './declarations.js';
import { parseGenotype } from './genotype.js';
import { type FieldValue, formatNumber, formatValue, joinInfo, MISSING } from './values.js';

/** Values by key. An undefined one is left out of INFO, and is `.` in a sample. `GT` is text, such as `0/1`. */
export type FieldValues = Readonly<Record<string, FieldValue | undefined>>;

export interface VariantFields {
  readonly contig: string;
  /** 0-based. A telomere, which VCF puts at position 0, is -1. */
  readonly start: number;
  readonly ids?: readonly string[];
  readonly reference: string;
  readonly alternates?: readonly string[];
  readonly quality?: number;
  readonly filters?: readonly string[];
  readonly info?: FieldValues;
  /** One for each sample of the header. */
  readonly samples?: readonly FieldValues[];
}

/** Rewrites the columns that `changes` names, and leaves the others as they are spelled. */
export function changeColumns(header: Declarations, old: readonly string[], changes: Partial<VariantFields>): string[] {
  const columns = old.slice(0, 'samples' in changes ? Column.format : undefined);
  if ('contig' in changes) columns[Column.contig] = checked('CHROM', changes.contig, /^#|[\t\r\n]/);
  if ('start' in changes) columns[Column.position] = formatPosition(changes.start);
  if ('ids' in changes) columns[Column.ids] = formatList('ID', changes.ids, ';');
  if ('reference' in changes) columns[Column.reference] = checked('REF', changes.reference, /[\s,]/);
  if ('alternates' in changes) columns[Column.alternates] = formatList('ALT', changes.alternates, ',');
  if ('quality' in changes) {
    columns[Column.quality] = changes.quality === undefined ? MISSING : formatNumber(changes.quality);
  }
  if ('filters' in changes) columns[Column.filters] = formatList('FILTER', changes.filters, ';');
  if ('info' in changes) columns[Column.info] = formatInfo(changes.info ?? {});
  return 'samples' in changes ? columns.concat(formatSamples(header, changes.samples)) : columns;
}

export function buildColumns(header: Declarations, fields: VariantFields): string[] {
  const { contig, start, reference, samples } = fields;
  return changeColumns(header, Array(Column.format).fill(MISSING), { ...fields, contig, start, reference, samples });
}

function checked(what: string, text: string | undefined, forbidden: RegExp): string {
  if (!text || forbidden.test(text)) throw new DataError(`${what} can't be ${quote(text ?? '')}`);
  return text;
}

function formatPosition(start: number | undefined): string {
  if (start !== undefined && Number.isSafeInteger(start) && start >= -1) return String(start + 1);
  throw new DataError(`a variant's start must be a whole number from -1, not ${start}`);
}

function formatList(what: string, items: readonly string[] | undefined, separator: ',' | ';'): string {
  const forbidden = separator === ',' ? /[,\t\r\n]/ : /[;\t\r\n]/;
  return items?.map((item) => checked(what, item, forbidden)).join(separator) || MISSING;
}

function formatInfo(info: FieldValues): string {
  const entries: [string, string | undefined][] = [];
  for (const [key, value] of Object.entries(info)) {
    if (value === undefined) continue;
    entries.push([checked('an INFO key', key, /[;=\t\r\n]/), value === true ? undefined : formatValue(value, 'INFO')]);
  }
  return joinInfo(entries);
}

function formatSamples(header: Declarations, given: readonly FieldValues[] | undefined): string[] {
  const samples = given ?? header.samples.map((): FieldValues => ({}));
  if (samples.length !== header.samples.length) {
    throw new DataError(`a variant has ${samples.length} samples, but its header has ${header.samples.length}`);
  }
  if (samples.length === 0) return [];
  const named = new Set(samples.flatMap((sample) => Object.keys(sample)));
  const keys = named.delete('GT') ? ['GT', ...named] : [...named];
  const format = keys.map((key) => checked('a FORMAT key', key, /[:\t\r\n]/)).join(':');
  const columns = samples.map((sample) => keys.map((key) => formatSampleValue(key, sample[key])).join(':'));
  return [format, ...columns].map((column) => column || MISSING);
}

function formatSampleValue(key: string, value: FieldValue | undefined): string {
  if (value === true) throw new DataError(`FORMAT/${key} can't be a flag`);
  const text = formatValue(value, 'FORMAT');
  if (key === 'GT') parseGenotype(text);
  return text;
}
