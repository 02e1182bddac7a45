import { withoutIndex } from '../../model/variant/header-line.js';
import type { Variant } from '../../model/variant/variant.js';
import type { FramedInFormatter } from '../format.js';
import { NEWLINE } from '../text-lines.js';

export const vcfInFormatter: FramedInFormatter<Variant> = {
  writeHeader(header, output) {
    for (const line of header.lines) output.text(`${withoutIndex(line)}\n`);
  },
  createEncoder: () => ({
    encode(record, output) {
      record.writeLine(output);
      output.byte(NEWLINE);
    },
  }),
};
