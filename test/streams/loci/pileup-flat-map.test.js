import test from 'ava';
import { pileupFlatMap } from 'lociflow';
import { generateReference, generateSam, toFasta } from '../../support/generate.js';
import { collect, rebatch, smallSam } from '../../support/loci.js';
import { readText } from '../../support/memory.js';
import { scratch } from '../../support/scratch.js';

const reference = generateReference(3, { chr1: 2500, chr2: 1500 });
const sams = [1, 2].map((seed) => generateSam({ seed, reference, pairs: 120 }));

const spell = ({ kind, base, quality, insertion, deletion, read }) =>
  [read.name, kind, base, quality, insertion, deletion].join();
const describe = ({ contig, position, samples }) => [
  `${contig}:${position} ${samples.map((list) => list.map(spell).join(' ')).join('|')}`,
];

/** A read's elements by position, from its public fields alone. */
function expand(read) {
  const elements = new Map();
  let [position, offset] = [read.start, 0];
  for (const { operator, length } of read.cigar) {
    const last = elements.get(position - 1);
    if (operator === 'I') last.insertion = read.sequence.slice(offset, offset + length);
    if (operator === 'D') last.deletion = length;
    if ('IS'.includes(operator)) offset += length;
    for (let left = 'M=XDN'.includes(operator) ? length : 0; left > 0; left--) {
      const kind = { D: 'deletion', N: 'skip' }[operator] ?? 'base';
      const quality = read.qualities[offset];
      elements.set(position++, { read, kind, quality, base: kind === 'base' ? read.sequence[offset++] : undefined });
    }
  }
  return elements;
}

test('the elements of two samples equal a plain expansion of each CIGAR', async (t) => {
  const expanded = [];
  for (const sam of sams) {
    const reads = (await collect(readText(sam))).flatMap(({ records }) => records);
    expanded.push(reads.filter((read) => !read.hasFlag(0x704) && read.hasFlag(2)).map(expand));
  }
  const expected = Object.entries(reference).flatMap(([contig, bases]) =>
    [...bases].flatMap((_, position) => {
      const all = expanded.map((reads) =>
        reads.map((read) => read.get(position)).filter((one) => one?.read.contig === contig),
      );
      const samples = all.map((list) => list.filter(({ quality }) => quality >= 13));
      return all.flat().length === 0 ? [] : describe({ contig, position, samples });
    }),
  );
  t.true(expected.length > 3000);
  const actual = await collect(pileupFlatMap(describe)([rebatch(sams[0], 7), rebatch(sams[1], 50)]));
  t.is(actual.join('\n'), expected.join('\n'));
});

test('minDifferences leaves out just the loci that a test on the elements would', async (t) => {
  const options = { reference: scratch(t, { 'ref.fa': toFasta(reference).toLowerCase() })('ref.fa') };
  const differing = ({ elements, referenceBase }) =>
    elements.filter(({ base = referenceBase, insertion, deletion }) => base !== referenceBase || insertion || deletion);
  for (const minDifferences of [1, 2]) {
    const slow = (pileup) => (differing(pileup).length >= minDifferences ? describe(pileup) : undefined);
    const expected = await collect(pileupFlatMap(slow, options)(sams.map((sam) => readText(sam))));
    t.true(expected.length > 0);
    const sources = sams.map((sam) => rebatch(sam, 9));
    t.deepEqual(await collect(pileupFlatMap(describe, { ...options, minDifferences })(sources)), expected);
  }
});

test('= is the reference base, and missing qualities are absent', async (t) => {
  const path = scratch(t, { 'ref.fa': toFasta({ c: 'g'.repeat(1000) }) });
  const reads = readText(smallSam([[5, '1S2M', { bases: 'A=T', qualities: '*' }]]));
  const fields = ({ elements: [{ base, quality, readOffset }] }) => [[base, quality, readOffset]];
  t.deepEqual(await collect(pileupFlatMap(fields, { reference: path('ref.fa') })(reads)), [
    ['G', undefined, 1],
    ['T', undefined, 2],
  ]);
});

test("an error in the user's function, or an abort, ends it", async (t) => {
  const fail = () => {
    throw new RangeError('mine');
  };
  await t.throwsAsync(collect(pileupFlatMap(fail)(readText(sams[0]))), { instanceOf: RangeError });
  await t.throwsAsync(collect(pileupFlatMap(describe)(readText(sams[0]), { signal: AbortSignal.abort() })), {
    name: 'AbortError',
    any: true,
  });
});

test('an abort from the event loop is heard among the loci of one read', async (t) => {
  const controller = new AbortController();
  let visited = 0;
  const slow = () => {
    if (visited++ === 0) setImmediate(() => controller.abort());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  };
  const stage = pileupFlatMap(slow)(rebatch(smallSam([[1, '900M']]), 1), { signal: controller.signal });
  await t.throwsAsync(collect(stage), { name: 'AbortError', any: true });
  t.true(visited > 0 && visited < 100);
});
