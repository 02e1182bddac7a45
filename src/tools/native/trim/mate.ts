import type { Alignment } from '../../../model/alignment/alignment.js';
import type { AlignmentFields } from '../../../model/alignment/build.js';
import { formatCigar, parseCigar } from '../../../model/alignment/cigar.js';
import { Flag } from '../../../model/alignment/flags.js';
import { clipCigar, lengthOf, OF_READ, OF_REFERENCE } from './clip-cigar.js';
import { findCut, type TrimOptions } from './cut.js';
import type { TagChanges } from './tags.js';

type MateFields = Pick<AlignmentFields, 'flags' | 'mateStart' | 'templateLength'>;

/** Where the read lies once it is trimmed, unless it is unmapped then. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What becomes of a mapped mate, worked out from the `MC` tag. Undefined if that takes more than this read can tell. */
export function followMate(
  read: Alignment,
  flags: number,
  span: Span | undefined,
  options: TrimOptions,
  changes: TagChanges,
): MateFields | undefined {
  const text = read.tag('MC');
  changes.set('MC', undefined);
  if (options.quality !== undefined || typeof text !== 'string' || text === '*') return undefined;
  const before = parseCigar(text);
  const clipped = clipCigar(before, findCut(options, lengthOf(before, OF_READ), read.hasFlag(Flag.mateReverse)));
  if (clipped === undefined) {
    changes.set('MQ', undefined);
    return { flags: (flags | Flag.mateUnmapped) & ~Flag.properPair, mateStart: read.mateStart, templateLength: 0 };
  }
  changes.set('MC', formatCigar(clipped.cigar));
  const mateStart = read.rawMateStart + clipped.shift;
  if (span === undefined || read.templateLength === 0) return { flags, mateStart, templateLength: 0 };
  const mateEnd = mateStart + lengthOf(clipped.cigar, OF_REFERENCE);
  // From one 5' end to the other, as BWA and samtools fixmate have it.
  const ownEnd = flags & Flag.reverse ? span.end : span.start;
  return { flags, mateStart, templateLength: (flags & Flag.mateReverse ? mateEnd : mateStart) - ownEnd };
}
