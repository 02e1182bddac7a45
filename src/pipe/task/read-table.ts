import { findValueEnd } from '../../formatters/msgpack/frames.js';
import { CARRIAGE_RETURN, isBlank, NEWLINE } from '../../formatters/text-lines.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { EncodedBatch } from '../../model/encoded-batch.js';
import { DataError, quote } from '../../model/errors.js';
import { LineHeader } from '../../model/line/header.js';
import { UNPLACED } from '../../model/resolve-regions.js';
import { decodeText } from '../../model/text.js';
import type { Warn } from '../../model/warnings.js';
import type { Source } from '../../streams/types.js';
import type { Settings } from '../spec/settings.js';
import { areNames, fitsAbove, type Heading, isComment, isNumber } from '../spec/table-heading.js';
import { hasKeys, type TableColumns } from '../spec/table-settings.js';
import { SummedColumns } from '../spec/table-sums.js';
import { RowWrapper } from '../store/tables/row-wrapper.js';
import { cutBetweenRows } from '../store/tables/whole-rows.js';
import { contentOf } from './restore-paths.js';
import { describeShortRow, loadPlaceFinder } from './table-places.js';

export interface TableReading {
  readonly settings: Pick<Settings, 'columns' | 'sum' | 'headerLines' | 'expect' | 'keep'>;
  readonly threads: number;
  /** Whether the tool was stopped while it wrote. */
  readonly isPartial: boolean;
  /** Whether to pass over the rows that have a place. */
  readonly wantsUnplaced: boolean;
  readonly onWarning: Warn;
}

/** A fault in a row, whose reason has the advice that fits it. */
export class RowError extends DataError {}

type VisitRow = (bytes: Buffer, offset: number, limit: number) => void;

const HASH = 35;
const MOST_HEADING_BYTES = 16 * 1024 * 1024;

export async function readHeading(path: string, reading: TableReading): Promise<Heading> {
  const { headerLines, expect } = reading.settings;
  const lines: string[] = [];
  if (hasKeys(expect)) return { lines, hasNames: false };
  let size = 0;
  let row: string | undefined;
  for await (row of readLines(path, reading)) {
    if (headerLines === undefined && !isComment(row) && namesColumns(row, reading.settings)) {
      return { lines: [...lines, row], hasNames: true };
    }
    if (headerLines === undefined ? !isComment(row) : lines.length === headerLines) break;
    lines.push(row);
    size += row.length + 1;
    if (size > MOST_HEADING_BYTES) throw new DataError('has a heading of over 16 MB. Check --header-lines');
    row = undefined;
  }
  return { lines, hasNames: fitsAbove(lines.at(-1) ?? '', row) };
}

function namesColumns(line: string, { columns, sum }: TableReading['settings']): boolean {
  const cells = line.split('\t');
  if (sum !== undefined) return areNames(new SummedColumns(sum).within(cells.length).map((at) => cells[at]));
  return areNames([columns?.position ?? columns?.start].map((column) => cells[Number(column) - 1]));
}

/** The checked rows below the heading: as lines, or under `columns` as the intervals that hold them. */
export async function* readTable(path: string, heading: Heading, reading: TableReading): Source {
  const { columns, sum } = reading.settings;
  if (columns !== undefined) return yield* readWrapped(path, heading, columns, reading);
  const header = new LineHeader();
  const check = sum === undefined ? undefined : createSumCheck(new SummedColumns(sum));
  yield { header, records: [] };
  for await (const rows of visitRows(path, heading, reading, check ?? (() => {}))) yield new EncodedBatch(header, rows);
}

async function* readWrapped(path: string, heading: Heading, columns: TableColumns, reading: TableReading): Source {
  const { expect: format = 'lines', keep } = reading.settings;
  const { start, end } = columns;
  const clipped = keep === 'clip' && start !== undefined ? { start, end } : undefined;
  const wrapper = await RowWrapper.create({ format, clipped });
  const findPlace = await loadPlaceFinder(columns, format);
  const { header } = wrapper;
  const output = new ByteWriter();
  let hasComments = false;
  const wrap: VisitRow = (bytes, offset, limit) => {
    if (format !== 'msgpack' && isBlank(bytes, offset, limit)) return;
    if (format === 'lines' && bytes[offset] === HASH) hasComments = true;
    else {
      const place = findPlace(bytes, offset, limit);
      if (!reading.wantsUnplaced || place.contig === UNPLACED) wrapper.wrap(place, bytes, offset, limit, output);
    }
  };
  yield { header, records: [] };
  for await (const _ of visitRows(path, heading, reading, wrap)) {
    yield new EncodedBatch(header, Buffer.from(output.written()));
    output.clear();
  }
  if (hasComments) reading.onWarning('the table has # lines below its heading. They have no place, and are left out');
}

function createSumCheck(summed: SummedColumns): VisitRow {
  let [width, columns] = [0, summed.listed];
  return (bytes, offset, limit) => {
    if (offset === limit || bytes[offset] === HASH) return;
    const cells = bytes.toString('latin1', offset, limit).split('\t');
    if (cells.length < summed.leastWidth) throw new DataError(describeShortRow(cells.length, summed.leastWidth));
    if (cells.length !== width) [width, columns] = [cells.length, summed.within(cells.length)];
    for (const at of columns) {
      if (isNumber(cells[at])) continue;
      const cell = quote(decodeText(Buffer.from(cells[at], 'latin1')));
      const advice = 'Check --sum, or count the lines of a heading in --header-lines';
      throw new DataError(`column ${at + 1} is ${cell}, which is no number. ${advice}`);
    }
  };
}

/** Yields the bytes of the rows that it has visited since it last did. */
async function* visitRows(
  path: string,
  heading: Heading,
  reading: TableReading,
  visit: VisitRow,
): AsyncGenerator<Buffer> {
  const isText = reading.settings.expect !== 'msgpack';
  let count = 0;
  for await (const bytes of readWholeRows(path, reading)) {
    let first = 0;
    try {
      for (let at = 0; at < bytes.length; ) {
        const limit = isText ? bytes.indexOf(NEWLINE, at) : findValueEnd(bytes, at);
        const next = isText ? limit + 1 : limit;
        if (++count > heading.lines.length) visit(bytes, at, limit);
        else first = next;
        at = next;
      }
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      throw new RowError(error.reason, { place: `${isText ? 'line' : 'record'} ${count}` });
    }
    yield bytes.subarray(first);
  }
}

async function* readLines(path: string, reading: TableReading): AsyncGenerator<string> {
  for await (const bytes of readWholeRows(path, { ...reading, threads: 1 })) {
    yield* decodeText(bytes, 0, bytes.length - 1).split('\n');
  }
}

async function* readWholeRows(path: string, reading: TableReading): AsyncGenerator<Buffer> {
  const isText = reading.settings.expect !== 'msgpack';
  const onRest = (): void => {
    if (!reading.isPartial) throw new DataError(`truncated: its last ${isText ? 'line' : 'record'} has no end`);
  };
  for await (const bytes of cutBetweenRows(contentOf(path, reading), isText ? undefined : findValuesEnd, onRest)) {
    const hasReturns = isText && bytes.includes(CARRIAGE_RETURN);
    yield hasReturns ? Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1') : bytes;
  }
}

function findValuesEnd(bytes: Buffer): number {
  let end = 0;
  for (let next = 0; next >= 0; next = findValueEnd(bytes, end)) end = next;
  return end;
}
