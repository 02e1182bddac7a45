import { Packr, Unpackr } from 'msgpackr';
import { findValueEnd } from '../../../formatters/msgpack/frames.js';
import type { RowFormat } from './row-format.js';

const FIRST_SHORT_MAP = 0x80;
const MAP_16 = 0xde;
const MAP_32 = 0xdf;

const packer = new Packr({ useRecords: false });
const unpacker = new Unpackr({ useRecords: false, mapsAsObjects: true });

export function unpackValue(bytes: Buffer): unknown {
  return unpacker.unpack(bytes);
}

/** Where a map's first key begins. For any other value, its end. */
function findFirstKey(row: Buffer): number {
  if (row[0] >> 4 === FIRST_SHORT_MAP >> 4) return 1;
  return row[0] === MAP_16 ? 3 : row[0] === MAP_32 ? 5 : row.length;
}

export const msgpackRows: RowFormat = {
  findCell(row, key) {
    for (let at = findFirstKey(row); at < row.length; ) {
      const start = findValueEnd(row, at);
      const end = findValueEnd(row, start);
      if (unpackValue(row.subarray(at, start)) === key) return [start, end];
      at = end;
    }
    return undefined;
  },
  spellNumber: (value) => Buffer.from(packer.pack(value)),
  show: (row) => JSON.stringify(unpackValue(row), (_, value) => (typeof value === 'bigint' ? String(value) : value)),
};

/** Whole rows, as JSON. */
export function showRows(rows: Buffer): string[] {
  const shown: string[] = [];
  for (let at = 0; at < rows.length; at = findValueEnd(rows, at)) {
    shown.push(msgpackRows.show(rows.subarray(at, findValueEnd(rows, at))));
  }
  return shown;
}
