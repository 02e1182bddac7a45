import type { Reference } from '../../../io/reference/reference.js';
import { createContigKey } from '../../../model/aliases.js';
import type { Contig } from '../../../model/dictionary.js';
import { Variant, VariantHeader } from '../../../model/variant/variant.js';
import type { OpenSample } from '../../../streams/loci/open-sample.js';
import type { LocusReads } from '../../../streams/loci/walk-reads.js';
import { type Call, countOf, type Model, type Site } from './site.js';

export function createHeader(inputs: readonly OpenSample[], names: readonly string[], model: Model): VariantHeader {
  const keyOf = createContigKey(inputs[0].aliases);
  const contigs = new Map<string, Contig>();
  for (const contig of inputs.flatMap(({ header }) => header.dictionary.contigs)) {
    if (!contigs.has(keyOf(contig.name))) contigs.set(keyOf(contig.name), contig);
  }
  return new VariantHeader([
    '##FILTER=<ID=PASS,Description="All filters passed">',
    ...Array.from(contigs.values(), ({ name, length }) => `##contig=<ID=${name},length=${length}>`),
    '##INFO=<ID=DP,Number=1,Type=Integer,Description="Fragments that count here, in all samples">',
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
    '##FORMAT=<ID=DP,Number=1,Type=Integer,Description="Fragments that count here">',
    '##FORMAT=<ID=AD,Number=R,Type=Integer,Description="Fragments that have each allele">',
    ...model.headerLines,
  ]).withSamples(names);
}

export function toVariant(
  header: VariantHeader,
  reference: Reference,
  { contig, position }: LocusReads,
  site: Site,
  call: Call,
): Variant {
  const called = new Set(call.genotypes.flat());
  const reported = [...site.alleles.keys()].filter((allele) => allele === 0 || called.has(allele));
  const alleles = reported.map((allele) => site.alleles[allele]);
  const longest = Math.max(...alleles.map(({ deleted }) => deleted));
  const after = reference.fetchSync(contig, position + 1, position + 1 + longest).toString('latin1');
  const [own, ...alternates] = alleles.map(({ base, inserted, deleted }) =>
    (base + inserted + after.padEnd(longest, 'N').slice(deleted)).toUpperCase().replace(/[^ACGT]/g, 'N'),
  );
  return Variant.create(header, {
    contig,
    start: position,
    reference: own,
    alternates,
    quality: Math.round(10 * call.quality) / 10,
    filters: ['PASS'],
    info: { DP: site.samples.reduce((sum, { length }) => sum + length, 0), ...call.info },
    samples: site.samples.map((observations, sample) => ({
      GT: call.genotypes[sample]?.map((allele) => reported.indexOf(allele)).join('/') ?? './.',
      DP: observations.length,
      AD: reported.map((allele) => countOf(observations, allele)),
      ...call.fields?.(sample, reported),
    })),
  });
}
