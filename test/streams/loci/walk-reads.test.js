import test from 'ava';
import fc from 'fast-check';
import { openSample } from '../../../dist/streams/loci/open-sample.js';
import { walkReads } from '../../../dist/streams/loci/walk-reads.js';
import { rebatch, SEEDED, smallSam } from '../../support/loci.js';

const REFERENCE = { fetch: async (_, start, end) => Buffer.alloc(end - start, 'A') };
const gap = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.constantFrom('N', 'N', 'D'), fc.integer({ min: 1, max: 9 }));
const splicedReads = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 150 }), fc.array(gap, { maxLength: 4 })), { minLength: 1, maxLength: 20 })
  .map((reads) =>
    reads
      .sort(([one], [other]) => one - other)
      .map(([position, gaps]) => [position, `3M${gaps.map(([size, kind, run]) => `${size}${kind}${run}M`).join('')}`]),
  );

/** For each locus, the reads with a base or a deletion there, and the place of that in the read. */
function expand(reads) {
  const loci = [];
  for (const [index, [first, cigar]] of reads.entries()) {
    let [position, place] = [first - 1, 0];
    for (const [, size, operator] of cigar.matchAll(/(\d+)(\D)/g)) {
      for (let left = Number(size); left > 0; left--, position++) {
        loci[position] ??= [];
        if (operator !== 'N') loci[position].push(`r${index}@${operator === 'M' ? place++ : place}`);
      }
    }
  }
  return loci;
}

test('without skips, a read leaves at an intron and comes back in its place, however the reads arrive', async (t) => {
  const check = async (reads, batchSize, minDifferences) => {
    const expected = expand(reads);
    const sample = await openSample(rebatch(smallSam(reads), batchSize), {}, undefined);
    let count = 0;
    for await (const loci of walkReads([sample], REFERENCE, { minDifferences, withSkips: false })) {
      for (const { position, samples } of loci) {
        const actual = samples[0].map((cursor) => `${cursor.read.name}@${cursor.moveTo(position)}`);
        t.deepEqual(actual, expected[position]);
        count++;
      }
    }
    t.true(minDifferences === 0 ? count === Object.keys(expected).length : count > 0);
  };
  await fc.assert(fc.asyncProperty(splicedReads, fc.integer({ min: 1, max: 8 }), fc.nat(1), check), SEEDED);
});
