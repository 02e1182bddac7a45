import test from 'ava';
import fc from 'fast-check';
import { SlidingWindow } from 'lociflow';
import { allLoci, isNear, SEEDED, sortedIntervals } from '../../support/loci.js';

const names = (records) => records.map(({ name }) => name).sort();

test('next visits exactly the loci that have records, and says which are new', (t) => {
  let visited = 0;
  fc.assert(
    fc.property(sortedIntervals, fc.nat(4), (intervals, halfWindow) => {
      const window = new SlidingWindow(intervals, { halfWindow });
      const kept = [];
      while (window.next()) kept.push({ ...window });
      let before = [];
      const expected = allLoci().flatMap((locus) => {
        const records = names(intervals.filter((interval) => isNear(interval, locus, halfWindow)));
        const added = records.filter((name) => !before.includes(name));
        before = records;
        return records.length === 0 ? [] : [[locus.contig, locus.position, records, added]];
      });
      const actual = kept.map(({ contig, position, records, added }) => [
        contig,
        position,
        names(records),
        names(added),
      ]);
      visited += actual.length;
      return JSON.stringify(actual) === JSON.stringify(expected);
    }),
    SEEDED,
  );
  t.true(visited > 10_000);
});

test('moveTo jumps forward, past records that it never shows', (t) => {
  const property = fc.property(sortedIntervals, fc.nat(4), fc.array(fc.nat(15)), (intervals, halfWindow, steps) => {
    const window = new SlidingWindow(intervals, { halfWindow });
    for (const contig of new Set(intervals.map((interval) => interval.contig))) {
      let [position, before] = [0, []];
      for (const step of steps) {
        position += step;
        window.moveTo(position, contig);
        const expected = names(intervals.filter((interval) => isNear(interval, { contig, position }, halfWindow)));
        t.deepEqual(names(window.records), expected);
        t.deepEqual(
          names(window.added),
          expected.filter((name) => !before.includes(name)),
        );
        before = expected;
      }
    }
  });
  fc.assert(property, SEEDED);
});

test('it refuses unsorted records, a move back, and a contig that is not ahead', (t) => {
  const at = (contig, start) => ({ contig, start, end: start + 5 });
  t.throws(() => new SlidingWindow([at('a', 9), at('a', 3)]), { code: 'UNSORTED', message: /a:4 comes after a:10/ });
  t.throws(() => new SlidingWindow([at('a', 1), at('b', 1), at('a', 3)]), { code: 'UNSORTED' });
  t.throws(() => new SlidingWindow([], { halfWindow: -1 }), { code: 'USAGE' });
  const window = new SlidingWindow([at('a', 1), at('b', 1)]);
  window.moveTo(3);
  t.throws(() => window.moveTo(2), { code: 'USAGE' });
  t.throws(() => window.moveTo(0, 'z'), { code: 'USAGE' });
});
