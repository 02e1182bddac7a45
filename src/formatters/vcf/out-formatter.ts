import { DataError } from '../../model/errors.js';
import { Variant, type VariantHeader } from '../../model/variant/variant.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, NEWLINE, readHeaderLines, trimLineEnd } from '../text-lines.js';
import { LineCheck } from './check-line.js';
import { toVariantHeader } from './header.js';
import { StrictRecords } from './strict/records.js';

const SPACE = 32;

class VcfDecoder implements Decoder<Variant> {
  readonly findEnd = findLineEnd;
  readonly guessStart = guessLineStart;
  private readonly lines: LineCheck;
  private readonly strict: StrictRecords | undefined;

  constructor(
    private readonly header: VariantHeader,
    context: DecodeContext,
  ) {
    this.lines = new LineCheck(header);
    this.strict = context.checking === 'strict' ? new StrictRecords(header, context) : undefined;
  }

  decode(bytes: Buffer, start: number, end: number): Variant | undefined {
    const lineEnd = trimLineEnd(bytes, start, end);
    let limit = lineEnd;
    while (limit > start && bytes[limit - 1] === SPACE) limit--;
    if (isBlank(bytes, start, limit)) return undefined;
    const record = new Variant(this.header, bytes, start, this.lines.check(bytes, start, limit));
    if (this.strict !== undefined) {
      if (bytes.subarray(record.limit, lineEnd).includes(9))
        throw new DataError('the line has more columns than the header');
      if (bytes[end - 1] !== NEWLINE && this.header.version === 4.3)
        throw new DataError('the last line has no line end');
      this.strict.check(record);
    }
    return record;
  }
}

function belongsToHeader(line: string, earlier: readonly string[]): boolean {
  return line.startsWith('#') && !earlier.at(-1)?.startsWith('#CHROM');
}

export const vcfOutFormatter: FramedOutFormatter<Variant> = {
  unit: 'line',
  readHeader(bytes, atEnd, context) {
    const found = readHeaderLines(bytes, atEnd, belongsToHeader);
    return found && { ...found, header: toVariantHeader(found.lines, context) };
  },
  createDecoder: (header, context) => new VcfDecoder(header as VariantHeader, context),
};
