import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { coverage, perBaseCoverage, plotCoverage } from 'lociflow';
import { collect, featureSource, rebatch, smallSam, textOf } from '../../../support/loci.js';
import { readText } from '../../../support/memory.js';
import { lociflow, output } from '../../../support/run.js';
import { scratch } from '../../../support/scratch.js';

const SAM = smallSam([
  [11, '10M'],
  [16, '5M2D5M'],
  [16, '2M100N3M'],
  [17, '4M', { flags: 1024 }],
]);
const RUNS = 'c\t10\t15\t1\nc\t15\t17\t3\nc\t17\t20\t2\nc\t22\t27\t1\nc\t117\t120\t1\n';

test('deletions, skips and duplicates are not depth, and the runs are typed features', async (t) => {
  t.is(await textOf(coverage()(readText(SAM))), RUNS);
  const [{ records }] = await collect(coverage()(readText(SAM)));
  t.like(records[1], { contig: 'c', start: 15, end: 17, score: 3 });
});

test('unsorted records are refused wherever the batches end, even if they are filtered out', async (t) => {
  const sam = smallSam([
    [11, '5M'],
    [30, '5M', { flags: 1024 }],
    [20, '5M'],
  ]);
  for (const size of [1, 2, 3]) {
    await t.throwsAsync(textOf(coverage()(rebatch(sam, size))), {
      code: 'UNSORTED',
      message: /c:20 comes after c:30.*lociflow sort/,
    });
  }
  await t.throwsAsync(textOf(coverage()(readText('a\t1\t2\nb\t1\t2\na\t5\t6\n'))), { code: 'UNSORTED' });
});

test('no records is an empty result, and zeros where they are asked for', async (t) => {
  t.is(await textOf(coverage()(readText(smallSam([])))), '');
  t.is(await textOf(coverage({ empty: 'all-contigs' })(readText(smallSam([])))), 'c\t0\t1000\t0\n');
  t.is(await textOf(coverage({ by: 600 })(readText(smallSam([])))), 'c\t0\t600\t0.00\nc\t600\t1000\t0.00\n');
});

test('a contig of any length, or with any name, costs no memory', async (t) => {
  const contig = 'HLA-DRB1*16:02:01_é';
  const intervals = [
    { contig, start: 0, end: 9e9 },
    { contig, start: 5e9, end: 5e9 + 7 },
  ];
  const text = Buffer.from(await textOf(coverage()(featureSource(intervals))), 'latin1').toString();
  t.is(
    text,
    ['0\t5000000000\t1', '5000000000\t5000000007\t2', '5000000007\t9000000000\t1']
      .map((row) => `${contig}\t${row}\n`)
      .join(''),
  );
  for await (const { records } of perBaseCoverage()(featureSource(intervals))) {
    t.is(records[9999].text, `${contig}\t10000\t1`);
    break;
  }
});

test('many small contigs', async (t) => {
  const names = Array.from({ length: 20_000 }, (_, index) => `s${index}`);
  const sam = smallSam(
    names.map((contig) => [2, '3M', { contig }]),
    names.map((name) => `@SQ\tSN:${name}\tLN:9\n`).join(''),
  );
  t.is(await textOf(coverage()(readText(sam))), names.map((name) => `${name}\t1\t4\t1\n`).join(''));
});

test('targets under other names are an error, unless aliases join them', async (t) => {
  const by = [{ contig: 'chrc', start: 10, end: 20 }];
  await t.throwsAsync(textOf(coverage({ by })(readText(SAM))), { code: 'CONTIG_MISMATCH', message: /--aliases auto/ });
  t.is(await textOf(coverage({ by, aliases: 'auto' })(readText(SAM))), 'chrc\t10\t20\t1.70\n');
  t.is(
    await textOf(coverage({ by })(readText(SAM, { aliases: 'auto', regions: ['c:16-17'] }))),
    'chrc\t15\t17\t3.00\n',
  );
});

