import { crc32 } from 'node:zlib';
import { convertToLines } from '../../formatters/lines/conversion.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { decodeText } from '../../model/text.js';
import { Column } from '../../model/variant/columns.js';
import type { Extent } from '../spec/chunk.js';
import { RowWrapper } from '../store/tables/row-wrapper.js';
import { listChangedFields, matchFields, toFields } from './fields.js';
import { genotypesOf, isReferenceBlock } from './reference-blocks.js';

/** A record in the form in which two runs of a tool are compared. */
export interface Row extends Extent {
  readonly contig: string | undefined;
  /** Rows with one key are the same record, though their other fields may differ. */
  readonly key: string;
  /** Of the fields that are not ignored. */
  readonly checksum: number;
  /** Absent where there were too many rows to hold it. */
  readonly text: string | undefined;
  /** For a table's row that has keys, and not the fields of the format that it is stored in. */
  readonly format?: string;
  /** A gVCF's reference block has the genotypes of its samples here. */
  readonly blockGenotypes?: string;
}

// Which of a template's reads a record is: the first or last, secondary, supplementary.
const ROLE_FLAGS = 0x9c0;

/** Weighing rows of one key against each other is quadratic, so past this many pairs they are taken in order. */
const MOST_WEIGHED_PAIRS = 4096;

export function extentOf({ start = 0, end = 0 }: GenomicRecord): Extent {
  return { start: Math.max(0, start), end: Math.max(end, start + 1, 1), isZeroLength: start === end };
}

/** Gives a function that turns records under this header into rows. */
export async function prepareRows(
  header: Header,
  ignoreFields: readonly string[] = [],
): Promise<(records: readonly GenomicRecord[]) => Row[]> {
  const { kind, textFormat } = header;
  const wrapper = await RowWrapper.of(header);
  const format = wrapper?.format;
  const conversion = kind === 'line' || wrapper ? undefined : await convertToLines(header, () => {});
  const isIgnored = matchFields(ignoreFields);
  const spell = ({ bytes, offset, limit }: GenomicRecord): string =>
    decodeText(bytes, offset, limit).replace(/\n$/, '');
  const toRow = (record: GenomicRecord, text: string): Row => {
    const extent = extentOf(record);
    const columns = text.split('\t');
    const genotypes = kind === 'variant' && !isIgnored('FORMAT/GT') ? genotypesOf(columns).join(' ') : '';
    const compared =
      ignoreFields.length === 0
        ? text
        : [...toFields(format ?? textFormat, text)].filter(([name]) => !isIgnored(name)).join('\t');
    return {
      ...extent,
      contig: record.contig,
      key: [extent.start, extent.end, ...identify(header, columns), genotypes].join('\t'),
      checksum: crc32(compared),
      text,
      format,
      blockGenotypes: kind === 'variant' && isReferenceBlock(columns) ? genotypes : undefined,
    };
  };
  return (records) => {
    if (wrapper !== undefined) return records.map((record) => toRow(record, wrapper.show(record)));
    // A sequence takes several lines.
    if (kind === 'sequence')
      return records.map((record) => toRow(record, conversion?.apply([record]).map(spell).join('\t') ?? ''));
    return (conversion?.apply(records) ?? records).map((line, at) => toRow(records[at], spell(line)));
  };
}

function identify({ kind, textFormat }: Header, columns: readonly string[]): (string | number)[] {
  if (kind === 'variant') return [columns[Column.reference], columns[Column.alternates]];
  if (kind === 'sequence') return [columns[0]];
  if (kind === 'alignment') return [columns[0], Number(columns[1]) & ROLE_FLAGS];
  return textFormat === 'gtf' || textFormat === 'gff3' ? [columns[2], columns[6]] : [];
}

/** Two runs' rows, paired in any order. Each pair, and `unmatched`, has the first run's and then the second's. */
export interface Pairing {
  readonly same: readonly (readonly [Row, Row])[];
  readonly changed: readonly (readonly [Row, Row])[];
  readonly unmatched: readonly [readonly Row[], readonly Row[]];
}

export function pairRows(ours: readonly Row[], theirs: readonly Row[]): Pairing {
  const [same, unequal] = pairEqual(ours, theirs);
  const [changed, unmatched] = pairAlike(...unequal);
  return { same, changed, unmatched };
}

/** Pairs rows of one key. Several records may share it, such as the exons of two transcripts, and come in any order. */
function pairAlike(ours: readonly Row[], theirs: readonly Row[]): [[Row, Row][], [Row[], Row[]]] {
  const groups = new Map<string, [Row[], Row[]]>();
  for (const [side, rows] of [ours, theirs].entries()) {
    for (const row of rows) {
      const group = groups.get(row.key) ?? [[], []];
      group[side].push(row);
      groups.set(row.key, group);
    }
  }
  const partners = new Map([...groups.values()].flatMap((group) => findPartners(...group)));
  const taken = new Set(partners.values());
  const pairs = theirs.flatMap((row): [Row, Row][] => {
    const partner = partners.get(row);
    return partner === undefined ? [] : [[partner, row]];
  });
  return [pairs, [ours.filter((row) => !taken.has(row)), theirs.filter((row) => !partners.has(row))]];
}

/** Each pair has their row first. Those with the most equal columns are made first, and ties go by order. */
function findPartners(ours: readonly Row[], theirs: readonly Row[]): [Row, Row][] {
  const count = ours.length * theirs.length;
  if (count <= 1 || count > MOST_WEIGHED_PAIRS) return theirs.slice(0, ours.length).map((row, at) => [row, ours[at]]);
  const [left, right] = [ours, theirs].map((rows) => rows.map(({ text }) => text?.split('\t') ?? []));
  const candidates = right.flatMap((columns, their) =>
    left.map((others, our) => ({
      pair: [theirs[their], ours[our]] satisfies [Row, Row],
      equal: columns.filter((column, at) => column === others[at]).length,
    })),
  );
  const paired = new Set<Row>();
  const pairs: [Row, Row][] = [];
  for (const { pair } of candidates.sort((one, other) => other.equal - one.equal)) {
    if (pair.some((row) => paired.has(row))) continue;
    for (const row of pair) paired.add(row);
    pairs.push(pair);
  }
  return pairs;
}

function pairEqual(ours: readonly Row[], theirs: readonly Row[]): [[Row, Row][], [Row[], Row[]]] {
  const keyOf = ({ key, checksum }: Row): string => `${checksum} ${key}`;
  const waiting = new Map<string, Row[]>();
  for (const row of ours.toReversed()) {
    const key = keyOf(row);
    if (waiting.get(key)?.push(row) === undefined) waiting.set(key, [row]);
  }
  const pairs: [Row, Row][] = [];
  const alone: Row[] = [];
  for (const row of theirs) {
    const match = waiting.get(keyOf(row))?.pop();
    if (match === undefined) alone.push(row);
    else pairs.push([match, row]);
  }
  return [
    pairs,
    [[...waiting.values()].flatMap((rows) => rows.toReversed()).sort((one, other) => one.start - other.start), alone],
  ];
}

/** The names of the fields in which pairs differ, but for the ignored ones. */
export function nameChanges(format: string, pairs: Pairing['changed'], ignoreFields: readonly string[] = []): string[] {
  const isIgnored = matchFields(ignoreFields);
  const names = pairs.flatMap(([one, other]) =>
    one.text && other.text ? listChangedFields(one.format ?? format, one.text, other.text) : [],
  );
  return [...new Set(names)].filter((name) => !isIgnored(name));
}
