import { ByteWriter } from '../../model/byte-writer.js';
import { EncodedBatch } from '../../model/encoded-batch.js';
import { UsageError } from '../../model/errors.js';
import { LineHeader } from '../../model/line/header.js';
import type { Line } from '../../model/line/line.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import type { Conversion } from '../format.js';
import { findFormat, listRecordFormats } from '../record-formats.js';

/** The lines that records take in their text format, without its header. */
export async function convertToLines(from: Header, warn: Warn): Promise<Conversion<GenomicRecord, Line>> {
  const formatter = await findFormat(listRecordFormats(), from.textFormat).loadInFormatter();
  if ('open' in formatter) throw new UsageError(`${from.textFormat} can't be written as lines`);
  const header = new LineHeader();
  const encoder = formatter.createEncoder(from, { file: 'lines', warn });
  return {
    header,
    apply(records) {
      const text = new ByteWriter();
      for (const record of records) encoder.encode(record, text);
      return new EncodedBatch(header, text.written()).records;
    },
  };
}
