import { DataError, quote } from '../errors.js';
import { type Attributes, escapeGff3, formatAttributes, parseAttributes, RESERVED_IN_CONTIGS } from './attributes.js';
import { type FeatureFormat, LAYOUTS } from './layout.js';

/** A feature as plain values. Those that its format has no place for are left out of the record. */
export interface FeatureFields {
  readonly contig: string;
  readonly start: number;
  readonly end: number;
  /** In GFF3 and GTF, the `Name` attribute. */
  readonly name?: string;
  /** In bedGraph, the value. */
  readonly score?: number;
  /** `.` fills the column where there is no strand. */
  readonly strand?: '+' | '-' | '.';
  readonly source?: string;
  readonly type?: string;
  readonly phase?: number;
  readonly attributes?: Attributes;
  /** The columns after those that hold the fields above: in BED and narrowPeak, from the seventh on. */
  readonly extra?: readonly string[];
}

const PLAIN_FIELDS = ['name', 'score', 'strand', 'source', 'type', 'phase'] as const;

/** The line that has these fields, and keeps the spelling of `original` in all others. */
export function buildLine(format: FeatureFormat, fields: FeatureFields, original: readonly string[] = []): string {
  const { columns, blanks, origin, fewestColumns, extraColumn } = LAYOUTS[format];
  const { contig, start, end, extra } = fields;
  checkSpan(fields);
  const row: (string | undefined)[] = [...original];
  row[0] = format === 'gff3' ? escapeGff3(contig, RESERVED_IN_CONTIGS) : contig;
  row[columns.start] = String(start + origin);
  row[columns.end] = String(end);
  for (const field of PLAIN_FIELDS) {
    const [column, value] = [columns[field], fields[field]];
    if (column === undefined || !(field in fields)) continue;
    if (value !== undefined || column < row.length) row[column] = spell(value);
  }
  if (columns.attributes !== undefined && ('attributes' in fields || 'name' in fields)) {
    row[columns.attributes] = buildAttributes(format, fields, row[columns.attributes]);
  }
  if (extra !== undefined) {
    row.length = extra.length > 0 ? extraColumn : Math.min(row.length, extraColumn);
    row.push(...extra);
  }
  row.length = Math.max(row.length, fewestColumns);
  return Array.from(row, (text, column) => checkColumn(text ?? blanks[column])).join('\t');
}

function spell(value: string | number | undefined): string | undefined {
  if (typeof value !== 'number') return value || undefined;
  return String(value).replace('Infinity', 'inf').toLowerCase();
}

function buildAttributes(format: FeatureFormat, fields: FeatureFields, original = '.'): string {
  const attributes = 'attributes' in fields ? (fields.attributes ?? {}) : parseAttributes(format, original);
  if (fields.name === undefined && 'attributes' in fields) return formatAttributes(format, attributes);
  return formatAttributes(format, { ...attributes, Name: fields.name === undefined ? undefined : [fields.name] });
}

function checkSpan({ contig, start, end }: FeatureFields): void {
  if (!contig) throw new DataError('a feature needs a contig');
  if (!Number.isSafeInteger(start) || !Number.isSafeInteger(end) || start < 0 || end < start) {
    throw new DataError(`a feature can't span ${start} to ${end}: it takes whole numbers with 0 <= start <= end`);
  }
}

function checkColumn(text: string): string {
  if (/[\t\r\n]/.test(text)) throw new DataError(`a feature's column can't hold a tab or line end: ${quote(text)}`);
  return text;
}
