import { DataError } from '../../model/errors.js';
import { Column } from '../../model/variant/columns.js';
import type { VariantHeader } from '../../model/variant/header.js';
import { parseValue, splitInfo } from '../../model/variant/values.js';
import { Variant } from '../../model/variant/variant.js';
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
    private readonly context: DecodeContext,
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
    if (this.context.checking === 'lenient') checkInfoTypes(record);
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

/** INFO values are otherwise checked when they are asked for, which is too late to skip the record. */
function checkInfoTypes(record: Variant): void {
  for (const [key, text] of splitInfo(record.column(Column.info))) {
    if (text !== undefined) parseValue(text, 'INFO', record.header.info.get(key));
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
