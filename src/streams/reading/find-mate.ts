import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { UNPLACED } from '../../model/resolve-regions.js';
import type { ReadOptions } from './options.js';
import { readAlignments } from './read.js';

const ENDS = Flag.first | Flag.last;

/** The primary record of the other read of a pair, looked for where this one says that it is. It opens the file anew. */
export async function findMate(
  location: string,
  read: Alignment,
  options: Omit<ReadOptions, 'regions' | 'padding' | 'exclude' | 'regionMatch' | 'regionFlank' | 'part'> = {},
): Promise<Alignment | undefined> {
  if (!read.hasFlag(Flag.paired)) return undefined;
  const { name, mateContig: contig, mateStart: start = 0 } = read;
  const regions = [contig === undefined ? UNPLACED : { contig, start, end: start + 1 }];
  const isMate = (other: Alignment): boolean =>
    (other.flags & ENDS) !== (read.flags & ENDS) &&
    !other.hasFlag(Flag.secondary | Flag.supplementary) &&
    other.name === name;
  for await (const { records } of readAlignments(location, {
    threads: 1,
    ...options,
    regions,
    padding: undefined,
    exclude: undefined,
    regionMatch: 'starts-at',
  })) {
    const mate = records.find(isMate);
    if (mate !== undefined) return mate.detach();
  }
  return undefined;
}
