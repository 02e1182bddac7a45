import { Alignment } from '../../model/alignment/alignment.js';
import { AlignmentHeader, parseHeaderFields } from '../../model/alignment/header.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import { decodeText } from '../../model/text.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, readHeaderLines, trimLineEnd } from '../text-lines.js';
import { SamLineParser } from './parse-line.js';
import { checkLineStrictly } from './strict-line.js';
import { withStrictChecks } from './strict-record.js';

const SLAB_SIZE = 256 * 1024;
// A CIGAR or an array of integers grows most: two characters become four bytes.
const MOST_BYTES_PER_CHARACTER = 2;
const FIXED_BYTES = 64;

class SamDecoder implements Decoder<Alignment> {
  readonly findEnd = findLineEnd;
  readonly guessStart = guessLineStart;
  private readonly parser: SamLineParser;
  /** Records are built side by side, in memory that is left to them when it is full. */
  private slab = new ByteWriter(0);

  constructor(
    private readonly header: AlignmentHeader,
    context: DecodeContext,
  ) {
    this.parser = new SamLineParser(header.dictionary, context);
  }

  decode(bytes: Buffer, start: number, end: number): Alignment | undefined {
    const limit = trimLineEnd(bytes, start, end);
    if (isBlank(bytes, start, limit)) return undefined;
    const room = FIXED_BYTES + MOST_BYTES_PER_CHARACTER * (limit - start);
    if (this.slab.length + room > this.slab.bytes.length) this.slab = new ByteWriter(Math.max(SLAB_SIZE, room));
    const { slab } = this;
    const offset = slab.length;
    const isAsSpelled = this.parser.parse(bytes, start, limit, slab);
    const record = new Alignment(this.header, slab.bytes, offset, slab.length);
    if (isAsSpelled) record.samLine = { bytes, offset: start, limit };
    return record;
  }
}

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
