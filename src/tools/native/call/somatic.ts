import { countOf, logLikelihood, logOdds, type Model, type Observations } from './site.js';

// Both are base-10 logarithms of likelihood ratios.
/** The allele in the tumour, against errors alone. It outweighs a prior of one mutation in a megabase. */
const LEAST_TUMOUR_ODDS = 6.3;
/** The reference alone in the normal, against one copy of the allele. It takes ten clean reads. */
const LEAST_NORMAL_ODDS = 3;
/** Errors, and tumour cells among the normal ones, give the normal a stray read or a few in a hundred. */
const MOST_NORMAL_SHARE = 0.03;

/** Calls alleles that the first sample, the tumour, has, and that the second, the normal, is seen to lack. */
export function somaticModel(minFraction = 0.05): Model {
  return {
    headerLines: [
      '##INFO=<ID=SOMATIC,Number=0,Type=Flag,Description="In the tumour and not in the normal">',
      '##FORMAT=<ID=AF,Number=A,Type=Float,Description="Share of the fragments that have the allele">',
    ],
    minReads: 3,
    decide({ alleles, samples }) {
      const [tumour, normal] = samples;
      const allele = alleles.findIndex(
        (_, number) =>
          number > 0 &&
          shareOf(tumour, number) >= minFraction &&
          logOdds(tumour, number) >= LEAST_TUMOUR_ODDS &&
          isAbsent(normal, number),
      );
      if (allele < 0) return undefined;
      return {
        quality: 10 * logOdds(tumour, allele),
        genotypes: [
          [0, allele],
          [0, 0],
        ],
        info: { SOMATIC: true },
        fields: (sample) => ({ AF: [Number(shareOf(samples[sample], allele).toFixed(3))] }),
      };
    },
  };
}

function isAbsent(normal: Observations, allele: number): boolean {
  const isRare = countOf(normal, allele) <= Math.max(1, MOST_NORMAL_SHARE * normal.length);
  return isRare && logLikelihood(normal, 0) - logLikelihood(normal, 0, allele) >= LEAST_NORMAL_ODDS;
}

function shareOf(observations: Observations, allele: number): number {
  return countOf(observations, allele) / (observations.length || 1);
}
