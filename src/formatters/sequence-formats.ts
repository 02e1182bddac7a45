import { fasta } from './fasta/format.js';
import { fastq } from './fastq/format.js';
import type { Format } from './format.js';
import { tab5, tab6 } from './tab/format.js';

export { fasta, fastq, tab5, tab6 };
export const sequenceFormats: readonly Format[] = [fasta, fastq, tab5, tab6];
