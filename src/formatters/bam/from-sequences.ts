import { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { finishAlignment } from '../../model/alignment/build.js';
import { Flag } from '../../model/alignment/flags.js';
import * as layout from '../../model/alignment/layout.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { QUALITY_BASE } from '../../model/sequence/fields.js';
import { refuseParts } from '../../model/sequence/parts.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { Conversion } from '../format.js';

const PAIR = Flag.paired | Flag.unmapped | Flag.mateUnmapped;
const FLAGS_BY_MATE = [Flag.unmapped, PAIR | Flag.first, PAIR | Flag.last];
const CODES = layout.BASE_CODES.with(85, layout.BASE_CODES[84]).with(117, layout.BASE_CODES[84]);
const NO_POSITION = [layout.CONTIG_AT, layout.POSITION_AT, layout.MATE_CONTIG_AT, layout.MATE_POSITION_AT];

/** Unaligned reads, as `samtools import` makes them. The U of RNA becomes T. */
export function convertToAlignments(): Conversion<GenomicRecord, Alignment> {
  const header = new AlignmentHeader(['@HD\tVN:1.6\tSO:unsorted']);
  return {
    header,
    apply(records) {
      let size = 0;
      for (const { offset, limit } of records) size += layout.NAME_AT + 2 + ((limit - offset) * 3) / 2;
      const output = new ByteWriter(Math.ceil(size));
      return (records as readonly Sequence[]).map((read) => {
        const offset = output.length;
        writeUnaligned(read, output);
        return new Alignment(header, output.bytes, offset, output.length);
      });
    },
  };
}

function writeUnaligned(read: Sequence, output: ByteWriter): void {
  refuseParts(read, 'written as reads');
  const { bytes, offset, fragmentNameEnd, sequenceLength } = read;
  const nameLength = fragmentNameEnd - offset - 1;
  if (nameLength === 0 || nameLength > layout.MAX_NAME_LENGTH || bytes[offset + 1] === 64) {
    const rule = `1 to ${layout.MAX_NAME_LENGTH} characters that don't begin with "@"`;
    throw new DataError(`the name of read ${quote(read.title.toString())} must be ${rule}, for SAM and BAM`);
  }
  const { view, length: start } = output;
  for (let at = 0; at < layout.NAME_AT; at += 4) view.setInt32(start + at, 0);
  for (const at of NO_POSITION) view.setInt32(start + at, -1);
  view.setUint8(start + layout.NAME_SIZE_AT, nameLength + 1);
  view.setUint16(start + layout.FLAGS_AT, FLAGS_BY_MATE[read.mate ?? 0], true);
  view.setInt32(start + layout.SEQUENCE_LENGTH_AT, sequenceLength, true);
  output.length += layout.NAME_AT;
  output.copy(bytes, offset + 1, fragmentNameEnd);
  output.byte(0);
  output.length = packRead(read, output.bytes, output.length);
  finishAlignment(output, start, 0);
}

function packRead(read: Sequence, target: Buffer, offset: number): number {
  const { bytes, basesEnd, qualityOffset, sequenceLength } = read;
  let at = offset;
  for (let next = read.titleEnd + 1; next < basesEnd; next += 2) {
    target[at++] = (CODES[bytes[next]] << 4) | (next + 1 < basesEnd ? CODES[bytes[next + 1]] : 0);
  }
  if (qualityOffset < 0) target.fill(layout.MISSING_QUALITY, at, at + sequenceLength);
  else
    for (let index = 0; index < sequenceLength; index++)
      target[at + index] = bytes[qualityOffset + index] - QUALITY_BASE;
  return at + sequenceLength;
}
