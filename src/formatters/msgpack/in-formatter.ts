import { Packr } from 'msgpackr';
import type { FramedInFormatter } from '../format.js';
import { createRowWriter } from '../rows/codecs.js';
import { toEnvelope } from '../rows/envelope.js';

// Plain maps with none of msgpackr's extensions, so that any language can read them.
const packer = new Packr({ useRecords: false, variableMapSize: true, encodeUndefinedAsNil: true, useToJSON: false });

export const msgpackInFormatter: FramedInFormatter = {
  writeHeader(header, output) {
    output.copy(packer.pack(toEnvelope(header)));
  },
  createEncoder(header) {
    const rows = createRowWriter(header);
    return { encode: (record, output) => output.copy(packer.pack(rows.toRow(record))) };
  },
};
