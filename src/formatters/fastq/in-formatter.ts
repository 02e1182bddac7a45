import type { ByteWriter } from '../../model/byte-writer.js';
import { quote } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import { QUALITY_BASE } from '../../model/sequence/fields.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { EncodeContext, FramedInFormatter } from '../format.js';
import { NEWLINE } from '../text-lines.js';
import { AT_SIGN } from './frame.js';

/** What samtools gives the bases of a read that has no qualities. */
const DEFAULT_QUALITY = 1;

/** Writes the qualities of a record that is whole or a last part. */
export function writeQualities(record: Sequence, output: ByteWriter, { file, warn }: EncodeContext): void {
  if (record.qualityOffset >= 0) {
    output.copy(record.bytes, record.qualityOffset, record.textEnd);
    return;
  }
  const length = record.partStart + record.sequenceLength;
  checkLimit(`the length of ${quote(record.name)} as a read`, length, MAX_RECORD_BYTES / 2);
  if (length > 0) warn(`${file}: sequences without qualities are given quality ${DEFAULT_QUALITY}`);
  output.reserve(length);
  output.bytes.fill(QUALITY_BASE + DEFAULT_QUALITY, output.length, output.length + length);
  output.length += length;
}

export const fastqInFormatter: FramedInFormatter<Sequence> = {
  writeHeader() {},
  createEncoder: (_header, context) => ({
    encode(record, output) {
      const { bytes, offset } = record;
      if (record.qualityOffset >= 0) {
        output.copy(bytes, offset, record.textEnd);
      } else {
        if (record.partStart === 0) output.byte(AT_SIGN);
        output.copy(bytes, record.partStart === 0 ? offset + 1 : record.titleEnd + 1, record.basesEnd);
        if (record.isContinued) return;
        output.text('\n+\n');
        writeQualities(record, output, context);
      }
      output.byte(NEWLINE);
    },
  }),
};
