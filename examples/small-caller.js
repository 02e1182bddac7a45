// Calls each base that differs from the reference in a quarter of the reads or more, and prints VCF.
// usage: node small-caller.js sample.bam ref.fa
import { pipeline } from 'node:stream/promises';
import { pileupFlatMap, readAlignments, Variant, VariantHeader, write } from 'lociflow';

const [input, reference] = process.argv.slice(2);
const reads = readAlignments(input);
const { dictionary } = await reads.header();

const header = new VariantHeader([
  ...dictionary.contigs.map(({ name, length }) => `##contig=<ID=${name},length=${length}>`),
  '##INFO=<ID=DP,Number=1,Type=Integer,Description="Reads with a base here">',
  '##INFO=<ID=AO,Number=A,Type=Integer,Description="Reads with the other base">',
]);

function* callLocus({ contig, position, referenceBase, elements }) {
  const bases = elements.filter(({ kind }) => kind === 'base').map(({ base }) => base);
  for (const other of 'ACGT'.replace(referenceBase, '')) {
    const count = bases.filter((base) => base === other).length;
    if (count < 3 || count < bases.length / 4) continue;
    const info = { DP: bases.length, AO: [count] };
    yield Variant.create(header, { contig, start: position, reference: referenceBase, alternates: [other], info });
  }
}

await pipeline(
  reads,
  pileupFlatMap(callLocus, { header, reference, minMappingQuality: 20, minDifferences: 3 }),
  write('-'),
);
