import { Alignment } from '../../model/alignment/alignment.js';
import { checkCigarLength } from '../../model/alignment/build.js';
import { Flag } from '../../model/alignment/flags.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import {
  CIGAR_COUNT_AT,
  CONTIG_AT,
  FLAGS_AT,
  int32At,
  MATE_CONTIG_AT,
  NAME_AT,
  NAME_SIZE_AT,
  SEQUENCE_LENGTH_AT,
  uint16At,
} from '../../model/alignment/layout.js';
import { skipTag } from '../../model/alignment/tags.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { Decoder, FramedOutFormatter } from '../format.js';
import { readBamHeader } from './header.js';

const RECORDS_FOR_A_GUESS = 3;

class BamDecoder implements Decoder<Alignment> {
  private readonly contigCount: number;

  /** Tags are otherwise checked when they are read, as htslib does. */
  constructor(
    private readonly header: AlignmentHeader,
    private readonly checksTags: boolean,
  ) {
    this.contigCount = header.dictionary.size;
  }

  findEnd(bytes: Buffer, start: number): number {
    if (start + 4 > bytes.length) return -1;
    const size = int32At(bytes, start);
    if (size < NAME_AT - 4 || size > MAX_RECORD_BYTES) {
      checkLimit('the size of the record', size >>> 0, MAX_RECORD_BYTES);
      throw new DataError(`corrupt: a record's size is ${size}, too small for its fixed fields`);
    }
    return start + 4 + size <= bytes.length ? start + 4 + size : -1;
  }

  decode(bytes: Buffer, start: number, end: number): Alignment {
    const fault = this.findFault(bytes, start, end);
    if (fault !== undefined) throw new DataError(fault);
    if ((bytes[start + FLAGS_AT] & Flag.unmapped) === 0) {
      const cigarAt = start + NAME_AT + bytes[start + NAME_SIZE_AT];
      const count = uint16At(bytes, start + CIGAR_COUNT_AT);
      checkCigarLength(bytes, cigarAt, count, int32At(bytes, start + SEQUENCE_LENGTH_AT));
    }
    const record = new Alignment(this.header, bytes, start, end);
    if (this.checksTags) for (let at = record.tagsOffset; at < end; ) at = skipTag(bytes, at, end);
    return record;
  }

  guessStart(bytes: Buffer): number {
    for (let start = 0; start + NAME_AT < bytes.length; start++) if (this.looksLikeRecords(bytes, start)) return start;
    return -1;
  }

  private looksLikeRecords(bytes: Buffer, start: number): boolean {
    for (let at = start, seen = 0; seen < RECORDS_FOR_A_GUESS && at + NAME_AT < bytes.length; seen++) {
      const end = at + 4 + int32At(bytes, at);
      if (end > bytes.length) return seen > 0;
      if (this.findFault(bytes, at, end) !== undefined) return false;
      at = end;
    }
    return true;
  }

  private findFault(bytes: Buffer, start: number, end: number): string | undefined {
    const contig = int32At(bytes, start + CONTIG_AT);
    const mateContig = int32At(bytes, start + MATE_CONTIG_AT);
    const nameSize = bytes[start + NAME_SIZE_AT];
    const length = int32At(bytes, start + SEQUENCE_LENGTH_AT);
    const nameEnd = start + NAME_AT + nameSize;
    if (contig < -1 || contig >= this.contigCount) return 'RNAME is a contig number that the header lacks';
    if (mateContig < -1 || mateContig >= this.contigCount) return 'RNEXT is a contig number that the header lacks';
    if (length < 0 || nameEnd + 4 * uint16At(bytes, start + CIGAR_COUNT_AT) + length + ((length + 1) >>> 1) > end) {
      return 'QNAME, CIGAR and SEQ are longer than the record';
    }
    return nameSize === 0 || bytes[nameEnd - 1] !== 0 ? 'QNAME does not end with a zero byte' : undefined;
  }
}

export const bamOutFormatter: FramedOutFormatter<Alignment> = {
  unit: 'record',
  readHeader: readBamHeader,
  createDecoder: (header, { checking }) => new BamDecoder(header as AlignmentHeader, checking !== 'default'),
};
