import { createReadStream } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { generateSam, seeded, withoutHeader } from '../support/generate.js';
import { pipe, planOf, samOf, save, stream, vcfOf } from '../support/pipe.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const LENGTHS = { chr2: 1000, empty: 300, chr1: 650, tiny: 40 };
const NAMES = Object.keys(LENGTHS);
// Cores are multiples of 50 long, so many reads start, end or sit on a cut.
const nearCut = fc.tuple(fc.nat(20), fc.constantFrom(-1, 0, 0, 1, 17)).map(([cut, by]) => Math.max(0, 50 * cut + by));
const aRead = fc.tuple(
  fc.constantFrom('chr2', 'chr1', 'chr1', 'tiny'),
  nearCut,
  fc.constantFrom('1M', '49M', '50M', '51M', '700M', '10M400N10M', '5S', '*'),
);
const cutting = fc.oneof(
  { weight: 4, arbitrary: fc.record({ chunkSize: fc.constantFrom(100, 150, 250, 400, 5000) }) },
  fc.constantFrom({}, { chunkSize: 'contig' }, { chunks: 3 }, { chunks: 8 }),
);
const scenario = fc.record({
  reads: fc.array(aRead, { minLength: 1, maxLength: 40, size: 'max' }),
  unplaced: fc.nat(3),
  cutting,
  flank: fc.constantFrom(0, 1, 50, 120, 1000),
  jobs: fc.integer({ min: 1, max: 4 }),
  keep: fc.constantFrom('start', 'start', 'all'),
  runEmpty: fc.boolean(),
  form: fc.constantFrom('indexed', 'unindexed', 'sam', 'stream'),
});

function sortedSam({ reads, unplaced }) {
  const sorted = reads.toSorted((one, other) => NAMES.indexOf(one[0]) - NAMES.indexOf(other[0]) || one[1] - other[1]);
  return samOf(LENGTHS, [...sorted, ...Array(unplaced).fill([])]);
}

test.serial('cat returns every record once and in order, however it is cut', async (t) => {
  const property = fc.asyncProperty(scenario, async (given) => {
    const { form, cutting, flank, jobs, keep, runEmpty } = given;
    const sam = sortedSam(given);
    const path = await save(sam, scratch(t)(form === 'sam' ? 'in.sam' : 'in.bam'), { index: form === 'indexed' });
    const input = form === 'stream' && cutting.chunks === undefined ? createReadStream(path) : path;
    const { records, warnings } = await pipe(input, { command: ['cat'], ...cutting, flank, jobs, keep, runEmpty });
    t.deepEqual([records, warnings], [withoutHeader(sam), []]);
    return records === withoutHeader(sam) && warnings.length === 0;
  });
  await fc.assert(property, { seed: 2, numRuns: Number(process.env.LOCIFLOW_TEST_RUNS ?? 20) });
});

test.serial('with targets, cat returns each record that overlaps one, once', async (t) => {
  const target = fc
    .tuple(fc.constantFrom('chr2', 'chr2', 'chr1', 'empty'), nearCut, fc.constantFrom(1, 50, 130))
    // None reaches its contig's end, where it would take the records in its flank too.
    .map(([contig, start, size]) => ({ contig, start: start % (LENGTHS[contig] - 150), size }))
    .map(({ contig, start, size }) => ({ contig, start, end: start + size }));
  const property = fc.asyncProperty(
    scenario,
    fc.array(target, { minLength: 1, maxLength: 8, size: 'max' }),
    async (given, regions) => {
      const { form, cutting, flank, keep, runEmpty } = given;
      const path = await save(sortedSam(given), scratch(t)('in.bam'), { index: form === 'indexed' });
      const isWanted = (line) => {
        const [, , contig, position, , cigar] = line.split('\t');
        const length =
          [...(cigar ?? '').matchAll(/(\d+)[MN]/g)].reduce((sum, [, digits]) => sum + Number(digits), 0) || 1;
        return regions.some((on) => on.contig === contig && position - 1 < on.end && position - 1 + length > on.start);
      };
      const expected = withoutHeader(sortedSam(given))
        .split(/(?<=\n)/)
        .filter(isWanted)
        .join('');
      const { records } = await pipe(path, { command: ['cat'], ...cutting, flank, keep, runEmpty, read: { regions } });
      t.is(records, expected);
      return records === expected;
    },
  );
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.LOCIFLOW_TEST_RUNS ?? 30) });
});

