import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { coverage, perBaseCoverage, read } from 'lociflow';
import { generateSam } from '../../../support/generate.js';
import { deepSam, ODD_SAM, textOf } from '../../../support/loci.js';
import { DATA, dataPath, needing } from '../../../support/needs.js';
import { lociflow, output, run, sameText, shell } from '../../../support/run.js';
import { scratch } from '../../../support/scratch.js';

const SETTINGS = [
  [[], {}],
  [['-q', 35, '-Q', 20], { minBaseQuality: 35, minMappingQuality: 20 }],
  [['-J', '-q', 35], { countDeletions: true, minBaseQuality: 35 }],
  [['-a'], { empty: 'used-contigs' }],
  [['-g', 'DUP', '-G', 16], { excludeFlags: 0x310 }],
];

const depth = (...words) => output(run('samtools', ['depth', ...words]));
const COLLAPSE = `awk -v OFS='\\t' '$3 == 0 { next } $1 != c || $2 != e + 1 || $3 != d { if (c) print c, s, e, d; c = $1; s = $2 - 1; d = $3 } { e = $2 } END { print c, s, e, d }'`;

needing('samtools')('per base it equals samtools depth, on usual, odd and very deep reads', async (t) => {
  const path = scratch(t, { 'usual.sam': generateSam(), 'odd.sam': ODD_SAM, 'deep.sam': deepSam() });
  for (const file of ['usual.sam', 'odd.sam', 'deep.sam'].map(path)) {
    for (const [words, options] of SETTINGS) {
      sameText(t, await textOf(perBaseCoverage(options)(read(file))), await depth(...words, file), `${file} ${words}`);
    }
  }
});

needing('samtools')(
  'from a file or a pipe, on any threads and in regions, the command agrees with samtools',
  async (t) => {
    const path = scratch(t, {
      'in.sam': generateSam({ pairs: 8000 }),
      'r.bed': 'chr10\t5\t900\nchr1\t700\t800\nchr1\t750\t990\n',
    });
    const bash = (script) => output(shell(script, { cwd: path() }));
    const runs = await bash(`samtools view -b --write-index -o in.bam in.sam; samtools depth in.bam | ${COLLAPSE}`);
    sameText(t, await bash('$LOCIFLOW coverage -j 1 in.bam'), runs);
    sameText(t, await bash('samtools view -u in.bam | $LOCIFLOW coverage -j 3'), runs);
    sameText(t, await bash('$LOCIFLOW coverage --per-base -aa -j 3 in.sam'), await bash('samtools depth -aa in.bam'));
    sameText(
      t,
      await bash('$LOCIFLOW coverage --per-base -R r.bed in.bam'),
      await bash('samtools depth -b r.bed in.bam'),
    );
    sameText(
      t,
      await bash('$LOCIFLOW coverage --per-base --half-window 50 -r chr2:3001-3100 in.bam'),
      await bash(
        `$LOCIFLOW coverage --per-base --half-window 50 in.bam | awk '$1 == "chr2" && $2 > 3000 && $2 <= 3100'`,
      ),
    );
  },
);

needing('samtools', DATA)('it equals samtools depth on real reads', async (t) => {
  for (const file of ['reads.bam', 'hla.bam', 'chr20.bam'].map((name) => dataPath('na12878', name))) {
    sameText(t, await textOf(coverage()(read(file))), await output(shell(`samtools depth ${file} | ${COLLAPSE}`)));
    const ours = await output(lociflow(['coverage', '--per-base', '-q', 20, '--min-base-quality', 30, file]));
    sameText(t, ours, await depth('-Q', 20, '-q', 30, file));
  }
});

needing('samtools', 'mosdepth')('means equal those of mosdepth, on single reads', async (t) => {
  const unpaired = generateSam().replace(/^(\w+)\t(\d+)/gm, (_, name, flags) => `${name}\t${flags & ~0xeb}`);
  const path = scratch(t, {
    'in.sam': unpaired,
    't.bed': 'chr1\t10\t977\tone\nchr1\t500\t511\ttwo\nchr10\t0\t6000\tall\n',
  });
  for (const by of [700, 't.bed']) {
    const script = `samtools view -b -o in.bam in.sam; samtools index in.bam; mosdepth -n --by ${by} peer in.bam; $LOCIFLOW coverage --by ${by} in.bam`;
    const rows = (text) =>
      text
        .trimEnd()
        .split('\n')
        .map((line) => line.split('\t'));
    const ours = rows(await output(shell(script, { cwd: path() })));
    const theirs = rows(gunzipSync(readFileSync(path('peer.regions.bed.gz'))).toString());
    t.deepEqual(
      ours.map((row) => row.slice(0, -1)),
      theirs.map((row) => row.slice(0, -1)),
    );
    // mosdepth adds up fractions, and so rounds a tie either way.
    t.true(ours.length >= 3 && ours.every((row, index) => Math.abs(row.at(-1) - theirs[index].at(-1)) < 0.0101));
  }
});

needing('bedtools', DATA)('on real intervals it equals bedtools genomecov', async (t) => {
  const path = scratch(t, { genome: 'chr1\t21000000\n' });
  const script = `zcat ${dataPath('features', 'simpleRepeats.chr1.bed.gz')} | awk '$3 < 2e7' | sort -k2,2n > in.bed
    bedtools genomecov -bg -i in.bed -g genome`;
  const theirs = await output(shell(script, { cwd: path() }));
  sameText(t, await textOf(coverage()(read(path('in.bed')))), theirs);
});
