import { readFileSync } from 'node:fs';
import { needing } from '../../support/needs.js';
import { lociflow, sameText } from '../../support/run.js';
import { bash, compare, prepareFolder } from './compare.js';

prepareFolder();

const GENES = '-t gene -g Name -a genes.gff3';
function compareCounts(inputs, args, { prepare = ':', cuts = ['--chunk-size 13000', '--chunk-size 5000'] } = {}) {
  compare('featurecounts', `${inputs} ${args}`, {
    needs: ['featureCounts:subread', 'samtools'],
    words: inputs,
    args: `${GENES} ${args}`,
    cuts,
    serial: `${prepare}; featureCounts ${GENES} ${args} -o expected ${inputs}`,
    files: { got: 'expected', 'got.summary': 'expected.summary' },
    tidy: (text) => text.replace(/Command:.*/, ''),
  });
}

const edit = (from, program, to) =>
  `samtools view -h ${from} | awk -v OFS='\\t' '!/^@/ { ${program} } 1' | samtools view --write-index -o ${to}`;
compareCounts('multi.bam rna.bam', '-M -O -s 1 --extraAttributes biotype,ID', {
  prepare: edit('rna.bam', 'if (NR % 3 == 0) $0 = $0 "\\tNH:i:2"', 'multi.bam'),
});
compareCounts('sample.bam normal.bam', '-p -s 2');
compareCounts('named.bam', '-p --countReadPairs -B -P -D 420', {
  prepare: 'samtools sort -n -o named.bam sample.bam',
  cuts: ['--chunk-records 1001', '--chunk-records 700'],
});

needing('featureCounts:subread')('pairs are not counted in a file that is sorted by position, or in two', async (t) => {
  const { status, stderr } = await lociflow(
    `pipe sample.bam --tool featurecounts -- ${GENES} -p --countReadPairs`.split(' '),
  );
  t.not(status, 0);
  t.regex(stderr, /sort -n first$/m);
  const two = await lociflow(
    `pipe sample.bam sample.bam --tool featurecounts -- ${GENES} -p --countReadPairs`.split(' '),
  );
  t.regex(two.stderr, /Run each by itself$/m);
});

function compareDepths(input, args, names, prepare = ':') {
  compare('mosdepth', `${input} ${args}`, {
    needs: ['mosdepth', 'samtools'],
    words: input,
    args,
    cuts: [''],
    serial: `${prepare}; mosdepth ${args} serial ${input}`,
    files: Object.fromEntries(['mosdepth.summary.txt', ...names].map((name) => [`got.${name}`, `serial.${name}`])),
    tidy: (text) => text.replace(/^(chr\d+_region(?:\t[^\t]*){3})\t\d+/gm, '$1\tNA'),
  });
}

const PER_BASE = ['per-base.bed.gz', 'mosdepth.global.dist.txt'];
compareDepths('sample.bam', '--by genes.bed -T 1,5 -q 0:1:5:', [
  ...PER_BASE,
  'regions.bed.gz',
  'thresholds.bed.gz',
  'quantized.bed.gz',
]);
compareDepths('sample.bam', '-n --by one.bed', ['regions.bed.gz'], 'head -n 1 genes.bed > one.bed');
compareDepths('sample.bam', '-n -m --by 700', ['regions.bed.gz']);
compareDepths(
  'holes.bam',
  '-x --by 5000',
  [...PER_BASE, 'regions.bed.gz'],
  'samtools view --write-index -o holes.bam sample.bam chr2',
);

// Reads of all kinds, and of other lengths and qualities in places.
const VARIED = edit(
  'sample.bam',
  `if (NR % 17 == 0) $2 += 1024; if (NR % 23 == 0) $2 += 256; if (NR % 29 == 0) $2 += 2048; if (NR % 31 == 0) $5 = 0
  if (NR % 13 == 0 && $7 == "=" && $3 != "chr2") { $7 = "chr2"; $9 = 0 }
  if ($3 == "chr2" && $6 == "100M") { $6 = "80M"; $10 = substr($10, 1, 80); $11 = "Z" substr($11, 2, 79) }
  $0 = $0 "\\tNM:i:" NR % 3`,
  'varied.bam',
);
const LEFT_OUT = /^(?:(?:GCC|GCT|FBC|LBC|GCD)\t|#.*\^(?:GCC|GCT|FBC|LBC|GCD) |# The command line).*\n/gm;
const gathered = (text, cut = '') =>
  text.replace(LEFT_OUT, '').replace(cut.includes('contig') ? '' : /^(?:COV\t|#.*\^COV ).*\n/gm, '');

for (const [args, ...cuts] of [
  ['', '--chunk-size 13000', '--chunk-size 5000'],
  ['-r ref.fa -d -x -m 0.8 -i 450 -c 2,10,3', '--chunk-size contig'],
]) {
  compare('samtools-stats', args || 'no arguments', {
    needs: ['samtools'],
    words: 'varied.bam',
    args,
    cuts,
    serial: `${VARIED}; samtools stats ${args} varied.bam > expected`,
    tidy: gathered,
  });
}

needing('samtools', 'multiqc')('MultiQC reads the serial figures from the statistics of three steps', async (t) => {
  await bash(`mkdir reports; samtools stats sample.bam > reports/serial.txt
    count=$("$LOCIFLOW" plan sample.bam --tool samtools-stats --chunk-size 20k --work-dir work)
    for ((at = 0; at < count; at++)); do "$LOCIFLOW" run-chunk work $at; done
    "$LOCIFLOW" gather work -o reports/gathered.txt
    printf 'no_version_check: true\\n' > multiqc.yaml
    multiqc -c multiqc.yaml -m samtools -k json --no-report --no-megaqc-upload reports`);
  const samples = JSON.parse(readFileSync('multiqc_data/multiqc_samtools_stats.json', 'utf8'));
  t.true(samples.serial.reads_mapped > 0);
  t.deepEqual(samples.gathered, samples.serial);
  const [ours, theirs] = ['gathered', 'serial'].map((name) => readFileSync(`reports/${name}.txt`, 'latin1'));
  sameText(t, ours.replace(/^# The command line.*\n/m, ''), gathered(theirs));
});
