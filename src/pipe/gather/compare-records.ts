import type { RecordKind } from '../../model/record.js';

/** A record as text, with its position. */
export interface Row {
  readonly start: number;
  readonly text: string;
}

export interface Difference {
  /** Records that only one side has. */
  readonly unmatched: number;
  /** Records that both have, with other values. */
  readonly changed: number;
  readonly fields: readonly string[];
  /** Of the first record that differs. */
  readonly start: number;
}

const VCF_COLUMNS = ['CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'];
const SAM_COLUMNS = ['QNAME', 'FLAG', 'RNAME', 'POS', 'MAPQ', 'CIGAR', 'RNEXT', 'PNEXT', 'TLEN', 'SEQ', 'QUAL'];
// Which of a template's reads a record is: the first or last, secondary, supplementary.
const ROLE_FLAGS = 0x9c0;

/** Compares two sets of records, in any order. Undefined if they are the same. */
export function compareRows(kind: RecordKind, ours: readonly Row[], theirs: readonly Row[]): Difference | undefined {
  const unequal = pairUp(ours, theirs, ({ text }) => text).rest;
  const { pairs, rest } = pairUp(unequal[0], unequal[1], (row) => identify(kind, row));
  if (unequal.flat().length === 0) return undefined;
  const fields = new Set<string>();
  for (const pair of pairs) {
    const [one, other] = pair.map(({ text }) => toFields(kind, text.split('\t')));
    for (const name of [...one.keys(), ...other.keys()]) if (one.get(name) !== other.get(name)) fields.add(name);
  }
  const start = unequal.flat().reduce((least, row) => Math.min(least, row.start), Infinity);
  return { unmatched: rest.flat().length, changed: pairs.length, fields: [...fields], start };
}

function pairUp(
  ours: readonly Row[],
  theirs: readonly Row[],
  keyOf: (row: Row) => string,
): { pairs: Row[][]; rest: Row[][] } {
  const waiting = new Map<string, Row[]>();
  for (const row of ours.toReversed()) {
    const key = keyOf(row);
    if (waiting.get(key)?.push(row) === undefined) waiting.set(key, [row]);
  }
  const pairs: Row[][] = [];
  const alone: Row[] = [];
  for (const row of theirs) {
    const match = waiting.get(keyOf(row))?.pop();
    if (match === undefined) alone.push(row);
    else pairs.push([match, row]);
  }
  return { pairs, rest: [[...waiting.values()].flat(), alone] };
}

function identify(kind: RecordKind, { start, text }: Row): string {
  const columns = text.split('\t', 5);
  if (kind === 'variant') return [start, columns[3], columns[4]].join('\t');
  return kind === 'alignment' ? [start, columns[0], Number(columns[1]) & ROLE_FLAGS].join('\t') : String(start);
}

function toFields(kind: RecordKind, columns: readonly string[]): Map<string, string> {
  if (kind === 'variant') return toVariantFields(columns);
  if (kind === 'alignment') return new Map(columns.map((value, at) => [SAM_COLUMNS[at] ?? value.slice(0, 2), value]));
  return new Map(columns.map((value, at) => [`column ${at + 1}`, value]));
}

function toVariantFields(columns: readonly string[]): Map<string, string> {
  const [info, format = '', ...samples] = columns.slice(VCF_COLUMNS.length - 1);
  const values = samples.map((sample) => sample.split(':'));
  return new Map([
    ...VCF_COLUMNS.slice(0, -1).map((name, at) => [name, columns[at]] as const),
    ...info.split(';').flatMap((entry) => (entry === '.' ? [] : [[`INFO/${entry.split('=', 1)[0]}`, entry] as const])),
    ...format.split(':').map((key, at) => [`FORMAT/${key}`, values.map((sample) => sample[at]).join('\t')] as const),
  ]);
}
