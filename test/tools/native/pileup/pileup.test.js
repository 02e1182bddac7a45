import test from 'ava';
import { pileup, read } from 'lociflow';
import { generateReference, generateSam, seeded, toFasta } from '../../../support/generate.js';
import { deepSam, ODD_SAM, rebatch, smallSam, textOf } from '../../../support/loci.js';
import { readText } from '../../../support/memory.js';
import { DATA, dataPath, needing } from '../../../support/needs.js';
import { lociflow, output, run, sameText, shell } from '../../../support/run.js';
import { scratch } from '../../../support/scratch.js';

const mpileup = (...words) => output(run('samtools', ['mpileup', '-B', '-x', '-d', 0, ...words]));
const SMALL_FASTA = toFasta({ c: 'ACgTR'.repeat(200) });
const reference = generateReference(2, { chr1: 5000, empty: 1200, chr2: 2000, last: 1100 });
const { chr1, chr2 } = reference;
const withAllContigs = (sam) =>
  sam.replace(
    /(@SQ.*\n)+/,
    Object.entries(reference)
      .map(([name, { length }]) => `@SQ\tSN:${name}\tLN:${length}\n`)
      .join(''),
  );

test('marks, strands, indels and skips', async (t) => {
  const sam = smallSam([
    [1, '2M1I1M1D1M'],
    [2, '1M2N1M', { flags: 16, quality: 0 }],
  ]);
  const lines = [
    '1\tA\t1\t^].\tA',
    '2\tC\t2\t.+1G^!a\tBA',
    '3\tg\t2\tT-1T<\tDB',
    '4\tT\t2\t*<\tEB',
    '5\tR\t2\tC$c$\tEB',
  ];
  const stage = pileup({ reference: scratch(t, { 'ref.fa': SMALL_FASTA })('ref.fa') });
  t.is(await textOf(stage(readText(sam))), lines.map((line) => `c\t${line}\n`).join(''));
});

test('the text does not depend on batches or threads', async (t) => {
  const sam = generateSam({ pairs: 500 });
  sameText(
    t,
    await textOf(pileup({ threads: 3 })(rebatch(sam, 13))),
    await textOf(pileup({ threads: 1 })(readText(sam))),
  );
});

test('another assembly, other names and unsorted reads are errors', async (t) => {
  const path = scratch(t, { 'short.fa': '>c\nACGT\n', 'other.fa': '>chrc\nACGT\n' });
  const reads = (header) => readText(smallSam([[1, '2M']], header));
  await t.throwsAsync(textOf(pileup({ reference: path('short.fa') })(reads())), { message: /1000.*4|4.*1000/ });
  await t.throwsAsync(textOf(pileup({ reference: path('other.fa') })(reads())), { message: /--aliases auto/ });
  await t.throwsAsync(textOf(pileup()([reads(), reads('@SQ\tSN:c\tLN:7\n')])), { message: /different assemblies/ });
  await t.throwsAsync(
    textOf(
      pileup()(
        readText(
          smallSam([
            [9, '2M'],
            [1, '2M'],
          ]),
        ),
      ),
    ),
    { code: 'UNSORTED' },
  );
  await t.throwsAsync(textOf(pileup()(readText('a\t1\t2\n'))), { code: 'USAGE' });
});

test('samples whose dictionaries differ are matched by name', async (t) => {
  const sample = (...contigs) =>
    readText(
      smallSam(
        contigs.map((contig) => [1, '1M', { contig }]),
        contigs.map((name) => `@SQ\tSN:${name}\tLN:9\n`).join(''),
      ),
    );
  const text = await textOf(pileup()([sample('x', 'a'), sample('x', 'm', 'a')]));
  t.is(text, 'x\t1\tN\t1\t^]A$\tA\t1\t^]A$\tA\nm\t1\tN\t0\t*\t*\t1\t^]A$\tA\na\t1\tN\t1\t^]A$\tA\t1\t^]A$\tA\n');
});

needing('samtools')('it equals samtools for one sample and several, with each option', async (t) => {
  const path = scratch(t, {
    'ref.fa': toFasta(reference),
    'a.sam': withAllContigs(generateSam({ seed: 1, reference: { chr1, chr2 }, pairs: 400 })),
    'b.sam': withAllContigs(generateSam({ seed: 2, reference: { chr2 }, pairs: 30 })),
  });
  const fasta = path('ref.fa');
  const settings = [
    [[], {}],
    [['-f', fasta], { reference: fasta }],
    [
      ['-f', fasta, '-A', '-q', 20, '-Q', 30],
      { reference: fasta, countOrphans: true, minMappingQuality: 20, minBaseQuality: 30 },
    ],
    [['-Q', 0, '--ff', 16], { minBaseQuality: 0, excludeFlags: 16 }],
    [['-a'], { empty: 'used-contigs' }],
    [['-aa'], { empty: 'all-contigs' }],
  ];
  for (const files of [['a.sam'], ['b.sam', 'a.sam']].map((names) => names.map(path))) {
    for (const [words, options] of settings) {
      sameText(
        t,
        await textOf(pileup(options)(files.map((file) => read(file)))),
        await mpileup(...words, ...files),
        `${words}`,
      );
    }
  }
  const bash = (script) => output(shell(script, { cwd: path() }));
  await bash('samtools view -b --write-index -o a.bam a.sam');
  const theirs = await bash('samtools mpileup -B -x -d 0 -f ref.fa -a -r chr2:1000-2000 a.bam');
  sameText(t, await bash('$LOCIFLOW pileup -B -x -d 0 -f ref.fa -a -r chr2:1000-2000 a.bam'), theirs);
  sameText(t, await bash('cat a.bam | $LOCIFLOW pileup -T ref.fa -a -r chr2:1000-2000'), theirs);
});

needing('samtools')(
  'it equals samtools on odd CIGARs, past a depth of 8,000, and on a read of many operations',
  async (t) => {
    const bases = seeded(4).bases(140_000);
    const long = smallSam(
      [[5, '2M1D'.repeat(35_000), { bases: bases.slice(0, 70_000), qualities: '*' }]],
      '@SQ\tSN:c\tLN:140000\n',
    );
    const files = { 'odd.sam': ODD_SAM, 'deep.sam': deepSam(), 'long.sam': long };
    const path = scratch(t, { ...files, 'ref.fa': SMALL_FASTA, 'long.fa': toFasta({ c: bases }) });
    for (const name of Object.keys(files)) {
      const fasta = path(name === 'long.sam' ? 'long.fa' : 'ref.fa');
      for (const minBaseQuality of [0, 35]) {
        const ours = await textOf(pileup({ reference: fasta, minBaseQuality })(read(path(name))));
        sameText(t, ours, await mpileup('-f', fasta, '-Q', minBaseQuality, path(name)), name);
      }
    }
  },
);

needing('samtools', DATA)('it equals samtools on real reads', async (t) => {
  const file = (name) => dataPath('na12878', name);
  for (const words of [
    ['-f', file('ref.fa'), file('reads.bam')],
    ['-f', file('hla.fa'), file('hla.bam')],
    [file('chr20.bam')],
  ]) {
    sameText(t, await output(lociflow(['pileup', ...words])), await mpileup(...words));
  }
});
