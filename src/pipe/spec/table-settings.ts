import { checkWholeNumbers } from '../../model/check-options.js';
import { quote, UsageError } from '../../model/errors.js';

/** Where a table's rows have their place: columns counted from 1, or the keys of JSON Lines and msgpack. */
export interface TableColumns {
  readonly contig: number | string;
  /** It counts from 1. Give this, or `start` and `end`. */
  readonly position?: number | string;
  /** As in BED: it counts from 0, and `end` is not included. */
  readonly start?: number | string;
  readonly end?: number | string;
}

/** How to gather output that is in no genomic format. */
export interface TableOptions {
  /** The output is a table with positions, which is then kept, compared and sorted as records are. */
  readonly columns?: TableColumns;
  /** Columns, such as `[3, 4]`, `'3,4'` or `'7-'`, to add up over the rows that agree in all the others. */
  readonly sum?: string | readonly number[];
  /** So many leading lines are a heading, which comes once. */
  readonly headerLines?: number;
  /** A script for bash that makes the result, on its stdout, from the chunks' outputs: `{parts}` or `{parts-list}`. */
  readonly reduce?: string;
}

export interface TableSettings extends TableOptions {
  readonly sum?: string;
}

export const PARTS_PLACEHOLDER = /(?<!\$)\{(parts|parts-list)\}/g;
const COLUMNS_FORMS = 'contig=1,position=2 or contig=1,start=2,end=3';

/** Whether rows in this format have keys, and not columns. */
export function hasKeys(expect: string | undefined): expect is 'jsonl' | 'msgpack' {
  return expect === 'jsonl' || expect === 'msgpack';
}

/** Whether the output is read as rows under a heading. */
export function isTable({ columns, sum, headerLines }: TableOptions): boolean {
  return (columns ?? sum ?? headerLines) !== undefined;
}

/** Whether the tool's files go to `--reduce` as they are. */
export function isUnparsed({ reduce, columns, keep }: TableOptions & { readonly keep: string }): boolean {
  return reduce !== undefined && columns === undefined && keep === 'all';
}

/** `expect` is the name of a format. */
export function resolveTableSettings(options: TableOptions, expect: string | undefined): TableSettings {
  const { columns, sum, headerLines, reduce } = options;
  checkWholeNumbers({ headerLines });
  if (sum !== undefined && (columns ?? reduce) !== undefined) {
    throw new UsageError(`give --sum or ${columns === undefined ? '--reduce' : '--columns'}, not both`);
  }
  if (reduce !== undefined) checkReduce(options);
  if (isTable(options) && (expect ?? 'lines') !== 'lines') {
    const option = sum !== undefined ? '--sum' : headerLines !== undefined ? '--header-lines' : '--columns';
    if (option !== '--columns' || !hasKeys(expect)) {
      throw new UsageError(`${option} is for a table of text, and not for ${expect}. Give --expect lines`);
    }
  }
  return {
    columns: columns === undefined ? undefined : resolveColumns(columns, hasKeys(expect)),
    sum: sum === undefined ? undefined : spellSum(sum),
    headerLines,
    reduce,
  };
}

/** A way to gather that the user gives replaces those of a preset that it can't be combined with. */
export function overrideTableOptions(preset: TableOptions, given: TableOptions): TableOptions {
  const kept = given.sum === undefined ? preset : {};
  const columns = given.columns ?? kept.columns;
  const isReduced = given.reduce !== undefined && columns === undefined;
  return {
    columns,
    sum: given.sum ?? ((given.columns ?? given.reduce) === undefined ? preset.sum : undefined),
    headerLines: given.headerLines ?? (isReduced ? undefined : preset.headerLines),
    reduce: given.reduce ?? kept.reduce,
  };
}

function checkReduce({ reduce, headerLines, columns }: TableOptions): void {
  if (typeof reduce !== 'string' || !(reduce.match(PARTS_PLACEHOLDER) || /\bLOCIFLOW_PARTS_LIST\b/.test(reduce))) {
    throw new UsageError("--reduce takes a script that names {parts} or {parts-list}, such as 'cat {parts}'");
  }
  if (headerLines !== undefined && columns === undefined) {
    throw new UsageError('--reduce gets the outputs with their headings, so leave out --header-lines');
  }
}

/** From the text of `--columns`. */
export function parseColumns(text: string): TableColumns {
  const pairs = text.split(',').map((pair) => /^\s*(\w+)\s*=\s*(.*\S)\s*$/.exec(pair)?.slice(1) ?? []);
  const columns = Object.fromEntries(pairs.filter((pair) => pair.length > 0));
  if (Object.keys(columns).length === pairs.length) return columns;
  throw new UsageError(`--columns takes ${COLUMNS_FORMS}, not ${quote(text)}`);
}

function resolveColumns(columns: TableColumns, areKeys: boolean): TableColumns {
  const given = Object.entries(typeof columns === 'object' ? (columns ?? {}) : {}).filter(([, at]) => at !== undefined);
  const roles = given.map(([role]) => role).sort();
  if (!['contig,position', 'contig,end,start'].includes(roles.join())) {
    throw new UsageError(`--columns takes a contig and a position, or a contig, a start and an end: ${COLUMNS_FORMS}`);
  }
  const resolved = given.map(([role, at]): [string, number | string] => {
    if (areKeys && typeof at === 'string' && at !== '') return [role, at];
    if (!areKeys && /^[1-9]\d{0,6}$/.test(String(at))) return [role, Number(at)];
    const wanted = areKeys ? 'the name of a key' : 'a column, counted from 1. Keys need --expect jsonl or msgpack';
    throw new UsageError(`in --columns, ${role} is ${quote(String(at))}, but must be ${wanted}`);
  });
  if (new Set(resolved.map(([, at]) => at)).size < resolved.length) {
    throw new UsageError('--columns names one column twice. For rows of one base, give position');
  }
  return Object.fromEntries(resolved) as unknown as TableColumns;
}

export function spellSum(sum: string | readonly number[]): string {
  const text = String(sum).replaceAll(' ', '');
  parseSum(text);
  return text;
}

/** The first and last column of each range, counted from 1. An open range ends at `Infinity`. */
export function parseSum(text: string): (readonly [number, number])[] {
  return text.split(',').map((range) => {
    const [, first, dash, last] = /^([1-9]\d{0,6})(?:(-)([1-9]\d{0,6})?)?$/.exec(range) ?? [];
    const bounds = [Number(first), Number(dash === undefined ? first : (last ?? Infinity))] as const;
    if (bounds[0] <= bounds[1]) return bounds;
    throw new UsageError(`--sum takes columns counted from 1, such as 3,4 or 2-5 or 7-, not ${quote(text)}`);
  });
}
