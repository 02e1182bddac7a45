import type { ArgumentRules, Preset } from '../preset.js';
import { OPERANDS, refusal, sideFiles } from './refusals.js';

/** It marks the rows of a chunk's second run. */
export const DOUBLED = 'doubled-';

export const STATS_ARGUMENTS: ArgumentRules = {
  options: `
    -h -d -s -X -x -p -r= -c= -l= -i= -t= -m= -q= -f= -F= -g= -I= -S= -P= -@= --help --remove-dups --sam --ref-seq=
    --coverage= --read-length= --insert-size= --most-inserts= --trim-quality= --target-regions= --required-flag=
    --filtering-flag= --id= --GC-depth= --sparse --split= --split-prefix= --remove-overlaps --cov-threshold=
    --customized-index-file --input-fmt-option= --reference= --threads= --verbosity=`,
  refused: [
    refusal(
      '-t --target-regions',
      "its figures for targets can't be added up. For the reads on targets, give lociflow's -R, before the --",
    ),
    refusal('-p --remove-overlaps', 'mates that overlap may be in two chunks. Run the tool serially for that'),
    sideFiles('-S --split -P --split-prefix', 'Run once for each read group, with -I'),
    refusal(
      '-X --customized-index-file',
      "a chunk has an index of its own. Give lociflow's --index-file, before the --",
    ),
    OPERANDS,
  ],
};

export const SAMTOOLS_STATS: Preset = {
  version: 1,
  name: 'samtools-stats',
  description: 'statistics of alignments, as MultiQC reads them',
  // samtools halves its counts of mates and rounds down, which loses the pairs that a cut parts. With each read given
  // twice, the halves are the counts of reads.
  shell: [
    'samtools stats {args} {input} &&',
    'samtools cat {input} {input} | samtools stats {args} -m 1 -x - |',
    `awk '/^(IS|SN)\\t/ { print "${DOUBLED}" $0 }'`,
  ].join(' '),
  programs: ['samtools'],
  feed: 'bam',
  expect: 'lines',
  keep: 'all',
  reduce: '{merge} samtools-stats {parts-list}',
  cuts: { at: 'positions', reason: 'some figures depend on the order of all reads. Sort them by position first' },
  cases: [{ when: [{ wholeContigs: true }], reduce: '{merge} samtools-stats-of-contigs {parts-list}' }],
  arguments: STATS_ARGUMENTS,
};
