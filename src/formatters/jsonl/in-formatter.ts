import type { FramedInFormatter } from '../format.js';
import { createRowCodec } from '../rows/codecs.js';
import { toEnvelope } from '../rows/envelope.js';

export const jsonlInFormatter: FramedInFormatter = {
  writeHeader(header, output) {
    output.text(`${JSON.stringify(toEnvelope(header))}\n`);
  },
  createEncoder(header, context) {
    const codec = createRowCodec(header, context);
    return { encode: (record, output) => output.text(`${JSON.stringify(codec.toRow(record))}\n`) };
  },
};
