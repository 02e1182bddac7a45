import type { RequiredFile } from '../preset.js';

// Left to themselves, several chunks would write this index at once.
export const FASTA_INDEX: RequiredFile = { anyOf: ['{reference}.fai'], make: 'lociflow index {reference}' };
export const INPUT_INDEX: RequiredFile = {
  anyOf: ['{source}.bai', '{source}.csi', '{source}.crai', '{sourceStem}.bai', '{sourceStem}.csi', '{sourceStem}.crai'],
  make: 'lociflow index {source}',
};

export const CALLER = { feed: 'bam', expect: 'vcf', keep: 'start', flank: 1000, requires: [FASTA_INDEX] } as const;
export const NORMALIZER = { ...CALLER, feed: 'vcf' } as const;
export const ALIGNER = { expect: 'sam', keep: 'all' } as const;
export const BCFTOOLS_STDIN = { word: '-', needsSample: true } as const;
