import test from 'ava';
import { extract, joinSlices, read } from 'lociflow';
import { generateReference, seeded, toFasta } from '../../support/generate.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { streamOf, textOf } from '../../support/sequences.js';

const GENOME = { ...generateReference(1, { chr1: 3000, 'HLA-A*01:01': 100 }), chr2: 'acgtRYKMBDHVNSWrykm' };
const TEXT = toFasta(GENOME);
const extracted = (options, text = TEXT) => textOf(extract(streamOf(text), { onWarning() {}, ...options }));
const joined = (text) => textOf(joinSlices()(read(streamOf(text))));

needing('samtools')('extract prints what samtools faidx prints', async (t) => {
  const path = scratch(t, { 'ref.fa': TEXT });
  const regions = [
    'chr1:1,000-2,000',
    'chr2',
    'chr1:2900',
    'HLA-A*01:01',
    'HLA-A*01:01:5-64',
    'chr1:2990-4000',
    'chr2:50-60',
    'chr2',
  ];
  for (const words of [[], ['-i', '-n', '7']]) {
    const ours = await lociflow(['extract', ...words, path('ref.fa'), ...regions]);
    sameText(t, ours.stdout, await output(run('samtools', ['faidx', ...words, path('ref.fa'), ...regions])));
    t.regex(ours.stderr, /runs past its contig's end/);
  }
});

test('targets from a file keep their order, and flanks stop at the ends', async (t) => {
  const path = scratch(t, { 'ref.fa': TEXT, 'a.bed': '2\t4\t6\n2\t0\t1\n' });
  const words = [
    'extract',
    '-T',
    path('ref.fa'),
    '-R',
    path('a.bed'),
    '--aliases',
    'auto',
    '--flank',
    2,
    '--upper-case',
  ];
  t.is(await output(lociflow(words)), '>chr2:3-8\nGTRYKM\n>chr2:1-3\nACG\n');
  await t.throwsAsync(extracted({ regions: ['chr11:1-5'] }), { message: /nearest name is "chr1"/ });
  t.is(await extracted({ regions: [] }), '');
});

test('joining slices undoes cutting them', async (t) => {
  for (const [slice, flank] of [
    [1, 0],
    [7, 20],
    [1000, 100],
    [5000, 1],
  ]) {
    for (const regions of [undefined, ['chr1:101-2000', 'chr1:2001-2050']]) {
      sameText(t, await joined(await extracted({ slice, flank, regions })), await extracted({ regions }));
    }
  }
  t.is(
    await extracted({ slice: 12, flank: 2, regions: ['chr2'] }),
    '>chr2:1-14 slice=1/2 flanks=0,2 of=chr2\nacgtRYKMBDHVNS\n>chr2:11-19 slice=2/2 flanks=2,0 of=chr2\nHVNSWrykm\n',
  );
});

test('a contig longer than one record is sliced, joined and reversed', async (t) => {
  const text = toFasta({ a: seeded(1).bases(9001).repeat(150) });
  t.true((await joined(await extracted({ slice: 1_200_000, flank: 100_000 }, text))) === text);
  const twice = await extracted({ reverseComplement: true }, await extracted({ reverseComplement: true }, text));
  t.true(twice === text.replace('>a', '>a/rc/rc'));
});

test('slices that are missing or changed in length are refused', async (t) => {
  const slices = (await extracted({ slice: 1000, flank: 10, regions: ['chr1'] })).split(/(?=>)/);
  t.is(slices.length, 3);
  for (const missing of [0, 1, 2]) {
    await t.throwsAsync(joined(slices.toSpliced(missing, 1).join('')), {
      message: new RegExp(`slice ${missing + 1} of 3`),
    });
  }
  await t.throwsAsync(joined(`${slices.join('')}A\n`), { message: /has 1011 bases and not 1010/ });
  await t.throwsAsync(joined(TEXT), { message: /lacks the title/ });
});

test('regions with commas between them each get their own title', async (t) => {
  const regions = ['chr2:1-4', 'HLA-A*01:01:1-2', 'chr1:1,000-1,002'];
  const apart = await extracted({ regions });
  t.deepEqual(
    apart.match(/^>.*/gm),
    regions.map((region) => `>${region}`),
  );
  t.is(await extracted({ regions: [`${regions[0]},${regions[1]}`, regions[2]] }), apart);
});
