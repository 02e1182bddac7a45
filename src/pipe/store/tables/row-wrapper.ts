import { NEWLINE, TAB } from '../../../formatters/text-lines.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import { findColumn } from '../../../model/feature/columns.js';
import { FeatureHeader } from '../../../model/feature/feature.js';
import { parseInteger } from '../../../model/numbers.js';
import type { GenomicRecord, Header } from '../../../model/record.js';
import type { TableColumns } from '../../spec/table-settings.js';
import type { RowFormat } from './row-format.js';
import { loadRowFormat, withNumbers } from './row-formats.js';

export interface Wrapping {
  /** `lines`, `jsonl` or `msgpack`. */
  readonly format: string;
  /** For rows that may be clipped. These cells hold 0, so that the parts of one interval are equal and can be fused. */
  readonly clipped?: Pick<TableColumns, 'start' | 'end'>;
}

const MARK = '#lociflow-rows ';
const ROW_COLUMN = 3;
/** A last column, since a reader of BED drops the blanks at the end of a line. */
const ENDING = '\t.';

/**
 * A table's rows are stored as BED records, so that all which works on intervals works on them: the contig, start and end,
 * then the row's bytes. The header says how to get those back.
 */
export class RowWrapper {
  readonly header: FeatureHeader;
  readonly format: string;

  private constructor(
    private readonly wrapping: Wrapping,
    private readonly rowFormat: RowFormat,
  ) {
    this.header = new FeatureHeader('bed', [MARK + JSON.stringify(wrapping)]);
    this.format = wrapping.format;
  }

  static async create(wrapping: Wrapping): Promise<RowWrapper> {
    return new RowWrapper(wrapping, await loadRowFormat(wrapping.format));
  }

  /** Undefined for the header of any other records. */
  static async of({ lines: [line] }: Header): Promise<RowWrapper | undefined> {
    return line?.startsWith(MARK) ? RowWrapper.create(JSON.parse(line.slice(MARK.length))) : undefined;
  }

  wrap(place: RowPlace, bytes: Buffer, offset: number, limit: number, output: ByteWriter): void {
    output.text(place.contig);
    output.byte(TAB);
    output.decimal(place.start);
    output.byte(TAB);
    output.decimal(place.end);
    output.byte(TAB);
    if (this.isPlain) output.copy(bytes, offset, limit);
    else {
      const row = this.withBounds(bytes.subarray(offset, limit), 0, 0);
      if (this.format === 'msgpack') output.text(row.toString('base64'));
      else output.copy(row);
    }
    output.text(ENDING);
    output.byte(NEWLINE);
  }

  /** Writes the row of a record as the tool spelled it, with its line end. */
  unwrap(bytes: Buffer, offset: number, limit: number, output: ByteWriter): void {
    if (this.isPlain) output.copy(bytes, findColumn(bytes, offset, limit, ROW_COLUMN), limit - ENDING.length);
    else output.copy(this.rowOf(bytes, offset, limit));
    if (this.format !== 'msgpack') output.byte(NEWLINE);
  }

  show({ bytes, offset, limit }: GenomicRecord): string {
    return this.rowFormat.show(this.rowOf(bytes, offset, limit));
  }

  private get isPlain(): boolean {
    return this.wrapping.clipped === undefined && this.format !== 'msgpack';
  }

  private rowOf(bytes: Buffer, offset: number, limit: number): Buffer {
    const [startAt, endAt, rowAt] = [1, 2, ROW_COLUMN].map((column) => findColumn(bytes, offset, limit, column));
    const stored = bytes.subarray(rowAt, limit - ENDING.length);
    const row = this.format === 'msgpack' ? Buffer.from(stored.toString('latin1'), 'base64') : stored;
    return this.withBounds(row, parseInteger(bytes, startAt, endAt - 1), parseInteger(bytes, endAt, rowAt - 1));
  }

  private withBounds(row: Buffer, start: number, end: number): Buffer {
    const { clipped } = this.wrapping;
    if (clipped?.start === undefined || clipped.end === undefined) return row;
    return withNumbers(row, this.rowFormat, [
      [clipped.start, start],
      [clipped.end, end],
    ]);
  }
}

export interface RowPlace {
  readonly contig: string;
  readonly start: number;
  readonly end: number;
}
