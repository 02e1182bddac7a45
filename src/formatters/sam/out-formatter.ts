import { Alignment } from '../../model/alignment/alignment.js';
import { AlignmentHeader } from '../../model/alignment/header.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, readHeaderLines, trimLineEnd } from '../text-lines.js';
import { SamLineParser } from './parse-line.js';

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

export const samOutFormatter: FramedOutFormatter<Alignment> = {
  unit: 'line',
  readHeader(bytes, atEnd) {
    const found = readHeaderLines(bytes, atEnd, (line) => line.startsWith('@'));
    return found && { ...found, header: new AlignmentHeader(found.lines) };
  },
  createDecoder: (header, context) => new SamDecoder(header as AlignmentHeader, context),
};
