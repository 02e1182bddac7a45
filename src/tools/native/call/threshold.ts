import { countOf, logOdds, type Model, type Observations, type Site } from './site.js';

/** Calls each allele that at least `minFraction` of a sample's reads have. */
export function thresholdModel(minFraction = 0.2): Model {
  function genotype({ alleles }: Site, observations: Observations): number[] | undefined {
    if (observations.length === 0) return undefined;
    const counts = alleles.map((_, allele) => countOf(observations, allele));
    const passing = [...alleles.keys()].filter(
      (allele) => counts[allele] > 0 && counts[allele] / observations.length >= minFraction,
    );
    // Every allele that passes is reported, so a genotype here may hold more than two.
    return passing.length >= 2 ? passing : [passing[0] ?? 0, passing[0] ?? 0];
  }

  return {
    headerLines: [],
    minReads: 2,
    decide(site) {
      const genotypes = site.samples.map((observations) => genotype(site, observations));
      const odds = site.samples.flatMap((observations, sample) =>
        (genotypes[sample] ?? []).filter((allele) => allele > 0).map((allele) => logOdds(observations, allele)),
      );
      return odds.length === 0 ? undefined : { quality: 10 * Math.max(0, ...odds), genotypes };
    },
  };
}
