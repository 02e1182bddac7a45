import { Alignment } from '../../model/alignment/alignment.js';
import { CONSUMES_READ } from '../../model/alignment/cigar.js';
import { Flag } from '../../model/alignment/flags.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import {
  CIGAR_COUNT_AT,
  CONTIG_AT,
  FLAGS_AT,
  MATE_CONTIG_AT,
  NAME_AT,
  NAME_SIZE_AT,
  SEQUENCE_LENGTH_AT,
} from '../../model/alignment/layout.js';
import { skipTag } from '../../model/alignment/tags.js';
import { viewOf } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { withStrictChecks } from '../sam/strict-record.js';
import { AlignmentSupply } from './alignment-supply.js';
import { readBamHeader } from './header.js';

const RECORDS_FOR_A_GUESS = 3;

class BamDecoder implements Decoder<Alignment> {
  private readonly contigCount: number;
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.bytes);

  private readonly supply: AlignmentSupply;
  /** Tags are otherwise checked when they are read, as htslib does. */
  private readonly checksTags: boolean;

  constructor(
    private readonly header: AlignmentHeader,
    context: DecodeContext,
  ) {
    this.contigCount = header.dictionary.size;
    this.supply = new AlignmentSupply(header, context);
    this.checksTags = context.checking !== 'default';
  }

  findEnd(bytes: Buffer, start: number): number {
    if (start + 4 > bytes.length) return -1;
    const size = this.viewOf(bytes).getInt32(start, true);
    if (size < NAME_AT - 4 || size > MAX_RECORD_BYTES) refuseSize(size);
    return start + 4 + size <= bytes.length ? start + 4 + size : -1;
  }

  decode(bytes: Buffer, start: number, end: number): Alignment {
    const view = this.viewOf(bytes);
    const fault = this.findFault(view, start, end);
    if (fault !== undefined) throw new DataError(fault);
    const record = new Alignment(this.header, bytes, start, end);
    if (!cigarFits(view, start)) throw new DataError(`CIGAR does not cover the ${record.sequenceLength} bases of SEQ`);
    if (this.checksTags) for (let at = record.tagsOffset; at < end; ) at = skipTag(bytes, at, end);
    return record;
  }

  decodeRun(bytes: Buffer, start: number, records: Alignment[]): number {
    if (this.checksTags) return start;
    const view = viewOf(bytes);
    const { length } = bytes;
    let at = start;
    while (at + NAME_AT <= length) {
      const size = view.getInt32(at, true);
      if (size < NAME_AT - 4 || size > length - at - 4) break;
      const end = at + 4 + size;
      if (this.findFault(view, at, end) !== undefined || !cigarFits(view, at)) break;
      records.push(this.supply.take(records.length, bytes, at, end));
      at = end;
    }
    return at;
  }

  guessStart(bytes: Buffer): number {
    for (let start = 0; start + NAME_AT < bytes.length; start++) if (this.looksLikeRecords(bytes, start)) return start;
    return -1;
  }

  private viewOf(bytes: Buffer): DataView {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = viewOf(bytes);
    }
    return this.view;
  }

  private looksLikeRecords(bytes: Buffer, start: number): boolean {
    const view = this.viewOf(bytes);
    for (let at = start, seen = 0; seen < RECORDS_FOR_A_GUESS && at + NAME_AT < bytes.length; seen++) {
      const end = at + 4 + view.getInt32(at, true);
      if (end > bytes.length) return seen > 0;
      if (this.findFault(view, at, end) !== undefined) return false;
      at = end;
    }
    return true;
  }

  private findFault(view: DataView, start: number, end: number): string | undefined {
    const contig = view.getInt32(start + CONTIG_AT, true);
    const mateContig = view.getInt32(start + MATE_CONTIG_AT, true);
    const length = view.getInt32(start + SEQUENCE_LENGTH_AT, true);
    const nameEnd = start + NAME_AT + view.getUint8(start + NAME_SIZE_AT);
    const room = end - nameEnd - 4 * view.getUint16(start + CIGAR_COUNT_AT, true);
    if (contig < -1 || contig >= this.contigCount) return 'RNAME is a contig number that the header lacks';
    if (mateContig < -1 || mateContig >= this.contigCount) return 'RNEXT is a contig number that the header lacks';
    if (length < 0 || length > room || length + ((length + 1) >> 1) > room) {
      return 'QNAME, CIGAR and SEQ are longer than the record';
    }
    const isNamed = nameEnd > start + NAME_AT && view.getUint8(nameEnd - 1) === 0;
    return isNamed ? undefined : 'QNAME does not end with a zero byte';
  }
}

/** Whether a mapped read's CIGAR, if it has one, covers its bases, if it has any. */
function cigarFits(view: DataView, start: number): boolean {
  const length = view.getInt32(start + SEQUENCE_LENGTH_AT, true);
  const cigarAt = start + NAME_AT + view.getUint8(start + NAME_SIZE_AT);
  const cigarEnd = cigarAt + 4 * view.getUint16(start + CIGAR_COUNT_AT, true);
  let covered = 0;
  for (let at = cigarAt; at < cigarEnd; at += 4) {
    const packed = view.getInt32(at, true);
    covered += (packed >>> 4) * ((CONSUMES_READ >> (packed & 15)) & 1);
  }
  const isUnmapped = (view.getUint8(start + FLAGS_AT) & Flag.unmapped) !== 0;
  return covered === length || length === 0 || cigarAt === cigarEnd || isUnmapped;
}

function refuseSize(size: number): never {
  checkLimit('the size of the record', size >>> 0, MAX_RECORD_BYTES);
  throw new DataError(`corrupt: a record's size is ${size}, too small for its fixed fields`);
}

export const bamOutFormatter: FramedOutFormatter<Alignment> = {
  unit: 'record',
  readHeader: readBamHeader,
  createDecoder(header: AlignmentHeader, context) {
    const decoder = new BamDecoder(header, context);
    return context.checking === 'strict' ? withStrictChecks(decoder, header) : decoder;
  },
};
