import { DataError } from '../../model/errors.js';
import { VariantHeader } from '../../model/variant/header.js';
import { Variant } from '../../model/variant/variant.js';
import type { Decoder, FramedOutFormatter } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, readHeaderLines, trimLineEnd } from '../text-lines.js';

class VcfDecoder implements Decoder<Variant> {
  readonly findEnd = findLineEnd;
  readonly guessStart = guessLineStart;

  constructor(private readonly header: VariantHeader) {}

  decode(bytes: Buffer, start: number, end: number): Variant | undefined {
    const limit = trimLineEnd(bytes, start, end);
    if (isBlank(bytes, start, limit)) return undefined;
    const record = new Variant(this.header, bytes, start, limit);
    if (!(record.position >= 0)) throw new DataError('POS is not a whole number');
    return record;
  }
}

export const vcfOutFormatter: FramedOutFormatter<Variant> = {
  unit: 'line',
  readHeader(bytes, atEnd) {
    const found = readHeaderLines(bytes, atEnd, (line) => line.startsWith('#'));
    return found && { ...found, header: new VariantHeader(found.lines) };
  },
  createDecoder: (header) => new VcfDecoder(header as VariantHeader),
};
