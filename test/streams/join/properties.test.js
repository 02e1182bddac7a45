import test from 'ava';
import fc from 'fast-check';
import { antiJoin, countJoin, Feature, FeatureHeader, groupJoin, IntervalIndex, join, semiJoin } from 'lociflow';
import { joinTable } from '../../../dist/streams/join/join-table.js';
import { writeText } from '../../support/features.js';
import { allRecords } from '../../support/memory.js';

const header = new FeatureHeader();
const CONTIGS = ['a', 'b', 'c', 'd'];

const interval = fc.record({
  contig: fc.constantFrom(...CONTIGS),
  start: fc.nat(40),
  length: fc.oneof(fc.nat(2), fc.nat(12), fc.constant(1000)),
  strand: fc.constantFrom('+', '-', '.'),
});
const side = fc.record({
  intervals: fc.array(interval, { maxLength: 30, size: 'max' }),
  contigs: fc.shuffledSubarray(CONTIGS, { minLength: 2 }),
  isSorted: fc.constantFrom(true, true, false),
  batchSize: fc.integer({ min: 1, max: 12 }),
});
const settings = fc.record({ flank: fc.constantFrom(0, 0, 1, 5), sameStrand: fc.constantFrom(false, false, true) });

function build({ intervals, contigs, isSorted, batchSize }, prefix) {
  const kept = intervals.filter(({ contig }) => contigs.includes(contig));
  if (isSorted)
    kept.sort((one, other) => contigs.indexOf(one.contig) - contigs.indexOf(other.contig) || one.start - other.start);
  const features = kept.map(({ length, ...fields }, index) =>
    Feature.create(header, {
      ...fields,
      contig: `chr${fields.contig}`,
      end: fields.start + length,
      name: prefix + index,
    }),
  );
  async function* source() {
    yield { header, records: [] };
    for (let at = 0; at < features.length; at += batchSize)
      yield { header, records: features.slice(at, at + batchSize) };
  }
  return { features, source, isSorted };
}

/** The plain quadratic version. */
function matchesOf(left, rights, { flank, sameStrand }) {
  const widen = ({ start, end }) => (start === end ? [start - 1, end + 1] : [start, end]);
  const [start, end] = widen(left);
  const isMatch = (right) =>
    right.contig === left.contig &&
    widen(right)[0] < end + flank &&
    widen(right)[1] > start - flank &&
    (!sameStrand || (left.strand !== undefined && left.strand === right.strand));
  return rights.filter(isMatch).sort((one, other) => one.start - other.start);
}

function plainPairs(lefts, rights, type, options) {
  const pairs = lefts.flatMap((left) => {
    const matches = matchesOf(left, rights, options);
    return (matches.length === 0 && /left|full/.test(type) ? [undefined] : matches).map((right) => [left, right]);
  });
  const alone = /right|full/.test(type) ? rights.filter((right) => !pairs.some((pair) => pair[1] === right)) : [];
  return [...pairs, ...alone.map((right) => [undefined, right])];
}

async function gather(batches) {
  const all = [];
  for await (const batch of batches) all.push(...batch);
  return all;
}

/** Runs `check` for each strategy that fits random inputs. It gives how many results it compared. */
async function forEachStrategy(t, check) {
  let compared = 0;
  const property = fc.asyncProperty(side, side, settings, async (one, other, given) => {
    const [left, right] = [build(one, 'L'), build(other, 'R')];
    for (const strategy of ['auto', 'broadcast', ...(left.isSorted && right.isSorted ? ['merge'] : [])]) {
      compared += await check(left, right, { ...given, strategy, onWarning() {} });
    }
  });
  await fc.assert(property, { seed: 11, numRuns: 60 });
  t.true(compared > 300);
}

const names = (records) => records.map((record) => record?.name ?? '.').join(' ');

for (const type of ['inner', 'left', 'right', 'full']) {
  test(`${type} joins equal the quadratic version, as records and as text`, (t) =>
    forEachStrategy(t, async (left, right, options) => {
      const expected = plainPairs(left.features, right.features, type, options).map(names);
      t.deepEqual((await gather(join(left.source(), right.source(), { ...options, type }))).map(names), expected);
      const text = await writeText(joinTable(left.source(), right.source(), { ...options, type }));
      const lines = text.split('\n').slice(0, -1);
      t.deepEqual(
        lines.map((line) => `${/L\d+/.exec(line) ?? '.'} ${/R\d+/.exec(line) ?? '.'}`),
        expected,
      );
      return expected.length;
    }));
}

test('semi, anti, count and grouped joins equal the quadratic version', (t) =>
  forEachStrategy(t, async (left, right, options) => {
    const groups = left.features.map((feature) => matchesOf(feature, right.features, options));
    const where = (isMatched) => names(left.features.filter((_, index) => groups[index].length > 0 === isMatched));
    t.is(names(await allRecords(semiJoin(right.source(), options)(left.source()))), where(true));
    t.is(names(await allRecords(antiJoin(right.source(), options)(left.source()))), where(false));
    const counts = await gather(countJoin(left.source(), right.source(), options));
    t.deepEqual(
      counts.map(([, count]) => count),
      groups.map(({ length }) => length),
    );
    const grouped = await gather(groupJoin(left.source(), right.source(), { ...options, type: 'left' }));
    t.deepEqual(
      grouped.map(([, matches]) => names(matches)),
      groups.map(names),
    );
    return groups.flat().length;
  }));

test('one index serves many joins and look-ups', (t) =>
  forEachStrategy(t, async (left, right, options) => {
    if (options.strategy !== 'auto') return 0;
    const index = await IntervalIndex.build(right.source());
    for (const type of ['full', 'inner', 'right']) {
      const pairs = await gather(join(left.source(), index, { ...options, type }));
      t.deepEqual(pairs.map(names), plainPairs(left.features, right.features, type, options).map(names));
    }
    const found = left.features.map((feature) => names(index.overlapping(feature)));
    t.deepEqual(
      found,
      left.features.map((feature) => names(matchesOf(feature, right.features, { flank: 0 }))),
    );
    return found.length;
  }));
