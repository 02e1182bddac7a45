export { bam, cram, sam } from '../formatters/alignment-formats.js';
export { Alignment } from '../model/alignment/alignment.js';
export type { AlignmentFields } from '../model/alignment/build.js';
export { type CigarOperation, type CigarOperator, formatCigar, parseCigar } from '../model/alignment/cigar.js';
export { Flag } from '../model/alignment/flags.js';
export { AlignmentHeader } from '../model/alignment/header.js';
export type { Tag } from '../model/alignment/tags.js';
export { readAlignments } from '../streams/reading/read.js';
