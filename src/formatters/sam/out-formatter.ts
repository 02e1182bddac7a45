import { type Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { parseHeaderFields } from '../../model/alignment/header-lines.js';
import { DataError, quote } from '../../model/errors.js';
import { decodeText } from '../../model/text.js';
import type { DecodeContext, FramedOutFormatter } from '../format.js';
import { readHeaderLines, trimLineEnd } from '../text-lines.js';
import { SamDecoder } from './decoder.js';
import { checkLineStrictly } from './strict-line.js';
import { withStrictChecks } from './strict-record.js';

class StrictSamDecoder extends SamDecoder {
  override decode(bytes: Buffer, start: number, end: number): Alignment {
    const record = super.decode(bytes, start, end);
    if (record === undefined) throw new DataError('the line is blank');
    checkLineStrictly(decodeText(bytes, start, trimLineEnd(bytes, start, end)), record.header.dictionary);
    return record;
  }
}

/** Like htslib, go on without an `@SQ` line that declares no contig. */
function isUsable(line: string, { file, checking, warn }: DecodeContext): boolean {
  if (checking === 'strict' || !line.startsWith('@SQ\t')) return true;
  const { SN, LN } = parseHeaderFields(line);
  if (SN !== undefined && LN !== undefined) return true;
  warn(`${file}: the header line ${quote(line)} lacks SN or LN, and is left out`);
  return false;
}

export const samOutFormatter: FramedOutFormatter<Alignment> = {
  unit: 'line',
  readHeader(bytes, atEnd, context) {
    const found = readHeaderLines(bytes, atEnd, (line) => line.startsWith('@'));
    return found && { ...found, header: new AlignmentHeader(found.lines.filter((line) => isUsable(line, context))) };
  },
  createDecoder: (header: AlignmentHeader, context) =>
    context.checking === 'strict'
      ? withStrictChecks(new StrictSamDecoder(header, context), header)
      : new SamDecoder(header, context),
};
