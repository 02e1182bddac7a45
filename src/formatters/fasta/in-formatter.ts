import type { ByteWriter } from '../../model/byte-writer.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { FramedInFormatter } from '../format.js';
import { NEWLINE } from '../text-lines.js';

function encode(record: Sequence, output: ByteWriter): void {
  const { bytes, titleEnd, basesEnd, sequenceLength } = record;
  const { lineWidth, partStart = 0, isContinued } = record.marks;
  if (partStart === 0) {
    output.text('>');
    output.copy(bytes, record.offset + 1, titleEnd + 1);
  }
  const start = output.length;
  output.copy(bytes, titleEnd + 1, basesEnd);
  if (lineWidth !== undefined) breakLines(output, start, partStart, lineWidth);
  if (!isContinued && partStart + sequenceLength > 0) output.byte(NEWLINE);
}

/** Puts a line end before each base from `start` on that begins a line, moving the last line first. */
function breakLines(output: ByteWriter, start: number, basesBefore: number, width: number): void {
  const firstBreak = start + (basesBefore === 0 ? width : (width - (basesBefore % width)) % width);
  let count = Math.max(0, Math.ceil((output.length - firstBreak) / width));
  output.reserve(count);
  const { bytes } = output;
  let end = output.length;
  output.length += count;
  for (; count > 0; count--) {
    const lineStart = firstBreak + (count - 1) * width;
    bytes.copyWithin(lineStart + count, lineStart, end);
    bytes[lineStart + count - 1] = NEWLINE;
    end = lineStart;
  }
}

export const fastaInFormatter: FramedInFormatter<Sequence> = {
  writeHeader() {},
  createEncoder: () => ({ encode }),
};
