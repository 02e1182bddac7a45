import { fasta } from './fasta/format.js';
import { fastq } from './fastq/format.js';
import type { Format } from './format.js';

export { fasta, fastq };
export const sequenceFormats: readonly Format[] = [fasta, fastq];
