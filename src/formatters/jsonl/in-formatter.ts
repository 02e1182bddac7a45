import type { FramedInFormatter } from '../format.js';
import { createRowWriter } from '../rows/codecs.js';
import { toEnvelope } from '../rows/envelope.js';

export const jsonlInFormatter: FramedInFormatter = {
  writeHeader(header, output) {
    output.text(`${JSON.stringify(toEnvelope(header))}\n`);
  },
  createEncoder(header) {
    const rows = createRowWriter(header);
    return { encode: (record, output) => output.text(`${JSON.stringify(rows.toRow(record))}\n`) };
  },
};
