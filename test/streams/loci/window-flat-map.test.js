import test from 'ava';
import fc from 'fast-check';
import { Line, LineHeader, windowFlatMap } from 'lociflow';
import {
  allLoci,
  collect,
  featureSource,
  isNear,
  SEEDED,
  smallSam,
  someRegions,
  sortedIntervals,
} from '../../support/loci.js';
import { readText } from '../../support/memory.js';

const names = (records) => records.map(({ name }) => name).sort();
const places = ({ contig, position, samples }) => [
  `${contig}:${position}=${samples.map(({ records }) => records.length)}`,
];
const bed = (...contigs) => featureSource(contigs.map((contig) => ({ contig, start: 0, end: 1 })));

test('it equals a quadratic search, for any samples, regions and batches', async (t) => {
  let visited = 0;
  const samplesOf = fc.array(sortedIntervals, { minLength: 1, maxLength: 3 });
  const size = fc.integer({ min: 1, max: 8 });
  const property = fc.asyncProperty(
    samplesOf,
    fc.nat(4),
    someRegions,
    size,
    async (lists, halfWindow, regions, batchSize) => {
      fc.pre(lists.every((list) => list.some(({ contig }) => lists[0].some((other) => other.contig === contig))));
      const describe = ({ contig, position, samples }) => [
        [contig, position, samples.map(({ records, added }) => [names(records), names(added)])],
      ];
      const sources = lists.map((list) => featureSource(list, batchSize));
      const actual = await collect(windowFlatMap(describe, { halfWindow, regions })(sources));
      let before = lists.map(() => []);
      const expected = allLoci(regions).flatMap((locus) => {
        const now = lists.map((list) => list.filter((interval) => isNear(interval, locus, halfWindow)));
        const samples = now.map((records, index) => ({
          records,
          added: records.filter((one) => !before[index].includes(one)),
        }));
        before = now;
        return now.flat().length === 0 ? [] : describe({ ...locus, samples });
      });
      visited += actual.length;
      return JSON.stringify(actual) === JSON.stringify(expected);
    },
  );
  await fc.assert(property, SEEDED);
  t.true(visited > 10_000);
});

test('empty regions cost nothing, and a header makes it a stage', async (t) => {
  const far = featureSource([0, 2 ** 32].map((start) => ({ contig: 'a', start, end: start + 1 })));
  const header = new LineHeader();
  const batches = await collect(windowFlatMap(({ position }) => [Line.create(`${position}`)], { header })(far));
  t.deepEqual(
    batches.flatMap(({ records }) => records.map(({ text }) => text)),
    ['0', '4294967296'],
  );
  t.deepEqual(await collect(windowFlatMap(() => [], { header })(bed())), [{ header, records: [] }]);
});

test('a dictionary, or contigOrder, says where a contig that one sample lacks belongs', async (t) => {
  const header = ['chr1', 'chr2', 'chr10'].map((name) => `@SQ\tSN:${name}\tLN:9\n`).join('');
  const reads = readText(
    smallSam(
      ['chr1', 'chr2', 'chr10'].map((contig) => [1, '1M', { contig }]),
      header,
    ),
  );
  const expected = ['chr1:0=1,1', 'chr2:0=0,1', 'chr10:0=1,1'];
  t.deepEqual(await collect(windowFlatMap(places)([bed('chr1', 'chr10'), reads])), expected);
  const samples = () => [bed('chr1', 'chr10'), bed('chr1', 'chr2', 'chr10')];
  t.deepEqual(await collect(windowFlatMap(places, { contigOrder: ['chr1', 'chr2', 'chr10'] })(samples())), expected);
  await t.throwsAsync(collect(windowFlatMap(places)(samples())), { code: 'CONTIG_MISMATCH', message: /contigOrder/ });
});

test('other names and other orders are errors, never a short result', async (t) => {
  await t.throwsAsync(collect(windowFlatMap(places)([bed('chr1'), bed('1')])), { message: /--aliases auto/ });
  t.deepEqual(await collect(windowFlatMap(places, { aliases: 'auto' })([bed('chr1'), bed('1')])), ['chr1:0=1,1']);
  await t.throwsAsync(collect(windowFlatMap(places)([bed('a', 'b'), bed('b', 'a')])), { code: 'CONTIG_MISMATCH' });
  t.deepEqual(await collect(windowFlatMap(places, { regions: ['a'] })([bed('a', 'b'), bed('b', 'a')])), ['a:0=1,1']);
  await t.throwsAsync(collect(windowFlatMap(places)(bed('a', 'b', 'a'))), { code: 'UNSORTED' });
});
