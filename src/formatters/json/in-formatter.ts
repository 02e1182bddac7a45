import type { FramedInFormatter } from '../format.js';
import { createRowWriter } from '../rows/codecs.js';
import { toEnvelope } from '../rows/envelope.js';

/** One object, whose last key holds the records. Without the header it is their array alone. */
export const jsonInFormatter: FramedInFormatter = {
  writeHeader(header, output) {
    output.text(`${JSON.stringify(toEnvelope(header)).slice(0, -1)},"records":`);
  },
  createEncoder(header, context) {
    const rows = createRowWriter(header);
    let isFirst = true;
    return {
      encode(record, output) {
        output.text(`${isFirst ? '[' : ','}\n${JSON.stringify(rows.toRow(record))}`);
        isFirst = false;
      },
      finish(output) {
        output.text(`${isFirst ? '[' : '\n'}]${context.withHeader === false ? '' : '}'}\n`);
      },
    };
  },
};
