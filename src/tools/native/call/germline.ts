import { logLikelihood, type Model, type Observations, type Site } from './site.js';

/** The prior chance that a sample has one copy of another allele, as a base-10 logarithm. */
const LOG_HETEROZYGOSITY = { snv: -3, indel: -4 };
const HIGHEST_GENOTYPE_QUALITY = 99;

type Genotype = readonly [number, number];

/** Diploid genotypes by Bayes' rule, for each sample by itself. */
export function germlineModel(): Model {
  return {
    headerLines: [
      '##FORMAT=<ID=GQ,Number=1,Type=Integer,Description="Phred-scaled chance that the genotype is wrong">',
      '##FORMAT=<ID=PL,Number=G,Type=Integer,Description="Phred-scaled genotype likelihoods">',
    ],
    minReads: 2,
    decide(site) {
      const results = site.samples.map((observations) => weighGenotypes(site, observations));
      const genotypes = results.map(({ best }, sample) => (site.samples[sample].length > 0 ? best : undefined));
      if (!genotypes.some((genotype) => genotype?.some((allele) => allele > 0))) return undefined;
      return {
        quality: -10 * results.reduce((sum, { logReference }) => sum + logReference, 0),
        genotypes,
        fields: (sample, reported) => ({
          GQ: Math.min(HIGHEST_GENOTYPE_QUALITY, Math.round(-10 * results[sample].logWrong)),
          PL: phredLikelihoods(site.samples[sample], reported),
        }),
      };
    },
  };
}

/** The likeliest genotype, the chance that it is wrong, and the chance that the sample has the reference alone. */
function weighGenotypes(
  { type, alleles }: Site,
  observations: Observations,
): { best: Genotype; logWrong: number; logReference: number } {
  const genotypes = pairsOf([...alleles.keys()]);
  const weights = genotypes.map((genotype) => logPrior(genotype, type) + logLikelihood(observations, ...genotype));
  const best = weights.indexOf(Math.max(...weights));
  const total = logSum(weights);
  const logWrong = logSum(weights.filter((_, index) => index !== best)) - total;
  return { best: genotypes[best], logWrong, logReference: weights[0] - total };
}

function logPrior([first, second]: Genotype, type: Site['type']): number {
  const one = LOG_HETEROZYGOSITY[type];
  if (first === 0) return second === 0 ? 0 : one;
  return first === second ? one + Math.log10(0.5) : 2 * one;
}

function phredLikelihoods(observations: Observations, alleles: readonly number[]): number[] {
  const likelihoods = pairsOf(alleles).map((genotype) => logLikelihood(observations, ...genotype));
  return likelihoods.map((likelihood) => Math.round(10 * (Math.max(...likelihoods) - likelihood)));
}

/** In VCF's order: 0/0, 0/1, 1/1, 0/2 and so on. */
function pairsOf(alleles: readonly number[]): Genotype[] {
  return alleles.flatMap((second, index) => alleles.slice(0, index + 1).map((first): Genotype => [first, second]));
}

function logSum(logarithms: readonly number[]): number {
  const largest = Math.max(...logarithms);
  return largest + Math.log10(logarithms.reduce((sum, logarithm) => sum + 10 ** (logarithm - largest), 0));
}
