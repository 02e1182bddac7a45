import { formatCigar, parseCigar } from '../../../model/alignment/cigar.js';
import { Flag } from '../../../model/alignment/flags.js';
import { clipCigar, lengthOf, OF_READ, OF_REFERENCE } from './clip-cigar.js';
import { findCut, type TrimOptions } from './cut.js';
import type { Trimmed } from './rewrite.js';

/** Sets what a read says of its mapped mate, by trimming its `MC` tag. False if that takes more than the read can tell. */
export function followMate(read: Trimmed, options: TrimOptions): boolean {
  const { tags, flags } = read;
  const text = tags.get('MC');
  if (text === undefined) return false;
  tags.set('MC', undefined);
  if (options.quality !== undefined || typeof text !== 'string' || text === '*') return false;
  const before = parseCigar(text);
  const isMateReverse = (flags & Flag.mateReverse) !== 0;
  const clipped = clipCigar(before, findCut(options, lengthOf(before, OF_READ), isMateReverse));
  if (clipped === undefined) {
    read.flags = (flags | Flag.mateUnmapped) & ~Flag.properPair;
    read.templateLength = 0;
    return true;
  }
  tags.set('MC', formatCigar(clipped.cigar));
  read.mateStart += clipped.shift;
  if (read.templateLength === 0) return true;
  // From one 5' end to the other, as samtools fixmate has it.
  const ownEnd = read.start + (flags & Flag.reverse ? lengthOf(read.cigar, OF_REFERENCE) : 0);
  read.templateLength = read.mateStart + (isMateReverse ? lengthOf(clipped.cigar, OF_REFERENCE) : 0) - ownEnd;
  return true;
}
