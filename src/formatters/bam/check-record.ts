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

// These run for every read. V8 throws their compiled code away whenever a step runs for the first time,
// so a sound read takes all steps, and the rare branches hold none.

/** Notes where whole records end, up to one at fault or until `ends` is full, and returns their number. */
export function findSoundRecords(
  view: DataView,
  start: number,
  limit: number,
  contigCount: number,
  ends: Int32Array,
): number {
  let count = 0;
  for (let at = start; count < ends.length && at + NAME_AT <= limit; count++) {
    const size = view.getInt32(at, true);
    if (size < NAME_AT - 4 || size > limit - at - 4) break;
    const end = at + 4 + size;
    if (findFault(view, at, end, contigCount) !== undefined || !cigarFits(view, at)) break;
    ends[count] = end;
    at = end;
  }
  return count;
}

export function findFault(view: DataView, start: number, end: number, contigCount: number): string | undefined {
  const contig = view.getInt32(start + CONTIG_AT, true);
  const mateContig = view.getInt32(start + MATE_CONTIG_AT, true);
  const length = view.getInt32(start + SEQUENCE_LENGTH_AT, true);
  const nameEnd = start + NAME_AT + view.getUint8(start + NAME_SIZE_AT);
  const room = end - nameEnd - 4 * view.getUint16(start + CIGAR_COUNT_AT, true);
  if (contig < -1 || contig >= contigCount) return 'RNAME is a contig number that the header lacks';
  if (mateContig < -1 || mateContig >= contigCount) return 'RNEXT is a contig number that the header lacks';
  if (length < 0 || length > room || length + ((length + 1) >> 1) > room) {
    return 'QNAME, CIGAR and SEQ are longer than the record';
  }
  const isNamed = nameEnd > start + NAME_AT && view.getUint8(nameEnd - 1) === 0;
  return isNamed ? undefined : 'QNAME does not end with a zero byte';
}

/** Whether a mapped read's CIGAR, if it has one, covers its bases, if it has any. */
export function cigarFits(view: DataView, start: number): boolean {
  const length = view.getInt32(start + SEQUENCE_LENGTH_AT, true);
  const cigarAt = start + NAME_AT + view.getUint8(start + NAME_SIZE_AT);
  const cigarEnd = cigarAt + 4 * view.getUint16(start + CIGAR_COUNT_AT, true);
  let covered = 0;
  for (let at = cigarAt; at < cigarEnd; at += 4) {
    const packed = view.getInt32(at, true);
    covered += (packed >>> 4) * ((CONSUMES_READ >> (packed & 15)) & 1);
  }
  const isUnmapped = (view.getUint8(start + FLAGS_AT) & Flag.unmapped) !== 0;
  return length === 0 || cigarAt === cigarEnd || isUnmapped || covered === length;
}
