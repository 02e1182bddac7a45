import type { Preset, PresetCase } from '../preset.js';
import { OPERANDS, output, refusal } from './refusals.js';

const FIRST_COUNT = 7;
const MOST_ATTRIBUTES = 6;

// The tool exits 0 after some errors, and then has written no summary.
const COUNT = [
  'featureCounts {args} --tmpDir {scratch} -o {scratch}/counts {inputs} >&2',
  `awk -F '\\t' -v OFS='\\t' -v empty="$empty" 'NR > 1 { for (at = split(empty, columns, " "); at; at--) $columns[at] = 0 } 1' < {scratch}/counts.summary > {scratch}/summary`,
  'cat {scratch}/counts',
].join(' && ');

// Under -p the tool refuses an input without pairs, as one of several may be in a chunk. That one gets an unmapped
// pair, and `empty` names its column of the summary.
const FILL_EMPTY = [
  `paths=({inputs}) column=1; (( \${#paths[@]} == 1 )) || for path in "\${paths[@]}"; do (( column++ ));`,
  '[[ $(samtools view -c "$path" 2> /dev/null) == 0 ]] || continue; empty+=" $column";',
  `{ samtools view -H "$path"; printf 'none\\t%s\\t*\\t0\\t0\\t*\\t*\\t0\\t0\\tN\\t!\\n' 77 141; } | samtools view -b -o {scratch}/pair &&`,
  'mv {scratch}/pair "$path" || exit; done',
].join(' ');

// Before version 2.0.2, -p alone counts pairs.
const NEEDS_READ_COUNTS = `[[ $(featureCounts 2>&1) == *--countReadPairs* ]] || { echo 'with -p, the preset needs featureCounts 2.0.2 or later' >&2; exit 1; }`;
// A pair that a cut parts would be counted twice, so the input must have mates side by side. Only one input is checked.
// The line @HD is at the start of a BAM file's header.
const NEEDS_MATES = [
  `paths=({inputs}); (( \${#paths[@]} == 1 )) || { echo '--countReadPairs takes one input. Run each by itself' >&2; exit 1; };`,
  `[[ $(gzip -dc < "$paths" | head -c 200 | tail -c +9 | tr -d '\\0' | head -n 1) == @HD*[SG]O:query* ]] ||`,
  `{ echo '--countReadPairs needs mates side by side, and a header that says so. Use lociflow sort -n first' >&2; exit 1; }`,
].join(' ');

/** Each attribute is a column before the counts. */
const WITH_ATTRIBUTES = Array.from(
  { length: MOST_ATTRIBUTES },
  (_, commas): PresetCase => ({
    when: [{ options: ['--extraAttributes'], value: `^[^,]+(,[^,]+){${commas}}$` }],
    sum: `${FIRST_COUNT + 1 + commas}-`,
  }),
);

export const FEATURECOUNTS: Preset = {
  version: 1,
  name: 'featurecounts',
  description: 'count reads in the genes given by -- -a FILE',
  shell: `empty=; ${COUNT}`,
  programs: ['featureCounts'],
  feed: 'bam',
  expect: 'lines',
  keep: 'all',
  sum: `${FIRST_COUNT}-`,
  headerLines: 2,
  sideFiles: [{ name: 'summary', how: 'sum=2-', suffix: '.summary' }],
  cases: [
    { when: [{ options: ['-p'] }], shell: `empty=; ${NEEDS_READ_COUNTS}; ${FILL_EMPTY}; ${COUNT}` },
    { when: [{ options: ['--countReadPairs'] }], shell: `empty=; ${NEEDS_MATES}; ${COUNT}`, chunkRecords: 1_000_000 },
    ...WITH_ATTRIBUTES,
  ],
  arguments: {
    options: `
      -G= -A= -g= -t= -T= -o= -a= -d= -D= -L -Q= -p -b -F= -f -s= -S= -C -B -J -P -M -O -R= -v --primary
      --readExtension5= --readExtension3= --read2pos= --minOverlap= --fracOverlap= --fracOverlapFeature= --nonOverlap=
      --nonOverlapFeature= --extraAttributes= --Rpath= --ignoreDup --fraction --tmpDir= --maxMOp= --largestOverlap
      --readShiftSize= --readShiftType= --splitOnly --nonSplitOnly --verbose --byReadGroup --countReadPairs --donotsort`,
    refused: [
      output('-o', '(?!)'),
      refusal('--fraction', "each chunk's fractions are rounded, so their sums would be off. Run the tool serially"),
      refusal('--byReadGroup', 'a chunk has columns only for the groups in it. Give each group as an input of its own'),
      refusal('-J', "the table of junctions can't be gathered. Run the tool serially for it"),
      refusal('-R --Rpath', "the reads' assignments are not gathered. Use --shell and --collect for them"),
      refusal(
        '--extraAttributes',
        `it takes up to ${MOST_ATTRIBUTES} names with commas between. For more, use --shell and --sum`,
        `[^,]+(,[^,]+){0,${MOST_ATTRIBUTES - 1}}`,
      ),
      OPERANDS,
    ],
  },
};
