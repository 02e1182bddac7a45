import test from 'ava';
import { antiJoin, read, semiJoin } from 'lociflow';
import { joinTable } from '../../../dist/streams/join/join-table.js';
import { GTF, generateBed, table, writeText } from '../../support/features.js';
import { generateSam, seeded, withoutHeader } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { lociflow, output, sameText, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const LENGTHS = { chr1: 20_000, chr10: 6000, chr2: 12_000 };
const sorted = (text) => text.split('\n').sort().join('\n');
const VCF = table(
  '##fileformat=VCFv4.2',
  '#CHROM | POS | ID | REF | ALT | QUAL | FILTER | INFO',
  ...Array.from(
    { length: 100 },
    (_, index) => `chr1 | ${150 * index + 1} | . | ${index % 2 ? 'A' : 'ACGTACGT'} | C | 9 | . | .`,
  ),
);

/** By bedtools' options. */
const JOINS = {
  '-wa -wb': (left, right, options) => joinTable(left, right, options),
  '-loj': (left, right, options) => joinTable(left, right, { ...options, type: 'left' }),
  '-c': (left, right, options) => joinTable(left, right, { ...options, rows: 'counts' }),
  '-u': (left, right, options) => semiJoin(right, options)(left),
  '-v': (left, right, options) => antiJoin(right, options)(left),
};

function files(t) {
  const random = seeded(2);
  const b = generateBed(random, LENGTHS, 60, { name: 'b' });
  const columns = (count) => b.replace(/.+/g, (line) => line.split('\t').slice(0, count).join('\t'));
  return scratch(t, {
    'a.bed': generateBed(random, LENGTHS, 80),
    'b.bed': b,
    'b3.bed': columns(3),
    'b5.bed': columns(5),
    'b7.bed': b.replaceAll('\n', '\tmore\n'),
    'points.bed': b.replace(/\t(\d+)\t\d+/g, '\t$1\t$1'),
    'g.gtf': GTF,
    'v.vcf': VCF,
    'r.sam': generateSam({ pairs: 300 }),
  });
}

needing('bedtools')('joins of features and variants equal bedtools intersect', async (t) => {
  const path = files(t);
  const pairs = ['b.bed', 'b3.bed', 'b5.bed', 'b7.bed', 'points.bed', 'g.gtf', 'v.vcf'].map((right) => [
    'a.bed',
    right,
  ]);
  for (const [left, right] of [...pairs, ['points.bed', 'a.bed'], ['v.vcf', 'a.bed']]) {
    for (const [flags, join] of Object.entries(JOINS)) {
      const ours = await writeText(join(read(path(left)), read(path(right))), { header: false });
      const theirs = await output(shell(`bedtools intersect ${flags} -a ${left} -b ${right}`, { cwd: path() }));
      sameText(t, sorted(ours), sorted(theirs), `${flags} ${left} ${right}`);
    }
  }
});

needing('bedtools')('flanks and strands equal bedtools window and intersect -s', async (t) => {
  const path = files(t);
  for (const [right, options, command] of [
    ['b.bed', { flank: 50 }, 'window -w 50'],
    ['points.bed', { flank: 7 }, 'window -w 7'],
    ['b.bed', { flank: 50, sameStrand: true }, 'window -w 50 -sm'],
    ['b.bed', { sameStrand: true }, 'intersect -s -wa -wb'],
  ]) {
    const ours = await writeText(joinTable(read(path('a.bed')), read(path(right)), options));
    sameText(
      t,
      sorted(ours),
      sorted(await output(shell(`bedtools ${command} -a a.bed -b ${right}`, { cwd: path() }))),
      command,
    );
  }
});

needing('bedtools', 'samtools')('joins of reads equal bedtools intersect', async (t) => {
  const path = files(t);
  const peer = (script) => output(shell(script, { cwd: path() }));
  await peer('samtools view -o r.bam r.sam');
  const ours = (flags, left, right) => writeText(JOINS[flags](read(path(left)), read(path(right))));
  for (const flags of ['-u', '-v']) {
    sameText(
      t,
      withoutHeader(await ours(flags, 'r.bam', 'a.bed')),
      await peer(`bedtools intersect ${flags} -a r.bam -b a.bed | samtools view`),
      flags,
    );
  }
  sameText(
    t,
    sorted(await ours('-wa -wb', 'r.bam', 'a.bed')),
    sorted(await peer('bedtools intersect -bed -wa -wb -a r.bam -b a.bed')),
  );
  for (const flags of ['-c', '-wa -wb']) {
    const theirs = await peer(`samtools view -u -F 4 r.bam | bedtools intersect ${flags} -a a.bed -b stdin`);
    sameText(t, sorted(await ours(flags, 'a.bed', 'r.bam')), sorted(theirs), flags);
  }
});

needing('bedtools', DATA)('joins of public tracks, sorted or not, equal bedtools', async (t) => {
  const [exons, repeats, elements] = ['refseq.chr1.exons', 'simpleRepeats.chr1', 'aluY.chr1'].map((name) =>
    dataPath('features', `${name}.bed.gz`),
  );
  for (const [left, right] of [
    [exons, repeats],
    [elements, repeats],
    [exons, elements],
  ]) {
    const theirs = await output(shell('bedtools intersect -loj -a "$A" -b "$B"', { env: { A: left, B: right } }));
    sameText(t, sorted(await writeText(JOINS['-loj'](read(left), read(right)))), sorted(theirs));
  }
});

test('the result depends on neither threads nor pipes', async (t) => {
  const random = seeded(4);
  const lengths = { chr1: 4e6, chr2: 4e6 };
  const path = scratch(t, {
    'a.bed': generateBed(random, lengths, 25_000),
    'b.bed': generateBed(random, lengths, 25_000),
  });
  const expected = await writeText(
    joinTable(...['a.bed', 'b.bed'].map((name) => read(path(name), { threads: 1 })), { type: 'full' }),
  );
  const script = 'cat a.bed | "$LOCIFLOW" join -j 3 --type full --strategy merge - <(cat b.bed)';
  sameText(t, await output(shell(script, { cwd: path() })), expected);
});

test('the command groups by either side, and keeps added columns under any extension', async (t) => {
  const path = scratch(t, { 'g.gtf': GTF, 'p.bed': 'chr2\t0\t15\nchr2\t19\t30\n' });
  const run = (...words) => lociflow(['join', 'p.bed', 'g.gtf', ...words], { cwd: path() });
  await output(run('--group', 'right', '-o', 'out.bed'));
  t.regex(await output(shell('cat out.bed', { cwd: path() })), /^chr2\tsrc\texon.*\t2\tchr2,chr2\t0,19\t15,30\n$/);
  t.is((await run('--type', 'semi', '--count')).status, 2);
  t.is((await run('-O', 'gff3')).status, 2);
  t.is(
    await output(lociflow(['join', '--count', path('p.bed'), '-'], { input: '' })),
    'chr2\t0\t15\t0\nchr2\t19\t30\t0\n',
  );
});
