import test from 'ava';
import fc from 'fast-check';
import { coverage, cutLoci, perBaseCoverage } from 'lociflow';
import { formatFixed } from '../../../../dist/model/numbers.js';
import { generateReference, generateSam } from '../../../support/generate.js';
import {
  allLoci,
  collect,
  featureSource,
  isNear,
  rebatch,
  SEEDED,
  someRegions,
  sortedIntervals,
  textOf,
} from '../../../support/loci.js';
import { readText } from '../../../support/memory.js';
import { sameText } from '../../../support/run.js';

const cases = fc.record({
  intervals: sortedIntervals,
  halfWindow: fc.oneof(fc.constant(0), fc.nat(5)),
  regions: someRegions,
  size: fc.integer({ min: 1, max: 30 }),
});

/** Each locus with its depth and starts, up to the last that is covered or asked for. */
function countPlainly({ intervals, halfWindow, regions }) {
  const loci = allLoci(regions).map((locus) => ({
    ...locus,
    depth: intervals.filter((interval) => isNear(interval, locus, halfWindow)).length,
    starts: intervals.filter(({ contig, start }) => contig === locus.contig && start === locus.position).length,
  }));
  const last = new Map(loci.filter(({ depth }) => depth > 0).map(({ contig, position }) => [contig, position]));
  return regions === undefined ? loci.filter(({ contig, position }) => position <= last.get(contig)) : loci;
}

/** Neighbours with one key, as groups. */
function group(loci, keyOf) {
  const groups = [];
  for (const locus of loci) {
    const last = groups.at(-1)?.at(-1);
    if (last?.contig === locus.contig && last.position + 1 === locus.position && keyOf(last) === keyOf(locus))
      groups.at(-1).push(locus);
    else groups.push([locus]);
  }
  return groups;
}

const sum = (loci, field) => loci.reduce((total, locus) => total + locus[field], 0);
const row = (loci, ...values) => [loci[0].contig, loci[0].position, loci.at(-1).position + 1, ...values].join('\t');

function holds(title, extra, check) {
  test(title, async (t) => {
    let compared = 0;
    const property = fc.asyncProperty(cases, extra, async ({ intervals, size, ...options }, value) => {
      // Contigs without records come last, so each contig's lines are compared in their order.
      const run = async (stage, more) =>
        (await textOf(stage({ ...options, ...more })(featureSource(intervals, size))))
          .split('\n')
          .slice(0, -1)
          .sort((first, second) => first.charCodeAt(0) - second.charCodeAt(0));
      const [actual, expected] = await check(run, countPlainly({ intervals, ...options }), value);
      compared += expected.length;
      if (actual.join() !== expected.join()) throw new Error(`${actual.join('\n')}\nis not\n${expected.join('\n')}`);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 80 });
    t.true(compared > 100);
  });
}

holds('the bedGraph is the longest runs of one depth', fc.boolean(), async (run, loci, starts) => {
  const values = (locus) => (starts ? `${locus.depth}\t${locus.starts}` : locus.depth);
  const runs = group(
    loci.filter(({ depth }) => depth > 0),
    values,
  );
  return [await run(coverage, { starts }), runs.map((each) => row(each, values(each[0])))];
});

holds('per base, with and without empty loci', fc.constantFrom('none', 'all-contigs'), async (run, loci, empty) => [
  await run(perBaseCoverage, { empty }),
  loci
    .filter(({ depth }) => depth > 0 || empty !== 'none')
    .map(({ contig, position, depth }) => `${contig}\t${position + 1}\t${depth}`),
]);

holds('means by window', fc.integer({ min: 1, max: 40 }), async (run, loci, by) => [
  await run(coverage, { by, starts: true }),
  group(loci, ({ position }) => Math.floor(position / by)).map((each) =>
    row(each, formatFixed(sum(each, 'depth') / each.length, 2), sum(each, 'starts')),
  ),
]);

