import { NEWLINE, TAB } from '../../formatters/text-lines.js';
import { type ByteWriter, viewOf } from '../../model/byte-writer.js';
import { copyLine } from '../../model/feature/copy-line.js';
import { decodeText } from '../../model/text.js';
import type { Found } from './scanner.js';
import { payloadStart } from './spans.js';

/** Writes the lines for some matches. `blank` stands for no match, and is absent where such a left record is dropped. */
export type RowWriter = (found: Found, blank: Buffer | undefined, output: ByteWriter) => void;

export const writePairs: RowWriter = ({ left, from, to, bounds, matches, right }, blank, output) => {
  const [leftView, rightView] = [viewOf(left.payload), viewOf(right.payload)];
  const [leftRows, rightRows] = [left.rows, right.rows];
  for (let row = from; row < to; row++) {
    const start = payloadStart(leftRows, row);
    const end = payloadStart(leftRows, row + 1);
    const last = bounds[row + 1];
    if (blank !== undefined && bounds[row] === last) writeLine(left.payload.subarray(start, end - 1), blank, output);
    for (let match = bounds[row]; match < last; match++) {
      const matchStart = payloadStart(rightRows, matches[match]);
      const matchEnd = payloadStart(rightRows, matches[match] + 1);
      output.reserve(end - start + matchEnd - matchStart);
      const { view } = output;
      const at = copyLine(leftView, start, end, view, output.length);
      view.setUint8(at - 1, TAB);
      output.length = copyLine(rightView, matchStart, matchEnd, view, at);
    }
  }
};

export const writeCounts: RowWriter = ({ left, from, to, bounds }, _blank, output) => {
  for (let row = from; row < to; row++) {
    output.copy(left.payload, payloadStart(left.rows, row), payloadStart(left.rows, row + 1) - 1);
    output.byte(TAB);
    output.decimal(bounds[row + 1] - bounds[row]);
    output.byte(NEWLINE);
  }
};

/** The record, the number of its matches, and then each of their columns as a list with commas. */
export const writeGroups: RowWriter = ({ left, from, to, bounds, matches, right }, blank, output) => {
  const columnsOf = (row: number): string[] =>
    decodeText(right.payload, payloadStart(right.rows, row), payloadStart(right.rows, row + 1) - 1).split('\t');
  for (let row = from; row < to; row++) {
    const group = Array.from(matches.subarray(bounds[row], bounds[row + 1]), columnsOf);
    if (group.length === 0 && blank === undefined) continue;
    const width = group.reduce((widest, columns) => Math.max(widest, columns.length), 0);
    const lists = Array.from({ length: width }, (_, column) =>
      group.map((columns) => columns[column] ?? '.').join(','),
    );
    output.copy(left.payload, payloadStart(left.rows, row), payloadStart(left.rows, row + 1) - 1);
    output.text(`\t${group.length}\t${group.length > 0 ? lists.join('\t') : blank}\n`);
  }
};

export function writeLine(first: Buffer, second: Buffer, output: ByteWriter): void {
  output.copy(first);
  output.byte(TAB);
  output.copy(second);
  output.byte(NEWLINE);
}
