import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { count, filterByOverlap, findMate, indexFile, read, readAlignments, records, write } from 'lociflow';
import { generateSam, seeded, withoutHeader } from '../../support/generate.js';
import { AS_TEXT, linesOf, namesIn, randomIntervals, writeIndexed } from '../../support/intervals.js';
import { readText } from '../../support/memory.js';
import { scratch } from '../../support/scratch.js';

const region = fc
  .record({
    contig: fc.constantFrom('chr1', 'chr2', 'chr10'),
    start: fc.oneof(
      fc.nat(2e6),
      fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: -2, max: 2 })).map(([bin, off]) => 16384 * bin + off),
    ),
    size: fc.constantFrom(1, 2, 1000, 16384, 500_000),
  })
  .map(({ contig, start, size }) => ({ contig, start, end: start + size }));

const MATCHES = {
  overlap: ({ start, end }, asked) =>
    start === end ? asked.start <= start && start <= asked.end : start < asked.end && asked.start < end,
  contained: ({ start, end }, asked) => asked.start <= start && end <= asked.end,
  'starts-inside': ({ start }, asked) => asked.start <= start && start < asked.end,
  'starts-at': ({ start }, asked) => start === asked.start,
};

for (const [name, format, csi] of [
  ['x.bam', 'sam'],
  ['x.bam', 'sam', true],
  ['x.sam.gz', 'sam'],
  ['x.bcf', 'vcf'],
  ['x.vcf.gz', 'vcf'],
  ['x.bed.gz', 'bed'],
  ['x.bed.gz', 'bed', true],
  ['x.gff3.gz', 'gff3'],
]) {
  test.serial(`a query of ${name}${csi ? ' by CSI' : ''} equals a filter, with and without the index`, async (t) => {
    const intervals = randomIntervals(seeded(3), { least: format === 'bed' ? 0 : 1 });
    const path = await writeIndexed(scratch(t)(name), AS_TEXT[format](intervals), format);
    const [index] = await indexFile(path, { csi });
    let found = 0;
    const holds = async (all, regionMatch) => {
      const regions = regionMatch === 'contained' ? all.slice(0, 1) : all;
      const matches = (interval) =>
        regions.some((asked) => asked.contig === interval.contig && MATCHES[regionMatch](interval, asked));
      const expected = intervals.filter(matches).map((interval) => interval.name);
      found += expected.length;
      for (const choice of [index, false]) {
        t.is(
          namesIn(await linesOf(read(path, { regions, regionMatch, index: choice, threads: 1 }))).join(),
          expected.join(),
        );
      }
    };
    const match = fc.constantFrom('overlap', 'overlap', ...Object.keys(MATCHES));
    await fc.assert(fc.asyncProperty(fc.array(region, { maxLength: 8 }), match, holds), { seed: 5, numRuns: 10 });
    t.true(found > 200);
  });
}

test('unplaced reads are found alone, beside a region, and where no read is placed', async (t) => {
  const [path, sam] = [scratch(t), generateSam()];
  const lines = withoutHeader(sam).split('\n').slice(0, -1);
  const on = (...contigs) => lines.filter((line) => contigs.includes(line.split('\t')[2]));
  await writeIndexed(path('x.bam'), sam);
  await writeIndexed(path('u.bam'), generateSam({ pairs: 0 }));
  for (const index of [undefined, false]) {
    t.deepEqual(await linesOf(read(path('x.bam'), { regions: ['*'], index })), on('*'));
    t.deepEqual(await linesOf(read(path('x.bam'), { regions: ['*', 'chr10', 'chr10'], index })), on('chr10', '*'));
    t.is(await count()(read(path('u.bam'), { regions: ['*'], index })), 10);
  }
});

test("a read's mate is found on its contig, on another, unmapped and unplaced", async (t) => {
  const path = await writeIndexed(scratch(t)('x.bam'), generateSam({ pairs: 200 }));
  const reads = [];
  for await (const record of records(readAlignments(path))) reads.push(record);
  const kinds = [
    (r) => r.hasFlag(2),
    (r) => r.contig !== r.mateContig,
    (r) => r.flags === 73,
    (r) => r.flags === 77,
    (r) => r.hasFlag(0x900),
  ];
  for (const one of kinds.map((kind) => reads.find(kind))) {
    const mate = await findMate(path, one);
    t.deepEqual([mate.name, mate.flags & 0x9c0], [one.name, ~one.flags & 0xc0]);
  }
  t.is(await findMate(path, reads[0].with({ name: 'alone' })), undefined);
});

