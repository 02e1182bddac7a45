import type { Preset } from '../preset.js';
import { alignApart } from './align-apart.js';
import { FOR_EACH_CHUNK, inputs, OPERANDS, output, refusal, sideFiles } from './refusals.js';
import { ALIGNER } from './shared.js';

const INPUT_TYPES =
  '-fastq -compressedFastq -sam -bam -pairedFastq -pairedInterleavedFastq -pairedCompressedInterleavedFastq';

export const SNAP: Preset = {
  version: 1,
  name: 'snap',
  description: 'align reads; -T is the folder of the index',
  // Without -b- each chunk would bind its first thread to the same core.
  shell: alignApart(`snap-aligner $kind {index} "\${reads[@]}" -o -sam - -b- {args}`),
  defaults: { '-t': '1' },
  programs: ['snap-aligner'],
  feed: 'fastq',
  ...ALIGNER,
  index: { suffixes: ['/GenomeIndex'], make: 'snap-aligner index {reference} {referenceStem}' },
  arguments: {
    options: `
      -o= -d= -i= -n= -sc= -h= -ms= -t= -b- --b -P -so -sm= -sid= -x -S= -f -F= -E= -I -C++ -C+- -C-+ -C-- -cc= -M -pf=
      -hp -D= -rg= -R= -sa -om= -omax= -mpc= -pc -xf= -hdp -mrl= -map -map- -pre -pre- -lp -nu -no -nt -ne -nb -wbs= -di
      -kts -pro -proAg -ae -is= -G- -gm= -gs= -go= -ge= -g5= -g3= -A- -ea -asg= -fmb= -hc -hc- -at -pfc -q -qq -s= -ins
      -fs -H= -mcp= -ku -N= -en= -es= -eg= -eh -eh- ${INPUT_TYPES}`,
    refused: [
      output('-o', '(?!)'),
      refusal(
        '-so -sid',
        'each chunk would be sorted and have its duplicates marked by itself. Use lociflow sort on the result',
      ),
      refusal('-ins', 'each chunk would infer the spacing from its own reads. Give -s MIN MAX'),
      sideFiles('-pf', FOR_EACH_CHUNK),
      inputs(INPUT_TYPES),
      // A number is the second value of -s.
      { ...OPERANDS, unless: '^\\d+$' },
    ],
  },
};
