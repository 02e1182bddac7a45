import { readdirSync } from 'node:fs';
import test from 'ava';
import { antiJoin, ContigError, LimitError, read, semiJoin, UnsortedError, UsageError } from 'lociflow';
import { joinTable } from '../../../dist/streams/join/join-table.js';
import { GTF, readText, table, writeText } from '../../support/features.js';
import { scratch } from '../../support/scratch.js';

const STRATEGIES = ['auto', 'merge', 'broadcast'];

function joinText(left, right, options = {}) {
  const sides = [readText(left, { name: 'A' }), readText(right, { name: 'B' })];
  return writeText(joinTable(...sides, { onWarning() {}, ...options }));
}

function sam(contigs, ...placed) {
  const reads = placed.map((contig) => `r | 0 | ${contig} | 5 | 60 | 4M | * | 0 | 0 | ACGT | *`);
  return table(...contigs.map((contig) => `@SQ | SN:${contig}`), ...reads);
}

test('contigs in two orders, or on one side only, miss no overlap', async (t) => {
  const bed = table('chr1 | 0 | 9', 'chr10 | 0 | 9', 'chr11 | 0 | 9', 'chr2 | 0 | 9');
  const reads = sam(
    ['chr1', 'chr2', 'chr3', 'chr10'].map((name) => `${name} | LN:99`),
    'chr1',
    'chr2',
    'chr2',
    'chr3',
    'chr10',
  );
  const expected = table('chr1 | 0 | 9 | 1', 'chr10 | 0 | 9 | 1', 'chr11 | 0 | 9 | 0', 'chr2 | 0 | 9 | 2');
  for (const strategy of STRATEGIES) {
    t.is(await joinText(bed, reads, { rows: 'counts', strategy }), expected);
    t.deepEqual((await joinText(reads, bed, { strategy })).match(/^\w+/gm), ['chr1', 'chr2', 'chr2', 'chr10']);
  }
});

test('names in two styles are refused, and aliases join them', async (t) => {
  const [ensembl, ucsc] = [table('1 | 0 | 9', 'MT | 0 | 9'), table('chr1 | 5 | 6', 'chrM | 5 | 6')];
  const message = /A has "1" and B has "chr1".*--aliases auto/;
  for (const strategy of STRATEGIES) {
    await t.throwsAsync(joinText(ensembl, ucsc, { strategy }), { instanceOf: ContigError, message });
    await t.throwsAsync(writeText(antiJoin(readText(ucsc), { strategy })(readText(ensembl))), {
      instanceOf: ContigError,
    });
    t.is(
      await joinText(ensembl, ucsc, { strategy, aliases: 'auto' }),
      table('1 | 0 | 9 | chr1 | 5 | 6', 'MT | 0 | 9 | chrM | 5 | 6'),
    );
    t.is(await joinText(ensembl, ucsc, { strategy, aliases: [['chrM', 'MT']] }), table('MT | 0 | 9 | chrM | 5 | 6'));
    t.regex(await joinText(ensembl, sam(['chr1 | LN:99 | AN:1'], 'chr1'), { strategy }), /^1\t0\t9\tchr1\t4\t8/);
  }
});

test('two names for one contig in one file miss no overlap', async (t) => {
  const mixed = table('chr1 | 5 | 6', 'chr2 | 5 | 6', '1 | 2 | 3');
  t.is(await joinText('1\t0\t9\n', mixed, { aliases: 'auto', rows: 'counts' }), '1\t0\t9\t2\n');
  await t.throwsAsync(joinText('1\t0\t9\n', mixed, { aliases: 'auto', strategy: 'merge' }), {
    instanceOf: UnsortedError,
  });
});

test('what could make a result short is warned of', async (t) => {
  const cases = [
    ['chr1\t0\t9\nMT\t0\t9\n', 'chr1\t0\t9\nchrM\t0\t9\n', {}, /"MT".*"chrM"/],
    ['chr1\t0\t9\n', 'chr2\t0\t9\n', {}, /no contig name in common/],
    ['chr1\t0\t9\n', GTF, { sameStrand: true }, /A: no record has a strand/],
    ['chr1\t0\t9\tx\nchr1\t0\t9\t\n', 'chr1\t0\t9\n', {}, /A: not all lines have 4 columns/],
  ];
  for (const [left, right, options, message] of cases) {
    const warnings = [];
    await joinText(left, right, { ...options, onWarning: (text) => warnings.push(text) });
    t.regex(warnings.join(), message);
  }
});

