import { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import type { AlignmentHeader } from '../../../model/alignment/header.js';
import type { Warn } from '../../../model/warnings.js';
import { clipCigar, lengthOf, OF_READ, OF_REFERENCE } from './clip-cigar.js';
import { findCut, type TrimOptions } from './cut.js';
import { followMate } from './mate.js';
import { applyChanges, cutBaseTags, cutDifferences, type TagChanges } from './tags.js';

const STALE_MATES =
  'mates were trimmed too, and their positions and template lengths in the records of their partners may be out of date. ' +
  '`samtools fixmate` sets them again';

/** A read with no aligned base left becomes unmapped. If it is secondary or supplementary it goes. */
export function trimAlignment(
  read: Alignment,
  header: AlignmentHeader,
  options: TrimOptions,
  warn: Warn,
): Alignment | undefined {
  const { cigar, qualities, tags, sequenceLength } = read;
  const length = sequenceLength || lengthOf(cigar, OF_READ);
  const cut = findCut(options, length, read.strand === '-', qualities && ((index) => qualities[index]));
  const isCut = cut.left + cut.right > 0;
  const isMapped = !read.hasFlag(Flag.unmapped);
  const clipped = isMapped ? clipCigar(cigar, cut) : undefined;
  const isLost = isMapped && clipped === undefined;
  if (isLost && read.hasFlag(Flag.secondary | Flag.supplementary)) return undefined;
  const changes: TagChanges = new Map();
  if (isCut) {
    cutBaseTags(read, tags, cut, changes);
    cutDifferences(read, cigar, clipped, changes);
  }
  const start = read.rawStart + (clipped?.shift ?? 0);
  const flags = isLost ? (read.flags | Flag.unmapped) & ~Flag.properPair : read.flags;
  const span = clipped && { start, end: start + lengthOf(clipped.cigar, OF_REFERENCE) };
  const hasMappedMate = read.hasFlag(Flag.paired) && !read.hasFlag(Flag.mateUnmapped) && read.rawMateContig >= 0;
  const mate = hasMappedMate ? followMate(read, flags, span, options, changes) : undefined;
  if (hasMappedMate && mate === undefined) warn(STALE_MATES);
  return Alignment.create(header, {
    name: read.name,
    flags: mate?.flags ?? flags,
    contig: read.contig,
    start,
    mappingQuality: isLost ? 0 : read.mappingQuality,
    cigar: clipped?.cigar,
    mateContig: read.mateContig,
    mateStart: mate?.mateStart ?? read.mateStart,
    templateLength: mate?.templateLength ?? (isLost ? 0 : read.templateLength),
    sequence: read.sequence?.slice(cut.left, length - cut.right),
    qualities: qualities?.subarray(cut.left, length - cut.right),
    tags: applyChanges(tags, changes),
  });
}
