import { DataError, locate, quote } from '../../model/errors.js';
import type { Batch, GenomicRecord } from '../../model/record.js';
import type { StreamContext } from '../format.js';
import { createRowReader, type RowReader } from './codecs.js';
import { fromEnvelope } from './envelope.js';
import { asRow, isRow } from './row.js';

export interface PlacedValue {
  /** A `DataError` stands for a value that could not be parsed, in a format that can go on after it. */
  readonly value: unknown;
  readonly place: string;
}

const MOST_NAMES = 64;

/** Records from the values of any container: first the header, then a row for each. */
export async function* readRows(runs: AsyncIterable<PlacedValue[]>, context: StreamContext): AsyncGenerator<Batch> {
  let reader: ValueReader | undefined;
  for await (const values of runs) {
    const first = reader === undefined ? values.shift() : undefined;
    if (first !== undefined) {
      reader = await ValueReader.open(first, context);
      yield reader.read([]);
    }
    if (reader !== undefined && values.length > 0) yield reader.read(values);
  }
  if (reader === undefined) throw new DataError('is empty, without even the "lociflow" header');
  reader.rows.finish?.();
}

class ValueReader {
  private readonly known: Set<string>;

  private constructor(
    private readonly header: Batch['header'],
    readonly rows: RowReader,
    private readonly context: StreamContext,
  ) {
    this.known = new Set(rows.fields);
  }

  static async open({ value }: PlacedValue, context: StreamContext): Promise<ValueReader> {
    try {
      if (value instanceof DataError) throw value;
      const header = await fromEnvelope(value, context);
      return new ValueReader(header, await createRowReader(header, context), context);
    } catch (error) {
      throw locate(error, { place: 'header' });
    }
  }

  read(values: readonly PlacedValue[]): Batch {
    const records: GenomicRecord[] = [];
    for (const { value, place } of values) {
      // Rows under another header could mean something else, so not even lenient reading goes on.
      if (isRow(value) && value.lociflow !== undefined) {
        throw new DataError('a second header begins here. Give the files as separate inputs', { place });
      }
      try {
        records.push(this.toRecord(value));
      } catch (error) {
        this.context.skip(locate(error, { place }));
      }
    }
    return { header: this.header, records };
  }

  private toRecord(value: unknown): GenomicRecord {
    if (value instanceof DataError) throw value;
    const row = asRow(value, 'a record');
    for (const name in row) if (!this.known.has(name)) this.warnOfUnknown(name);
    return this.rows.fromRow(row);
  }

  private warnOfUnknown(name: string): void {
    const { file, warn } = this.context;
    if (this.known.size > MOST_NAMES) return;
    this.known.add(name);
    warn(`${file}: ${this.header.kind}s have no field ${quote(name)}, so it is left out`);
  }
}
