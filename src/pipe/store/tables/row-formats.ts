import { findColumn, findColumnEnd } from '../../../model/feature/columns.js';
import { decodeText } from '../../../model/text.js';
import type { CellBounds, RowFormat } from './row-format.js';

const JSON_TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\]:,]|[^\s"{}[\]:,]+/g;

const textRows: RowFormat = {
  findCell(row, column) {
    const start = findColumn(row, 0, row.length, Number(column) - 1);
    return start > row.length ? undefined : [start, findColumnEnd(row, start, row.length)];
  },
  spellNumber: (value) => Buffer.from(String(value)),
  show: (row) => decodeText(row),
};

const jsonRows: RowFormat = {
  ...textRows,
  // The row is not parsed and written again, since that would change its spaces and round its large numbers.
  findCell(row, key) {
    let [depth, before, last] = [0, '', ''];
    let found: CellBounds | undefined;
    for (const { 0: token, index } of row.toString('latin1').matchAll(JSON_TOKEN)) {
      if (depth === 1 && last === ':' && JSON.parse(Buffer.from(before, 'latin1').toString()) === key) {
        found = [index, index + token.length];
      }
      if (token === '{' || token === '[') depth++;
      else if (token === '}' || token === ']') depth--;
      [before, last] = [last, token];
    }
    return found;
  },
};

export async function loadRowFormat(format: string): Promise<RowFormat> {
  if (format === 'msgpack') return (await import('./msgpack-rows.js')).msgpackRows;
  return format === 'jsonl' ? jsonRows : textRows;
}

/** The row with numbers in some of its cells, and all other bytes as they were. */
export function withNumbers(row: Buffer, format: RowFormat, cells: readonly [number | string, number][]): Buffer {
  return cells.reduce((bytes, [name, value]) => {
    const [start, end] = format.findCell(bytes, name) as CellBounds;
    return Buffer.concat([bytes.subarray(0, start), format.spellNumber(value), bytes.subarray(end)]);
  }, row);
}
