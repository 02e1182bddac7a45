import { Alignment, type AlignmentHeader } from '../../model/alignment/alignment.js';
import { NAME_AT } from '../../model/alignment/layout.js';
import { skipTag } from '../../model/alignment/tags.js';
import { viewOf } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { DecodeContext, Decoder, FramedOutFormatter } from '../format.js';
import { withStrictChecks } from '../sam/strict-record.js';
import { AlignmentPool } from './alignment-pool.js';
import { describeFault, RecordCheck } from './check-record.js';
import { readBamHeader } from './header.js';

const RECORDS_FOR_A_GUESS = 3;
const reusable: Alignment[] = [];

class BamDecoder implements Decoder<Alignment> {
  private readonly check: RecordCheck;
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = viewOf(this.bytes);

  private readonly pool: AlignmentPool;
  /** Tags are otherwise checked when they are read, as htslib does. */
  private readonly checksTags: boolean;

  constructor(
    private readonly header: AlignmentHeader,
    context: DecodeContext,
  ) {
    this.check = new RecordCheck(header.dictionary.size);
    this.pool = new AlignmentPool(header, context, reusable);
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
    if (this.check.walk(view, start, end, 1) === 0) throw new DataError(describeFault(this.check.fault, view, start));
    const record = new Alignment(this.header, bytes, start, end);
    if (this.checksTags) for (let at = record.tagsOffset; at < end; ) at = skipTag(bytes, at, end);
    return record;
  }

  decodeRun(bytes: Buffer, start: number, place: number): { records: Alignment[]; end: number } {
    const { pool, check } = this;
    const { ends } = check;
    const view = viewOf(bytes);
    let end = start;
    pool.begin(place);
    for (let count = this.checksTags ? 0 : ends.length; count === ends.length; ) {
      count = check.walk(view, end, bytes.length, ends.length);
      pool.add(bytes, end, ends, count);
      if (count > 0) end = ends[count - 1];
    }
    return { records: pool.end(), end };
  }

  guessStart(bytes: Buffer): number {
    const { check } = this;
    const view = viewOf(bytes);
    for (let start = 0; start + NAME_AT < bytes.length; start++) {
      if (check.walk(view, start, bytes.length, RECORDS_FOR_A_GUESS) > 0 && check.fault === undefined) return start;
    }
    return -1;
  }

  private viewOf(bytes: Buffer): DataView {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = viewOf(bytes);
    }
    return this.view;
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
