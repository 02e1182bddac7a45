import { NEWLINE, TAB } from '../../../formatters/text-lines.js';
import { type ByteWriter, viewOf } from '../../../model/byte-writer.js';
import { FeatureHeader } from '../../../model/feature/feature.js';
import { formatFloat } from '../../../model/numbers.js';
import type { Found } from '../../../streams/join/scanner.js';
import { payloadStart } from '../../../streams/join/spans.js';
import { LineBuffer } from '../../../streams/line-buffer.js';
import type { Source } from '../../../streams/types.js';

export const STATISTICS = ['mean', 'min', 'max', 'sum'] as const;

export interface WindowAggregate {
  readonly statistic: (typeof STATISTICS)[number];
  /** Such as `score`, `mappingQuality`, `length`, `INFO/DP`, a tag, an attribute, or a column's number from 1. */
  readonly field: string;
}

export const VALUE_BYTES = 8;
/** As `bedtools map` prints. */
const DIGITS = 10;

/** Makes each window's line from the values of the records that overlap it. */
export class WindowTable {
  /** In the order of their values in a payload. */
  readonly fields: readonly string[];
  private readonly filled = new Set<string>();
  private hasRecords = false;

  constructor(
    private readonly aggregates: readonly WindowAggregate[],
    private readonly withCount: boolean,
  ) {
    this.fields = [...new Set(aggregates.map(({ field }) => field))];
  }

  async *write(matches: AsyncIterable<Found>): Source {
    const lines = new LineBuffer(new FeatureHeader());
    yield lines.take();
    for await (const found of matches) {
      this.writeRows(found, lines.writer);
      if (lines.isFull) yield lines.take();
    }
    yield lines.take();
  }

  /** The fields for which no record had a value. */
  emptyFields(): string[] {
    return this.hasRecords ? this.fields.filter((field) => !this.filled.has(field)) : [];
  }

  private writeRows({ left, from, to, bounds, matches, right }: Found, output: ByteWriter): void {
    const values = viewOf(right.payload);
    this.hasRecords ||= bounds[to] > 0;
    for (let row = from; row < to; row++) {
      output.copy(left.payload, payloadStart(left.rows, row), payloadStart(left.rows, row + 1) - 1);
      if (this.withCount) {
        output.byte(TAB);
        output.decimal(bounds[row + 1] - bounds[row]);
      }
      for (const aggregate of this.aggregates) {
        output.byte(TAB);
        output.text(this.summarize(aggregate, values, matches.subarray(bounds[row], bounds[row + 1])));
      }
      output.byte(NEWLINE);
    }
  }

  private summarize({ statistic, field }: WindowAggregate, values: DataView, rows: Int32Array): string {
    const [width, place] = [this.fields.length, this.fields.indexOf(field)];
    let [count, sum, min, max] = [0, 0, Infinity, -Infinity];
    for (const row of rows) {
      const value = values.getFloat64((row * width + place) * VALUE_BYTES, true);
      if (Number.isNaN(value)) continue;
      count++;
      sum += value;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
    if (count === 0) return '.';
    this.filled.add(field);
    const result = { sum, min, max, mean: sum / count }[statistic];
    return Number.isSafeInteger(result) ? String(result) : formatFloat(result, DIGITS);
  }
}
