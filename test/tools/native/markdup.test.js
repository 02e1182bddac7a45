import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { filter, formatDuplicationMetrics, markDuplicates, readAlignments, UnsortedError, write } from 'lociflow';
import { RowSorter } from '../../../dist/tools/native/markdup/row-sorter.js';
import { writeMarkedDuplicates } from '../../../dist/tools/native/markdup/write-marked.js';
import { quiet, readAsSam, streamOf, toSam } from '../../support/alignments.js';
import { generateDuplicates } from '../../support/duplicates.js';
import { withoutHeader } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const PICARD = 'PicardCommandLine:picard-tools';
const flagsOf = (sam) => withoutHeader(sam).replace(/^([^\t]*\t\d+).*/gm, '$1');
const tables = (metrics) => metrics.slice(metrics.indexOf('## METRICS CLASS'));
const duplicatesIn = (sam) =>
  withoutHeader(sam)
    .split('\n')
    .filter((line) => line.split('\t')[1] & 1024);

async function mark(source, options) {
  let metrics;
  const sam = await toSam(markDuplicates({ ...options, onMetrics: (found) => (metrics = found) })(source));
  return { sam, metrics, report: formatDuplicationMetrics(metrics) };
}

async function agreesWithPicard(t, input) {
  const path = scratch(t);
  const words = [
    'MarkDuplicates',
    '-I',
    input,
    '-O',
    path('out.sam'),
    '-M',
    path('metrics'),
    '--VALIDATION_STRINGENCY',
    'SILENT',
  ];
  await output(
    run('PicardCommandLine', words, { env: { JAVA_OPTIONS: '-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC' } }),
  );
  const { sam, report } = await mark(readAlignments(input, quiet));
  t.true(duplicatesIn(sam).length > 50);
  sameText(t, flagsOf(sam), flagsOf(readFileSync(path('out.sam'), 'latin1')), input);
  sameText(t, tables(report), tables(readFileSync(path('metrics'), 'latin1')), input);
}

needing(PICARD)("flags and metrics are Picard's, with several libraries and with one", async (t) => {
  const path = scratch(t, {
    'many.sam': generateDuplicates({ templates: 12_000 }),
    'one.sam': generateDuplicates({ seed: 2, readGroups: ['a\tLB:one'] }),
  });
  for (const name of ['many.sam', 'one.sam']) await agreesWithPicard(t, path(name));
});

needing(PICARD, DATA)("flags and metrics are Picard's on real reads", async (t) => {
  for (const name of ['reads.bam', 'chr20.bam']) await agreesWithPicard(t, dataPath('na12878', name));
});

const HEADER = '@SQ\tSN:c\tLN:9999\n@RG\tID:a\tLB:l\n@RG\tID:b\tLB:l\n';
const line = (name, flags, start, cigar, qualities, mateStart = 0, group = 'a') =>
  `${[name, flags, 'c', start, 9, cigar, mateStart ? '=' : '*', mateStart, 0, 'ACGT', qualities, `RG:Z:${group}`].join('\t')}\n`;

test('the best pair is kept, a fragment yields to a pair, and an old flag is cleared', async (t) => {
  const reads = [
    line('fragment', 0, 10, '4M', 'IIII'),
    line('m:1:1:5:5', 99, 10, '4M', '5555', 50),
    line('m:1:1:9:9', 99 + 1024, 12, '2S2M', '6666', 50),
    line('m:1:1:5:5', 147, 50, '4M', '5555', 10),
    line('m:1:1:9:9', 147 + 1024, 50, '3M1S', '5555', 12),
  ];
  const { sam, metrics } = await mark(readAlignments(streamOf(HEADER + reads.join(''))));
  t.deepEqual(flagsOf(sam).match(/\d+$/gm), ['1024', '1123', '99', '1171', '147']);
  t.like(metrics.libraries, [
    { library: 'l', pairs: 2, pairDuplicates: 1, opticalPairDuplicates: 1, duplicateShare: 0.6 },
  ]);
  const strict = await mark(readAlignments(streamOf(HEADER + reads.join(''))), { opticalDistance: 3 });
  t.is(strict.metrics.libraries[0].opticalPairDuplicates, 0);
});

test('reads of one name in two read groups are not mates', async (t) => {
  const reads = [10, 50].flatMap((start) =>
    ['a', 'b'].map((group) => line('r', start < 50 ? 99 : 147, start, '4M', 'IIII', 60 - start, group)),
  );
  const { sam } = await mark(readAlignments(streamOf(HEADER + reads.join(''))));
  t.deepEqual(flagsOf(sam).match(/\d+$/gm), ['99', '1123', '147', '1171']);
});

