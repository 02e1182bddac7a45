import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { type GenomicRecord, isPlaced, type Placed } from '../../model/record.js';

/** An unmapped read that is placed beside its mate covers nothing. */
export function hasSpan(record: GenomicRecord): record is Placed {
  return isPlaced(record) && !(record.kind === 'alignment' && (record as Alignment).hasFlag(Flag.unmapped));
}
