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

export function textRowWriter<R extends GenomicRecord>(layout: TextLayout<R>): Pick<RowCodec<R>, 'fields' | 'toRow'> {
  return {
    fields: [...layout.fields, 'spelling'],
    toRow(record) {
      const columns = layout.columnsOf(record);
      const row = layout.toFields(columns, record);
      const spelling = findSpelling(layout.toColumns(row), columns);
      if (spelling !== undefined) row.spelling = spelling;
      return row;
    },
  };
}

/** Records are made by their text format's own decoder, so a row passes the checks that a line would. */
export function textRowReader<R extends GenomicRecord>(
  layout: TextLayout<R>,
  decoder: Decoder<R>,
): Omit<RowCodec<R>, 'toRow'> {
  const plainColumns = (columns: readonly string[]): readonly string[] => layout.toColumns(layout.toFields(columns));
  return {
    fields: [...layout.fields, 'spelling'],
    fromRow(row) {
      const plain = layout.toColumns(row);
      const spelled = applySpelling(plain, row.spelling, (columns) => {
        if (columns.some((column) => column.includes('\n'))) return false;
        return succeeds(() => findSpelling(plain, plainColumns(columns)) === undefined);
      });
      const line = (spelled ?? plain).join('\t');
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
