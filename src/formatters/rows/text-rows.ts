import { DataError, quote } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { encodeText } from '../../model/text.js';
import type { Decoder } from '../format.js';
import { fromPortable } from './portable-text.js';
import type { Row, RowCodec } from './row.js';
import { applySpelling, findSpelling } from './spelling.js';

/** How the tab-separated columns of a text record become fields, and back. */
export interface TextLayout<R extends GenomicRecord> {
  readonly fields: readonly string[];
  /** The record's text, as portable strings. */
  columnsOf(record: R): readonly string[];
  /** It takes any columns. `record` is there when the row is for storing, and gives the derived fields. */
  toFields(columns: readonly string[], record?: R): Row;
  toColumns(row: Row): readonly string[];
}

/** Records are made by their text format's own decoder, so a row passes the checks that a line would. */
export function textRowCodec<R extends GenomicRecord>(layout: TextLayout<R>, decoder: Decoder<R>): RowCodec<R> {
  function respell(plain: readonly string[], spelling: unknown): readonly string[] | undefined {
    return applySpelling(plain, spelling, (columns) => {
      if (columns.some((column) => column.includes('\n'))) return false;
      return succeeds(() => findSpelling(plain, layout.toColumns(layout.toFields(columns))) === undefined);
    });
  }
  return {
    fields: [...layout.fields, 'spelling'],
    toRow(record) {
      const columns = layout.columnsOf(record);
      const row = layout.toFields(columns, record);
      const spelling = findSpelling(layout.toColumns(row), columns);
      if (spelling !== undefined) row.spelling = spelling;
      return row;
    },
    fromRow(row) {
      const plain = layout.toColumns(row);
      const line = (respell(plain, row.spelling) ?? plain).join('\t');
      const bytes = encodeText(fromPortable(line));
      const record = decoder.decode(bytes, 0, bytes.length);
      if (record === undefined) throw new DataError(`the fields make the line ${quote(line)}, which is not a record`);
      return record;
    },
  };
}

/** Whether the check holds, where bad data counts as no. */
export function succeeds(check: () => boolean): boolean {
  try {
    return check();
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}