holds('runs by cutoff, and their totals', fc.integer({ min: 1, max: 4 }), async (run, loci, cutoff) => {
  const side = ({ depth }) => (depth >= cutoff ? 'above' : 'below');
  const runs = group(loci, side);
  const total = (name) => ({
    runs: runs.filter(([first]) => side(first) === name).length,
    bases: loci.filter((locus) => side(locus) === name).length,
  });
  let totals;
  const lines = await run(coverage, { cutoff, onTotals: (given) => (totals = given) });
  return [
    [...lines, JSON.stringify(totals)],
    [...runs.map((each) => row(each, side(each[0]))), JSON.stringify({ above: total('above'), below: total('below') })],
  ];
});

test('means by target, for targets in any order', async (t) => {
  const property = fc.asyncProperty(cases, sortedIntervals, async ({ intervals, halfWindow, size }, sorted) => {
    fc.pre(sorted.some(({ contig }) => intervals.some((other) => other.contig === contig)));
    const by = sorted.toReversed();
    const loci = countPlainly({ intervals, halfWindow });
    const expected = by.map((target) => {
      const mean =
        sum(
          loci.filter((locus) => isNear(target, locus)),
          'depth',
        ) / allLoci([target]).length;
      return `${[target.contig, target.start, target.end, target.name, formatFixed(mean, 2)].join('\t')}\n`;
    });
    t.is(await textOf(coverage({ by, halfWindow })(featureSource(intervals, size))), expected.join(''));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 60 });
});

test('cutLoci covers every covered locus once, in sets that are within the limit and full', async (t) => {
  const property = fc.asyncProperty(
    cases,
    fc.integer({ min: 1, max: 8 }),
    async ({ intervals, halfWindow, size }, maxRecords) => {
      const sets = await collect(cutLoci({ maxRecords, halfWindow })(featureSource(intervals, size)));
      const covered = countPlainly({ intervals, halfWindow }).filter(({ depth }) => depth > 0);
      const lociOf = sets.map(({ regions }) =>
        covered.filter((locus) => regions.some((region) => isNear(region, locus))),
      );
      const count = (loci) =>
        intervals.filter((interval) => loci.some((locus) => isNear(interval, locus, halfWindow))).length;
      t.true(
        lociOf.flat().length === covered.length && lociOf.flat().every((locus, index) => locus === covered[index]),
      );
      sets.forEach(({ recordCount, isTooDeep }, index) => {
        t.is(recordCount, count(lociOf[index]));
        t.true(isTooDeep ? lociOf[index].every(({ depth }) => depth > maxRecords) : recordCount <= maxRecords);
        if (!isTooDeep && index + 1 < sets.length) t.true(count([...lociOf[index], lociOf[index + 1][0]]) > maxRecords);
      });
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 80 });
});

test('a read counts once near any of its good, aligned bases', async (t) => {
  const reference = generateReference(5, { chr1: 1500, chr2: 1100 });
  const sam = generateSam({ reference, pairs: 150 });
  const reads = (await collect(readText(sam))).flatMap(({ records }) => records).filter((read) => !read.hasFlag(0x704));
  for (const [halfWindow, minBaseQuality] of [
    [0, 0],
    [0, 30],
    [2, 38],
    [300, 0],
  ]) {
    const depths = Object.fromEntries(
      Object.entries(reference).map(([name, { length }]) => [name, new Int32Array(length)]),
    );
    for (const { contig, start, cigar, qualities } of reads) {
      const isNearRead = new Uint8Array(depths[contig].length);
      let [position, offset] = [start, 0];
      for (const operator of cigar.flatMap(({ operator, length }) => [...operator.repeat(length)])) {
        if ('M=X'.includes(operator) && qualities[offset] >= minBaseQuality)
          isNearRead.fill(1, Math.max(0, position - halfWindow), position + halfWindow + 1);
        position += Number('M=XDN'.includes(operator));
        offset += Number('M=XIS'.includes(operator));
      }
      for (const [at, count] of isNearRead.entries()) depths[contig][at] += count;
    }
    const expected = Object.entries(depths).flatMap(([contig, list]) =>
      Array.from(list, (depth, at) => `${contig}\t${at + 1}\t${depth}\n`),
    );
    const stage = perBaseCoverage({ halfWindow, minBaseQuality, empty: 'all-contigs' });
    sameText(t, await textOf(stage(rebatch(sam, 11))), expected.join(''));
  }
});