test('a query reads only its part of the file, and still refuses a truncated one', async (t) => {
  const path = scratch(t)('x.bam');
  await write(path, { index: true, level: 0 })(readText(AS_TEXT.sam(randomIntervals(seeded(1), { count: 16_000 }))));
  const [whole, regions] = [readFileSync(path), ['chr1:1-100,000']];
  const expected = await count()(read(path, { regions }));
  writeFileSync(path, Buffer.from(whole).fill(0, whole.length >> 1, (whole.length >> 1) + 8));
  t.is(await count()(read(path, { regions })), expected);
  await t.throwsAsync(count()(read(path, { regions, index: false })), { message: /corrupt/ });
  for (const size of [whole.length - 28, whole.length >> 1]) {
    writeFileSync(path, whole.subarray(0, size));
    await t.throwsAsync(count()(read(path, { regions })), { message: new RegExp(`byte ${size}.*truncated`) });
  }
  writeFileSync(path, whole.subarray(0, -28));
  t.is(await count()(read(path, { regions, checking: 'lenient', onWarning: () => {} })), expected);
});

test('records that span blocks are found', async (t) => {
  const long = (name, at) => `${name}\t0\tchr1\t${at}\t60\t200000M\t*\t0\t0\t${'ACGT'.repeat(50_000)}\t*\n`;
  const path = await writeIndexed(
    scratch(t)('x.bam'),
    `@SQ\tSN:chr1\tLN:2000000\n${long('a', 1)}${long('b', 500_001)}${long('c', 900_001)}`,
  );
  const names = async (text) => (await linesOf(read(path, { regions: [text] }))).map((line) => line[0]).join('');
  t.deepEqual(
    [await names('chr1:600000-600000'), await names('chr1:700000'), await names('chr1:700001-900000')],
    ['b', 'bc', ''],
  );
});

test('100,000 contigs are indexed and queried', async (t) => {
  const intervals = Array.from({ length: 100_000 }, (_, number) => ({
    contig: `s${number}`,
    start: 5,
    end: 9,
    name: 'r',
  }));
  const path = await writeIndexed(scratch(t)('x.bam'), AS_TEXT.sam(intervals, 100));
  t.is(await count()(read(path, { regions: intervals.filter((_, number) => number % 4 === 3) })), 25_000);
});

test('a contig over 512 Mb gets CSI, declared or not', async (t) => {
  const path = scratch(t);
  const intervals = [5, 2 ** 29 - 1, 2e9].map((start) => ({ contig: 'big', start, end: start + 10, name: 'r' }));
  for (const [name, format] of [
    ['x.bam', 'sam'],
    ['x.vcf.gz', 'vcf'],
    ['x.bed.gz', 'bed'],
  ]) {
    await writeIndexed(path(name), AS_TEXT[format](intervals, 2.1e9), format);
    t.is(await count()(read(path(name), { regions: ['big:536,870,913'], index: path(`${name}.csi`) })), 2);
    rmSync(path(`${name}.csi`));
  }
});

test('the overlap filter keeps what overlaps, or the rest, in any order', async (t) => {
  const bed = 'chr2\t0\t5\nchr1\t9\t12\nchr1\t0\t9\n';
  const keep = (regions, options) => linesOf(filterByOverlap(regions, options)(readText(bed, { format: 'bed' })));
  t.deepEqual(await keep(['chr1:10-20', 'chr2']), ['chr2\t0\t5', 'chr1\t9\t12']);
  t.deepEqual(await keep(['1:10-20'], { invert: true, aliases: 'auto' }), ['chr2\t0\t5', 'chr1\t0\t9']);
  await t.throwsAsync(keep(['1:10-20']), { code: 'CONTIG_MISMATCH' });
});
