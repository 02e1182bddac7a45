import type { Preset } from '../preset.js';
import { BCFTOOLS_CALL, FREEBAYES } from './arguments.js';
import { refusal } from './refusals.js';
import { BCFTOOLS_STDIN, CALLER } from './shared.js';

export const GVCF_CALLERS: readonly Preset[] = [
  {
    version: 1,
    name: 'bcftools-gvcf',
    description: 'call variants and reference blocks; arguments go to bcftools call',
    // The last -g counts. Past the flank only some reads are fed, and that thin depth would be a block's least.
    shell: 'bcftools mpileup -Ou -a DP -T {bed} -f {reference} {inputs} | bcftools call -m -g 0 {args}',
    stdin: BCFTOOLS_STDIN,
    programs: ['bcftools'],
    ...CALLER,
    exactBlocks: true,
    arguments: BCFTOOLS_CALL,
  },
  {
    version: 1,
    name: 'freebayes-gvcf',
    description: 'call variants from haplotypes, and reference blocks',
    // freebayes writes a contig's last block under the name of the next. Naming the region keeps a chunk to one contig.
    shell: ': "$LOCIFLOW_REGION"; freebayes -f {reference} --gvcf {args} {inputs}',
    stdin: { word: '--stdin' },
    programs: ['freebayes'],
    ...CALLER,
    exactBlocks: true,
    ignoreFields: ['QUAL', 'INFO/ODDS', 'FORMAT/GQ'],
    arguments: {
      options: FREEBAYES.options,
      refused: [
        ...(FREEBAYES.refused ?? []),
        refusal('--gvcf-chunk', 'each chunk would count bases from its own start. Leave it out', '0+'),
      ],
    },
  },
];