test('one name with two lengths is another assembly', async (t) => {
  const joining = joinText(sam(['chr1 | LN:99'], 'chr1'), sam(['chr1 | LN:100'], 'chr1'));
  await t.throwsAsync(joining, { instanceOf: ContigError, message: /99 .* 100 / });
});

test('a merge refuses unsorted records, even after the other side has ended', async (t) => {
  const unsorted = table('chr1 | 0 | 9', 'chr2 | 50 | 60', 'chr2 | 20 | 30');
  const message = /not sorted: chr2:21 comes after chr2:51.*lociflow sort/;
  t.is((await t.throwsAsync(joinText('chr1\t1\t2\n', unsorted, { strategy: 'merge' }), { message })).file, 'B');
  t.is((await t.throwsAsync(joinText(unsorted, 'chr1\t1\t2\n', { strategy: 'merge' }), { message })).file, 'A');
});

test('requests that make no sense are refused', async (t) => {
  await t.throwsAsync(joinText('>a\nAC\n', GTF), { instanceOf: UsageError, message: /positions/ });
  for (const options of [{ type: 'outer' }, { flank: -1 }, { strategy: 'hash' }]) {
    await t.throwsAsync(async () => joinText(GTF, GTF, options), { instanceOf: UsageError });
  }
  await t.throwsAsync(joinText('chr1\t0\t5000000000\n', GTF), { instanceOf: LimitError });
});

test('groups list the columns of all matches', async (t) => {
  const [left, right] = [table('c | 0 | 9', 'c | 20 | 30'), table('c | 1 | 2 | x', 'c | 3 | 4 | y', 'c | 50 | 51 | z')];
  t.is(
    await joinText(left, right, { rows: 'groups', type: 'full' }),
    table(
      'c | 0 | 9 | 2 | c,c | 1,3 | 2,4 | x,y',
      'c | 20 | 30 | 0 | . | -1 | -1 | .',
      '. | -1 | -1 | 1 | c | 50 | 51 | z',
    ),
  );
});

// Were either quadratic, these would take billions of steps.
test.serial('contig-long intervals and many contigs cost no more than others', async (t) => {
  const lines = (make) => Array.from({ length: 100_000 }, (_, index) => make(index)).join('');
  const path = scratch(t, {
    'long.bed': `c\t0\t99999999\n${lines((index) => `c\t${10 * index}\t${10 * index + 5}\n`)}`,
    'up.bed': lines((index) => `s${index}\t0\t5\n`),
    'down.bed': lines((index) => `s${99_999 - index}\t0\t5\n`),
  });
  const count = async (left, right, strategy) =>
    (await writeText(joinTable(read(path(left)), read(path(right)), { strategy }))).split('\n').length - 1;
  for (const strategy of ['merge', 'broadcast']) t.is(await count('long.bed', 'long.bed', strategy), 300_001);
  t.is(await count('up.bed', 'down.bed', 'merge'), 100_000);
});

test.serial('a large right side passes through a temporary file, which is removed', async (t) => {
  const right = Array.from(
    { length: 3000 },
    (_, index) => `c${index >> 10}\t${index}\t${index + 1}\t${'x'.repeat(7001)}${index}\n`,
  );
  const path = scratch(t, { 'data/right.bed': right.join('') });
  const before = process.env.TMPDIR;
  t.teardown(() => (before === undefined ? delete process.env.TMPDIR : Object.assign(process.env, { TMPDIR: before })));
  process.env.TMPDIR = path();
  const lines = [];
  for await (const { records } of joinTable(readText('c2\t2999\t3000\nc0\t0\t1\n'), read(path('data/right.bed')))) {
    t.is(readdirSync(path()).length, 2);
    lines.push(...records.map((record) => `${record.columns.slice(3).join('\t')}\n`));
  }
  t.true(lines.join('') === right[2999] + right[0]);
  t.deepEqual(readdirSync(path()), ['data']);
});

test("a semi join keeps the left side's header and format", async (t) => {
  t.is(await writeText(semiJoin(readText('chr2\t0\t11\n'))(readText(GTF))), GTF.replace(/^chr1.*\n/gm, ''));
});