test('the result does not depend on memory, threads, file or pipe, or the way it is written', async (t) => {
  const path = scratch(t, { 'in.sam': generateDuplicates({ templates: 12_000 }), 'tmp/kept': '' });
  await write(path('in.bam'))(readAlignments(path('in.sam'), quiet));
  const { sam, report } = await mark(readAlignments(path('in.bam'), { threads: 1 }));
  const spilling = { memory: 20_000, temporaryFolder: path('tmp') };
  for (const source of [
    readAlignments(path('in.bam'), { threads: 3 }),
    readAlignments(streamOf(readFileSync(path('in.bam')))),
    filter(() => true)(readAlignments(path('in.bam'))),
  ]) {
    const other = await mark(source, spilling);
    sameText(t, other.sam, sam);
    t.is(other.report, report);
  }
  const duplicates = new Set(duplicatesIn(sam));
  const unique = sam.replace(/.*\n/g, (text) => (duplicates.has(text.slice(0, -1)) ? '' : text));
  t.true(duplicates.size > 5000);
  for (const [name, remove] of [
    ['out.bam', false],
    ['out.bam', true],
    ['out.sam', true],
  ]) {
    await writeMarkedDuplicates(readAlignments(path('in.bam')), path(name), { ...spilling, remove });
    sameText(t, await readAsSam(path(name)), remove ? unique : sam);
  }
  t.deepEqual(readdirSync(path('tmp')), ['kept']);
});

test('regions hold for both passes', async (t) => {
  const path = scratch(t, { 'in.sam': generateDuplicates({ templates: 500 }) });
  const options = { ...quiet, regions: ['chr2'] };
  const selected = await readAsSam(path('in.sam'), options);
  sameText(
    t,
    (await mark(readAlignments(path('in.sam'), options))).sam,
    (await mark(readAlignments(streamOf(selected), quiet))).sam,
  );
});

test('unsorted reads are refused, and a header alone gives a header', async (t) => {
  const path = scratch(t);
  const text = HEADER + [5, 20, 10, 30].map((start) => line('r', 0, start, '4M', 'IIII')).join('');
  const marking = mark(readAlignments(streamOf(text), { name: 'in' }), { temporaryFolder: path() });
  await t.throwsAsync(marking, { instanceOf: UnsortedError, message: /^in: .*c:10 comes after c:20.*lociflow sort/ });
  t.deepEqual(readdirSync(path()), []);
  t.like(await mark(readAlignments(streamOf(HEADER))), {
    sam: HEADER,
    metrics: { libraries: [{ pairs: 0, duplicateShare: 0 }] },
  });
});

test('rows come out in order, however little memory there is', (t) => {
  const path = scratch(t);
  let files = 0;
  const rows = fc.array(fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer()), { maxLength: 900, size: 'max' });
  const sorts = (input, memory) => {
    const sorter = new RowSorter(2, memory, () => path(String(++files)));
    for (const row of input) sorter.rows.set(row, sorter.append());
    const sorted = [];
    while (sorter.next()) sorted.push([...sorter.rows.subarray(sorter.at, sorter.at + 2)]);
    sorter.close();
    t.is(sorted.join(' '), input.toSorted((first, second) => first[0] - second[0] || first[1] - second[1]).join(' '));
  };
  fc.assert(fc.property(rows, fc.integer({ min: 1, max: 5000 }), sorts), { seed: 1, numRuns: 60 });
  t.true(files > 10);
});

test('the command protects its files', async (t) => {
  const path = scratch(t, { 'in.sam': HEADER });
  for (const words of [
    ['--metrics', 'in.sam'],
    ['-o', 'in.sam'],
    ['--metrics', 'x', '-o', './x'],
    ['--metrics', '-'],
  ]) {
    t.is((await lociflow(['markdup', 'in.sam', ...words], { cwd: path() })).status, 2);
  }
  t.deepEqual(readdirSync(path()), ['in.sam']);
});

needing('multiqc')('MultiQC reads the metrics of the command', async (t) => {
  const path = scratch(t, { 'liver.sam': generateDuplicates({ templates: 500, readGroups: ['a\tLB:one'] }) });
  await output(
    lociflow(['markdup', 'liver.sam', '-o', 'out.bam', '--write-index', '--metrics', 'm.txt'], { cwd: path() }),
  );
  const words = ['-m', 'picard', '--no-report', '-k', 'json', '--cl-config', 'no_version_check: true', 'm.txt'];
  await output(run('multiqc', words, { cwd: path() }));
  const { metrics } = await mark(readAlignments(path('liver.sam'), quiet));
  const samples = JSON.parse(readFileSync(path('multiqc_data/multiqc_picard_dups.json'), 'utf8'));
  t.like(samples, { liver: { READ_PAIR_DUPLICATES: metrics.libraries[0].pairDuplicates } });
});
