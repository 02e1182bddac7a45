import { Alignment } from '../../model/alignment/alignment.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import { NAME_AT } from '../../model/alignment/layout.js';
import { skipTag } from '../../model/alignment/tags.js';
import { viewOf } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { withStrictChecks } from '../sam/strict-record.js';
import { AlignmentSupply } from './alignment-supply.js';
import { cigarFits, findFault, findSoundRecords } from './check-record.js';
import { readBamHeader } from './header.js';

const RECORDS_FOR_A_GUESS = 3;
/** Records are checked a few at a time, and so are still in the processor's cache when they are made. */
const ends = new Int32Array(512);
const pool: Alignment[] = [];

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
    this.supply = new AlignmentSupply(header, context, pool);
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
    const fault = findFault(view, start, end, this.contigCount);
    if (fault !== undefined) throw new DataError(fault);
    const record = new Alignment(this.header, bytes, start, end);
    if (!cigarFits(view, start)) throw new DataError(`CIGAR does not cover the ${record.sequenceLength} bases of SEQ`);
    if (this.checksTags) for (let at = record.tagsOffset; at < end; ) at = skipTag(bytes, at, end);
    return record;
  }

  decodeRun(bytes: Buffer, start: number, place: number): { records: Alignment[]; end: number } {
    const { supply } = this;
    const view = viewOf(bytes);
    let end = start;
    supply.begin(place);
    for (let count = this.checksTags ? 0 : ends.length; count === ends.length; ) {
      count = findSoundRecords(view, end, bytes.length, this.contigCount, ends);
      supply.add(bytes, end, ends, count);
      if (count > 0) end = ends[count - 1];
    }
    return { records: supply.end(), end };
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
      if (findFault(view, at, end, this.contigCount) !== undefined) return false;
      at = end;
    }
    return true;
  }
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
