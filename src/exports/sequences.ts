export { fasta, fastq } from '../formatters/sequence-formats.js';
export { Reference, type ReferenceHandle, type ReferenceOptions } from '../io/reference/reference.js';
export type { SequenceFields } from '../model/sequence/build.js';
export { SequenceHeader } from '../model/sequence/header.js';
export { Sequence } from '../model/sequence/sequence.js';
export { readSequences } from '../streams/reading/read-sequences.js';
