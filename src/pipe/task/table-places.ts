import { DataError, quote } from '../../model/errors.js';
import { findColumn, findColumnEnd } from '../../model/feature/columns.js';
import { UNPLACED } from '../../model/resolve-regions.js';
import { decodeText, RepeatedText } from '../../model/text.js';
import { isNumber } from '../spec/table-heading.js';
import type { TableColumns } from '../spec/table-settings.js';
import type { RowPlace } from '../store/tables/row-wrapper.js';

/** It throws a `DataError` for a row without a place. */
export type FindPlace = (bytes: Buffer, offset: number, limit: number) => RowPlace;

type Name = number | string;

const ZERO = 48;
const LAST_POSITION = 10 ** 12 - 1;
/** A reader of BED would take these for a comment, a quoted name or a blank. */
const BAD_CONTIG = /^$|^[#"\s]|\s$|[\t\n\r]/;

export function describeShortRow(width: number, needed: number): string {
  return `it has no column ${needed}, but only ${width}. Columns are parted by tabs`;
}

export async function loadPlaceFinder(columns: TableColumns, format: string): Promise<FindPlace> {
  if (format === 'lines') return findInColumns(columns);
  const parse = format === 'jsonl' ? parseJson : (await import('../store/tables/msgpack-rows.js')).unpackValue;
  const toPlace = createPlacer(columns);
  return (bytes, offset, limit) => {
    const row = parse(bytes.subarray(offset, limit));
    if (typeof row !== 'object' || row === null || Array.isArray(row)) throw new DataError('it is no object with keys');
    const valueAt = (key: Name): unknown => {
      if (Object.hasOwn(row, key)) return (row as Record<Name, unknown>)[key];
      throw new DataError(`it has no key ${quote(String(key))}. Its keys are ${quote(Object.keys(row).join(', '))}`);
    };
    const contig = valueAt(columns.contig);
    return toPlace(typeof contig === 'number' ? String(contig) : contig, valueAt);
  };
}

function parseJson(row: Buffer): unknown {
  try {
    return JSON.parse(row.toString());
  } catch {
    throw new DataError(`${quote(decodeText(row))} is not JSON`);
  }
}

function findInColumns(columns: TableColumns): FindPlace {
  const contigs = new RepeatedText();
  const toPlace = createPlacer(columns);
  let bytes: Buffer;
  let [offset, limit] = [0, 0];
  const findCell = (column: Name): number => {
    const at = findColumn(bytes, offset, limit, (column as number) - 1);
    if (at <= limit) return at;
    throw new DataError(describeShortRow(decodeText(bytes, offset, limit).split('\t').length, column as number));
  };
  const valueAt = (column: Name): number | string => {
    const start = findCell(column);
    const end = findColumnEnd(bytes, start, limit);
    let value = 0;
    let at = start;
    for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = value * 10 + bytes[at] - ZERO;
    return at === end && end > start ? value : decodeText(bytes, start, end);
  };
  return (rows, rowOffset, rowLimit) => {
    bytes = rows;
    offset = rowOffset;
    limit = rowLimit;
    const at = findCell(columns.contig);
    return toPlace(contigs.decode(bytes, at, findColumnEnd(bytes, at, limit)), valueAt);
  };
}

function createPlacer(columns: TableColumns): (contig: unknown, valueAt: (name: Name) => unknown) => RowPlace {
  const { position, start: startName = 0, end: endName = 0 } = columns;
  let checked: string | undefined;
  return (contig, valueAt) => {
    if (contig === null || contig === UNPLACED) return { contig: UNPLACED, start: 0, end: 1 };
    if (typeof contig !== 'string' || (contig !== checked && BAD_CONTIG.test(contig))) {
      throw badCell(columns.contig, contig, "contig's name");
    }
    checked = contig;
    if (position !== undefined) {
      // A VCF puts a telomere at 0.
      const end = Math.max(1, toPosition(position, valueAt(position)));
      return { contig, start: end - 1, end };
    }
    const start = toPosition(startName, valueAt(startName));
    const end = toPosition(endName, valueAt(endName));
    if (end < start) throw new DataError(`the end, ${end}, is before the start, ${start}. Check --columns`);
    return { contig, start, end };
  };
}

function toPosition(name: Name, value: unknown): number {
  const number = typeof value === 'bigint' || (typeof value === 'string' && isNumber(value)) ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 0 && number <= LAST_POSITION) return number;
  throw badCell(name, value, 'position');
}

function badCell(name: Name, value: unknown, wanted: string): DataError {
  const [cell, advice] =
    typeof name === 'number'
      ? [`column ${name}`, ', or count the lines of a heading in --header-lines']
      : [`the key ${quote(name)}`, ''];
  return new DataError(`${cell} is ${quote(String(value))}, which is no ${wanted}. Check --columns${advice}`);
}
