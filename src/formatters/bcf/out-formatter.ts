import { int32At } from '../../model/alignment/layout.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import { CONTIG_AT, ID_AT, SAMPLES_SIZE_AT } from '../../model/variant/binary/layout.js';
import { BinaryVariant, type Variant, type VariantHeader } from '../../model/variant/variant.js';
import type { Decoder, FramedOutFormatter } from '../format.js';
import { StrictRecords } from '../vcf/strict/records.js';
import { findFault } from './check-record.js';
import { readBcfHeader } from './header.js';

const RECORDS_FOR_A_GUESS = 3;

function sizeAt(bytes: Buffer, start: number): number {
  return CONTIG_AT + (int32At(bytes, start) >>> 0) + (int32At(bytes, start + SAMPLES_SIZE_AT) >>> 0);
}

function holdsFixedFields(bytes: Buffer, start: number): boolean {
  return int32At(bytes, start) > ID_AT - CONTIG_AT;
}

class BcfDecoder implements Decoder<Variant> {
  constructor(
    private readonly header: VariantHeader,
    private readonly strict: StrictRecords | undefined,
  ) {}

  findEnd(bytes: Buffer, start: number): number {
    if (start + CONTIG_AT > bytes.length) return -1;
    const size = sizeAt(bytes, start);
    checkLimit('the size of the record', size, MAX_RECORD_BYTES);
    if (!holdsFixedFields(bytes, start))
      throw new DataError("corrupt: a record's size is too small for its fixed fields");
    return start + size <= bytes.length ? start + size : -1;
  }

  decode(bytes: Buffer, start: number, end: number): Variant {
    const fault = findFault(this.header, bytes, start, end);
    if (fault !== undefined) throw new DataError(fault);
    const record = new BinaryVariant(this.header, bytes, start, end);
    this.strict?.check(record);
    return record;
  }

  guessStart(bytes: Buffer): number {
    for (let start = 0; start + ID_AT < bytes.length; start++) if (this.looksLikeRecords(bytes, start)) return start;
    return -1;
  }

  private looksLikeRecords(bytes: Buffer, start: number): boolean {
    for (let at = start, seen = 0; seen < RECORDS_FOR_A_GUESS && at + ID_AT < bytes.length; seen++) {
      const end = at + sizeAt(bytes, at);
      if (end > bytes.length) return seen > 0;
      if (!holdsFixedFields(bytes, at) || findFault(this.header, bytes, at, end) !== undefined) return false;
      at = end;
    }
    return true;
  }
}

export const bcfOutFormatter: FramedOutFormatter<Variant> = {
  unit: 'record',
  readHeader: (bytes, _atEnd, context) => readBcfHeader(bytes, context),
  createDecoder(given, context) {
    const header = given as VariantHeader;
    return new BcfDecoder(header, context.checking === 'strict' ? new StrictRecords(header, context) : undefined);
  },
};
