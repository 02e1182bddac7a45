import { SequenceBuilder } from '../../model/sequence/build.js';
import { findNameEnd, type Sequence, SequenceHeader, withoutMateSuffix } from '../../model/sequence/sequence.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { findLineEnd, trimLineEnd } from '../text-lines.js';
import { FastqDecoder } from './decoder.js';
import { findRecordEnd, skipBlankLines } from './frame.js';

/** Of a file whose mates follow each other under one name, with no `/1` and `/2` to tell them apart. */
class InterleavedHeader extends SequenceHeader {}

const RECORDS_TO_JUDGE = 64;
const BYTES_TO_JUDGE = 1024 * 1024;

/** The name in the title that is next from `start` on, if it has no `/1` or `/2`. */
function bareNameAt(bytes: Buffer, start: number): string | undefined {
  const first = skipBlankLines(bytes, start);
  const lineEnd = findLineEnd(bytes, first, true);
  if (lineEnd < 0) return undefined;
  const end = findNameEnd(bytes, first + 1, trimLineEnd(bytes, first, lineEnd));
  const isBare = end > first + 1 && withoutMateSuffix(bytes, first + 1, end) === end;
  return isBare ? bytes.toString('latin1', first + 1, end) : undefined;
}

function isInterleaved(bytes: Buffer, atEnd: boolean): boolean | undefined {
  let previous: string | undefined;
  for (let start = 0, count = 0; count < RECORDS_TO_JUDGE && (count < 2 || start < BYTES_TO_JUDGE); count++) {
    const end = findRecordEnd(bytes, start, atEnd);
    if (end < 0) return atEnd ? false : undefined;
    const name = bareNameAt(bytes, start);
    if (name !== undefined && name === previous) return true;
    [previous, start] = [name, end];
  }
  return false;
}

/** Marks neighbours of one name as mates. That takes the file in order, and the title after each record. */
function createInterleavedDecoder(header: SequenceHeader, context: DecodeContext): Decoder<Sequence> {
  const decoder = new FastqDecoder(header, context);
  const builder = new SequenceBuilder(header);
  let awaited: string | undefined;
  return {
    findEnd(bytes, start, atEnd) {
      const end = decoder.findEnd(bytes, start, atEnd);
      return end < 0 || atEnd || findLineEnd(bytes, skipBlankLines(bytes, end), false) >= 0 ? end : -1;
    },
    decode(bytes, start, end) {
      const read = decoder.decode(bytes, start, end);
      const name = bareNameAt(bytes, start);
      if (read === undefined || name === undefined) return read;
      const mate = name === awaited ? 2 : name === bareNameAt(bytes, end) ? 1 : undefined;
      awaited = mate === 1 ? name : undefined;
      return mate === undefined ? read : builder.build(read.title, read.bases, read.qualityLetters, { mate });
    },
  };
}

export const fastqOutFormatter: FramedOutFormatter<Sequence> = {
  unit: 'record',
  readHeader(bytes, atEnd) {
    const verdict = isInterleaved(bytes, atEnd);
    if (verdict === undefined) return undefined;
    return { header: verdict ? new InterleavedHeader('fastq') : new SequenceHeader('fastq'), size: 0 };
  },
  createDecoder: (header, context) =>
    header instanceof InterleavedHeader
      ? createInterleavedDecoder(header, context)
      : new FastqDecoder(header as SequenceHeader, context),
};
