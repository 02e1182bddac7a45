import type { Line } from '../../model/line/line.js';
import type { FramedInFormatter } from '../format.js';
import { NEWLINE } from '../text-lines.js';

export const linesInFormatter: FramedInFormatter<Line> = {
  writeHeader(header, output) {
    for (const line of header.lines) output.text(`${line}\n`);
  },
  createEncoder: () => ({
    encode({ bytes, offset, limit }, output) {
      output.copy(bytes, offset, limit);
      output.byte(NEWLINE);
    },
  }),
};
