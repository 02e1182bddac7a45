import type { Preset, SideFile } from '../preset.js';
import { OPERANDS, refusal } from './refusals.js';
import { INPUT_INDEX } from './shared.js';

const TABLES = ['per-base', 'regions', 'quantized', 'thresholds'];
const NO_PER_BASE = ['-n', '--no-per-base'];

const SCRIPT = [
  `for name in dist ${TABLES.join(' ')}; do : > {scratch}/$name; done`,
  // Unplaced reads have no depth.
  `[[ {region} != '*' ]] || exit 0`,
  'mosdepth {args} --chrom {region} {scratch}/m {source} >&2 && cd {scratch} || exit',
  // A compressed file without rows shows no format, and could not join the others.
  `for name in ${TABLES.join(' ')}; do [[ ! -e m.$name.bed.gz || -z $(gzip -dc < m.$name.bed.gz | head -c 1) ]] || mv m.$name.bed.gz $name || exit; done`,
  // The distribution has rounded shares, and the one of all contigs needs counts.
  `[[ ! -s per-base ]] || { cat m.mosdepth.global.dist.txt && gzip -dc < per-base | awk -F '\\t' '{ bases[$4] += $3 - $2 } END { for (depth in bases) printf "%s %.0f\\n", depth, bases[depth] }'; } > dist || exit`,
  'cat m.mosdepth.summary.txt',
].join('; ');

const table = (name: string, when: Pick<SideFile, 'options' | 'unless'>): SideFile => ({
  name,
  how: 'all',
  suffix: `.${name}.bed.gz`,
  ...when,
});

export const MOSDEPTH: Preset = {
  version: 1,
  name: 'mosdepth',
  description: 'depth of an indexed file: its summary, and tables beside it',
  shell: SCRIPT,
  programs: ['mosdepth'],
  expect: 'lines',
  keep: 'all',
  runEmpty: true,
  reduce: '{merge} mosdepth-summary {parts-list}',
  requires: [INPUT_INDEX],
  cuts: {
    at: 'contigs',
    reason: 'the tool takes a whole contig at a time. For regions, give it --by BED after the --',
  },
  outputSuffix: '.mosdepth.summary.txt',
  sideFiles: [
    table('per-base', { unless: NO_PER_BASE }),
    table('regions', { options: ['-b', '--by'] }),
    table('quantized', { options: ['-q', '--quantize'] }),
    table('thresholds', { options: ['-T', '--thresholds'] }),
    {
      name: 'dist',
      reduce: '{merge} mosdepth-distribution {parts-list}',
      suffix: '.mosdepth.global.dist.txt',
      unless: NO_PER_BASE,
    },
  ],
  arguments: {
    options: `
      -t= -c= -b= -n -f= -F= -i= -x -q= -Q= -T= -m -R= -h --threads= --chrom= --by= --no-per-base --fasta= --flag=
      --include-flag= --fast-mode --quantize= --mapq= --thresholds= --use-median --read-groups= --d4 --help`,
    refused: [
      refusal('-c --chrom', 'each chunk is one contig already. For a single one, run the tool itself'),
      refusal('--d4', "D4 files can't be gathered. Leave it out, for BED"),
      OPERANDS,
    ],
  },
};