test.serial('small targets far apart on one contig all keep their records', async (t) => {
  const starts = [200, 5100, 9100];
  // Each begins before its target's flank, when the core before has been left and the next has not begun.
  const sam = samOf(
    { c: 10_000 },
    starts.map((start) => ['c', start - 150, '200M']),
  );
  const read = { regions: starts.map((start) => ({ contig: 'c', start, end: start + 10 })) };
  for (const keep of ['start', 'all']) {
    const { records, warnings } = await pipe(stream(sam), {
      command: ['cat'],
      chunkSize: 1000,
      flank: 100,
      keep,
      read,
    });
    t.deepEqual([records, warnings], [withoutHeader(sam), []]);
  }
});

test.serial('each chunk gets just the records that overlap its core or flanks', async (t) => {
  const sam = generateSam({ pairs: 300, unplaced: 0 });
  const shell = String.raw`echo {region} $(grep -v ^@ | cut -f1,4 | tr '\t' :) >&2`;
  const { report } = await pipe(stream(sam), { shell, chunkSize: 3000, flank: 150 });
  const reads = withoutHeader(sam)
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  t.is(report.chunks.length, 13);
  for (const { tries, regions } of report.chunks) {
    const [{ contig, start, end }] = regions;
    const overlapping = reads.filter(([, , name, position, , cigar]) => {
      const length = [...cigar.matchAll(/(\d+)[MDN=X]/g)].reduce((sum, [, digits]) => sum + Number(digits), 0) || 1;
      return name === contig && position - 1 < end + 150 && position - 1 + length > start - 150;
    });
    const [, ...fed] = tries[0].stderr.trim().split(' ');
    t.deepEqual(
      fed,
      overlapping.map((fields) => `${fields[0]}:${fields[3]}`),
    );
  }
});

test.serial('position 0 and records past the end of a contig have an owner', async (t) => {
  const vcf = vcfOf([0, 1, 3000, 3001, 9000, 9001, 50_000]);
  for (const options of [{ chunkSize: 3000 }, {}, { chunkSize: 3000, read: { regions: ['c'] } }]) {
    sameText(t, (await pipe(stream(vcf), { command: ['cat'], ...options })).records, withoutHeader(vcf));
  }
});

test.serial('an input without records gives its header', async (t) => {
  const sam = samOf({ c: 100 }, []);
  t.is((await pipe(stream(sam), { command: ['cat'] })).text, sam);
});

test.serial('an index changes neither the plan nor the result, and a narrow pile-up is cut', async (t) => {
  const random = seeded(5);
  const starts = Array.from({ length: 24_000 }, (_, at) =>
    at % 2 ? random.integer(0, 899_000) : random.integer(400_000, 403_000),
  );
  const reads = starts
    .sort((one, other) => one - other)
    .map((start) => ['c', start, random.chance(0.001) ? '50M30000N50M' : '100M']);
  const sam = samOf({ c: 1_000_000 }, [...reads, []]).replaceAll('\t*\t*\n', `\t*\t*\tXX:Z:${'x'.repeat(900)}\n`);
  const path = await save(sam, scratch(t)('in.bam'), { index: true, level: 1 });
  const options = { chunks: 6, flank: 100 };
  const plan = await planOf(path, { ...options, jobs: 1 });
  t.deepEqual(await planOf(path, { ...options, jobs: 3, read: { index: false } }), plan);
  const sizes = plan.slice(0, -1).map(({ bytes }) => bytes);
  t.is(sizes.length, 6);
  t.true(Math.max(...sizes) < 1.05 * Math.min(...sizes));
  const fed = async (read) => (await pipe(path, { shell: 'cksum >&2', feed: 'sam', ...options, read })).report.chunks;
  const essence = (chunks) => chunks.map(({ inputRecords, tries }) => [inputRecords, tries[0].stderr]);
  t.deepEqual(essence(await fed({})), essence(await fed({ index: false })));
  const { records, report } = await pipe(path, { command: ['cat'], ...options });
  sameText(t, records, withoutHeader(sam));
  t.is(
    report.chunks.reduce((sum, { inputRecords }) => sum + inputRecords, 0),
    24_001,
  );
});

test.serial('100,000 small contigs share a few processes', async (t) => {
  const names = Array.from({ length: 100_000 }, (_, number) => `s${number}`);
  const sam = samOf(
    Object.fromEntries(names.map((name) => [name, 200])),
    names.map((name) => [name, 5, '50M']),
  );
  const { records, report } = await pipe(stream(sam), { command: ['cat'] });
  sameText(t, records, withoutHeader(sam));
  t.true(report.chunks.length < 5);
});