test('requests that make no sense are refused', async (t) => {
  for (const options of [{ by: 0 }, { cutoff: 1.5 }, { cutoff: 2, by: 5 }])
    t.throws(() => coverage(options), { code: 'USAGE' });
  await t.throwsAsync(textOf(coverage({ minMappingQuality: 5 })(readText('a\t1\t2\n'))), { message: /for alignments/ });
  await t.throwsAsync(textOf(coverage()(readText('>a\nACGT\n'))), { message: /no position/ });
  await t.throwsAsync(textOf(coverage({ halfWindow: 5 })(readText(SAM, { regions: ['c:1-5'] }))), {
    message: /regionFlank/,
  });
  await t.throwsAsync(textOf(coverage({ by: [{ contig: 'c', start: 9, end: 2 }] })(readText(SAM))), { code: 'USAGE' });
});

test('the summary adds up, and names stay text in the plot', async (t) => {
  let summary;
  const intervals = [
    { contig: '<b>&', start: 0, end: 3000 },
    { contig: '<b>&', start: 1000, end: 2000 },
  ];
  await collect(coverage({ onSummary: (given) => (summary = given) })(featureSource(intervals)));
  t.deepEqual(summary.histogram, [
    [1, 2000],
    [2, 1000],
  ]);
  t.deepEqual([summary.bins.length, summary.bins.reduce((total, { sum }) => total + sum, 0)], [750, 4000]);
  const svg = plotCoverage(summary, { title: '</svg>\u0001' });
  t.regex(svg, /3 kb.*mean depth 1\.3.*median 1.*100\.0% covered/);
  t.notRegex(svg, /<b>|NaN|Infinity|undefined|<\/svg>./);
  t.regex(plotCoverage({ histogram: [], contigs: [], bins: [] }), /No locus is covered/);
});

test('the command writes runs, totals and a plot, and nothing after a failure', async (t) => {
  const path = scratch(t, {
    'in.sam': SAM,
    'bad.sam': smallSam([
      [9, '5M'],
      [2, '5M'],
    ]),
  });
  const words = ['coverage', '--cutoff', 2, '--plot', 'p.svg', '-o', 'o.bed'];
  t.is((await lociflow([...words, 'bad.sam'], { cwd: path() })).status, 1);
  t.deepEqual(readdirSync(path()).sort(), ['bad.sam', 'in.sam']);
  const { stderr } = await lociflow([...words, 'in.sam'], { cwd: path() });
  t.is(stderr, 'side\tdepth\truns\tbases\tpercent\nabove\t>=2\t1\t5\t0.50\nbelow\t<2\t2\t995\t99.50\n');
  t.is(readFileSync(path('o.bed'), 'utf8'), 'c\t0\t15\tbelow\nc\t15\t20\tabove\nc\t20\t1000\tbelow\n');
  t.regex(readFileSync(path('p.svg'), 'utf8'), /Coverage of in\.sam/);
  t.is((await lociflow(['coverage', 'in.sam', '--plot', 'in.sam'], { cwd: path() })).status, 2);
});

test('long output keeps every line, also through a format that holds records', async (t) => {
  const path = scratch(t, { 'in.bed': 'a\t0\t36000\n' });
  const expected = Array.from({ length: 36_000 }, (_, at) => `a\t${at}\t${at + 1}\t1.00\n`).join('');
  t.is(await output(lociflow(['coverage', '--by', 1, path('in.bed')])), expected);
  await output(lociflow(['coverage', '--by', 1, path('in.bed'), '-o', path('out.parquet')]));
  t.is(await output(lociflow(['view', path('out.parquet')])), expected);
});

test("an interval of no length at a contig's end starts at its last base", async (t) => {
  const path = scratch(t, { 'x.bed': 'c\t20\t20\n', 'x.genome': 'c\t20\n' });
  const text = await output(lociflow(['coverage', '-g', path('x.genome'), '--starts', path('x.bed')]));
  t.is(text, 'c\t19\t20\t1\t1\n');
});
