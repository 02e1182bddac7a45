import { SequenceDictionary } from '../dictionary.js';
import type { Header } from '../record.js';
import { Line } from './line.js';

/** Text that is read has no header lines. A stage that makes a table can put its column names here. */
export class LineHeader implements Header<Line> {
  readonly kind = 'line';
  readonly textFormat = 'lines';
  readonly dictionary: SequenceDictionary = SequenceDictionary.empty;

  constructor(readonly lines: readonly string[] = []) {}

  withLines(lines: readonly string[]): LineHeader {
    return new LineHeader(lines);
  }

  /** @internal */
  withProvenance(): LineHeader {
    return this;
  }

  merge(other: Header<Line>): LineHeader {
    const known = new Set(this.lines);
    const added = other.lines.filter((line) => !known.has(line));
    return added.length === 0 ? this : new LineHeader([...this.lines, ...added]);
  }

  view(bytes: Buffer, offset: number, limit: number): Line {
    return new Line(bytes, offset, limit);
  }
}
