import { CONSUMES_READ } from '../../model/alignment/cigar.js';
import { Flag } from '../../model/alignment/flags.js';
import {
  CIGAR_COUNT_AT,
  CONTIG_AT,
  FLAGS_AT,
  MATE_CONTIG_AT,
  NAME_AT,
  NAME_SIZE_AT,
  SEQUENCE_LENGTH_AT,
} from '../../model/alignment/layout.js';

export type Fault = 'size' | 'contig' | 'mateContig' | 'lengths' | 'name' | 'cigar';

/** Checks BAM records as far as any reader of their fields relies on them. */
export class RecordCheck {
  /** Where the records of the last walk end. */
  readonly ends: Int32Array = new Int32Array(1024);
  /** What is wrong with the record after them, if it is whole. */
  fault: Fault | undefined = undefined;

  constructor(private readonly contigCount: number) {}

  /**
   * Passes at most `most` sound records, and returns their number. It is one function, and too long for V8 to inline, so
   * that it is not compiled again inside each caller. A sound read takes all its steps, since V8 throws compiled code
   * away whenever a step runs for the first time.
   */
  walk(view: DataView, start: number, limit: number, most: number): number {
    const { ends, contigCount } = this;
    let fault: Fault | undefined;
    let count = 0;
    for (let at = start; count < most && at + 4 <= limit; ) {
      const size = view.getInt32(at, true);
      if (size > limit - at - 4) break;
      if (size < NAME_AT - 4) {
        fault = 'size';
        break;
      }
      const end = at + 4 + size;
      const contig = view.getInt32(at + CONTIG_AT, true);
      const mateContig = view.getInt32(at + MATE_CONTIG_AT, true);
      const length = view.getInt32(at + SEQUENCE_LENGTH_AT, true);
      const cigarAt = at + NAME_AT + view.getUint8(at + NAME_SIZE_AT);
      const cigarEnd = cigarAt + 4 * view.getUint16(at + CIGAR_COUNT_AT, true);
      const room = end - cigarEnd;
      if (contig < -1 || contig >= contigCount) fault = 'contig';
      else if (mateContig < -1 || mateContig >= contigCount) fault = 'mateContig';
      else if (length < 0 || length > room || length + ((length + 1) >> 1) > room) fault = 'lengths';
      else if (cigarAt === at + NAME_AT || view.getUint8(cigarAt - 1) !== 0) fault = 'name';
      if (fault !== undefined) break;
      let covered = 0;
      for (let next = cigarAt; next < cigarEnd; next += 4) {
        const packed = view.getInt32(next, true);
        covered += (packed >>> 4) * ((CONSUMES_READ >> (packed & 15)) & 1);
      }
      const isMapped = (view.getUint8(at + FLAGS_AT) & Flag.unmapped) === 0;
      if (length > 0 && cigarAt < cigarEnd && isMapped && covered !== length) {
        fault = 'cigar';
        break;
      }
      ends[count++] = end;
      at = end;
    }
    this.fault = fault;
    return count;
  }
}

export function describeFault(fault: Fault | undefined, view: DataView, start: number): string {
  switch (fault) {
    case 'contig':
      return 'RNAME is a contig number that the header lacks';
    case 'mateContig':
      return 'RNEXT is a contig number that the header lacks';
    case 'name':
      return 'QNAME does not end with a zero byte';
    case 'cigar':
      return `CIGAR does not cover the ${view.getInt32(start + SEQUENCE_LENGTH_AT, true)} bases of SEQ`;
    default:
      return 'QNAME, CIGAR and SEQ are longer than the record';
  }
}
