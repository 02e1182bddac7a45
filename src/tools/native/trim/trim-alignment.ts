import type { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import { clipCigar, lengthOf, OF_READ } from './clip-cigar.js';
import { findCut, type TrimOptions } from './cut.js';
import { followMate } from './mate.js';
import { rewrite, type Trimmed } from './rewrite.js';
import { cutBaseTags, cutDifferences, readAffectedTags } from './tags.js';

/**
 * Appends the trimmed record, and returns false if what it says of its mate may be out of date.
 * A read with no aligned base left becomes unmapped. If it is secondary or supplementary, nothing is written.
 */
export function trimAlignment(read: Alignment, options: TrimOptions, output: ByteWriter): boolean {
  const { cigar, flags } = read;
  const qualities = options.quality === undefined ? undefined : read.qualities;
  const length = read.sequenceLength || lengthOf(cigar, OF_READ);
  const cut = findCut(options, length, read.strand === '-', qualities && ((index) => qualities[index]));
  const isMapped = !read.hasFlag(Flag.unmapped);
  const clipped = isMapped ? clipCigar(cigar, cut) : undefined;
  const isLost = isMapped && clipped === undefined;
  if (isLost && read.hasFlag(Flag.secondary | Flag.supplementary)) return true;
  const trimmed: Trimmed = {
    flags: isLost ? (flags | Flag.unmapped) & ~Flag.properPair : flags,
    start: read.rawStart + (clipped?.shift ?? 0),
    mappingQuality: isLost ? 0 : read.mappingQuality,
    cigar: clipped?.cigar ?? [],
    mateStart: read.rawMateStart,
    templateLength: isLost ? 0 : read.templateLength,
    tags: readAffectedTags(read),
  };
  if (cut.left + cut.right > 0) {
    cutBaseTags(read, cut, trimmed.tags);
    cutDifferences(cigar, clipped, trimmed.tags);
  }
  const hasMappedMate = read.hasFlag(Flag.paired) && !read.hasFlag(Flag.mateUnmapped) && read.rawMateContig >= 0;
  const isMateKnown = !hasMappedMate || followMate(trimmed, options);
  rewrite(read, cut, trimmed, output);
  return isMateKnown;
}
