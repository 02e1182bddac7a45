import fc from 'fast-check';
import { Feature, FeatureHeader } from 'lociflow';
import { readText } from './memory.js';

const CONTIGS = ['a', 'b', 'c'];
export const SEEDED = { seed: 11, numRuns: 100 };

/** Sorted intervals that nest, touch, have no length or span their contig, on some of the contigs. */
export const sortedIntervals = fc
  .array(
    fc.record({
      contig: fc.constantFrom(...CONTIGS),
      start: fc.oneof(fc.nat(12), fc.nat(90)),
      length: fc.oneof(fc.nat(2), fc.nat(12), fc.constant(100)),
    }),
    { maxLength: 25, size: 'max' },
  )
  .map((list) =>
    list
      .sort((first, second) => first.contig.localeCompare(second.contig) || first.start - second.start)
      .map(({ contig, start, length }, index) => ({ contig, start, end: start + length, name: `f${index}` })),
  );

export const someRegions = fc.option(
  fc.array(
    fc
      .record({ contig: fc.constantFrom(...CONTIGS), start: fc.nat(100), length: fc.integer({ min: 1, max: 30 }) })
      .map(({ contig, start, length }) => ({ contig, start, end: start + length })),
    { minLength: 1, maxLength: 5 },
  ),
  { nil: undefined, freq: 2 },
);

/** Whether an interval is within `halfWindow` of a locus. One of no length covers both its neighbours. */
export function isNear({ contig, start, end }, locus, halfWindow = 0) {
  const reach = halfWindow + (start === end ? 1 : 0);
  return contig === locus.contig && locus.position >= start - reach && locus.position < end + reach;
}

/** All loci that the generated intervals can reach, within the regions. */
export function allLoci(regions) {
  return CONTIGS.flatMap((contig) => Array.from({ length: 220 }, (_, position) => ({ contig, position }))).filter(
    (locus) => regions?.some((region) => isNear(region, locus)) ?? true,
  );
}

async function* inBatches(header, records, size) {
  yield { header, records: [] };
  for (let at = 0; at < records.length; at += size) yield { header, records: records.slice(at, at + size) };
}

export function featureSource(intervals, size = 3) {
  const header = new FeatureHeader();
  return inBatches(
    header,
    intervals.map((fields) => Feature.create(header, fields)),
    size,
  );
}

/** The records of a text again, in batches of another size. */
export async function* rebatch(text, size) {
  const batches = await collect(readText(text));
  yield* inBatches(
    batches[0].header,
    batches.flatMap(({ records }) => records),
    size,
  );
}

export async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

/** All batches are taken before any is looked at, so that memory that was used twice would show. */
export async function textOf(source) {
  const records = (await collect(source)).flatMap((batch) => batch.records);
  return records.map(({ bytes, offset, limit }) => `${bytes.toString('latin1', offset, limit)}\n`).join('');
}

/** SAM text on one contig `c` of 1,000 bases, from `[position, cigar, more]` for each read. */
export function smallSam(reads, header = '@SQ\tSN:c\tLN:1000\n') {
  const lines = reads.map(([position, cigar, more = {}], index) => {
    const length = [...cigar.matchAll(/(\d+)[MIS=X]/g)].reduce((sum, [, digits]) => sum + Number(digits), 0);
    const { name = `r${index}`, flags = 0, contig = 'c', quality = 60, tags = [] } = more;
    const {
      bases = 'ACGTCA=R'.repeat(length).slice(0, length),
      qualities = 'ABCDEFGH'.repeat(length).slice(0, length),
    } = more;
    return `${[name, flags, contig, position, quality, cigar, '*', 0, 0, bases, qualities, ...tags].join('\t')}\n`;
  });
  return header + lines.join('');
}

const ODD_CIGARS =
  '2M1D1I2M 2M1I1D2M 2M1I1P1I2M 2M1P2M 2M1P1I2M 1D2M 2I2M 2M2I 2M1D 2M2N1I2M 2M1N1D2M 2M1D1N2M 3S 3I 1M 2M1I1I2M 2N2M 2M1I2S 2M1I1D1I2M';

/** Every unusual thing that a read can be, on both strands. */
export const ODD_SAM = smallSam([
  ...ODD_CIGARS.split(' ').flatMap((cigar, index) => [0, 16].map((flags) => [10 * index + 1, cigar, { flags }])),
  [301, '3M1D1M', { bases: '*', qualities: '*', quality: 255 }],
  [311, '2M1I1M1D1M', { qualities: '*' }],
  [998, '2M2D2M'],
]);

/** Past samtools' default cap of 8,000. */
export function deepSam(depth = 8200) {
  return smallSam(
    Array.from({ length: depth }, (_, index) => [100 + (index >> 9), index % 7 ? '140M' : '90M2D9M1I39M']),
  );
}
