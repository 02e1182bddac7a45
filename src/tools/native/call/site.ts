import type { FieldValues } from '../../../model/variant/build.js';

/** What replaces the reference from a locus on: another base, or the same one with an indel after it. */
export interface Allele {
  readonly base: string;
  readonly inserted: string;
  readonly deleted: number;
}

/** What the fragments of one sample say at a site: for each, an entry among the first `length` of both lists. */
export interface Observations {
  readonly length: number;
  /** The number of an allele, or -1 for one that too few reads have. */
  readonly alleles: readonly number[];
  /** The chance of seeing this if the fragment had any one other allele. */
  readonly errors: readonly number[];
}

/** A locus where reads differ from the reference. One locus may be a site of each type. */
export interface Site {
  readonly type: 'snv' | 'indel';
  /** The reference's first, then by falling support. */
  readonly alleles: readonly Allele[];
  readonly samples: readonly Observations[];
}

export interface Call {
  /** Phred-scaled. */
  readonly quality: number;
  /** For each sample its alleles' numbers. Absent without reads. The alleles that no sample has are not reported. */
  readonly genotypes: readonly (readonly number[] | undefined)[];
  readonly info?: FieldValues;
  /** A sample's fields beside GT, DP and AD, given the numbers of the alleles that are reported. */
  readonly fields?: (sample: number, reported: readonly number[]) => FieldValues;
}

export interface Model {
  /** The definitions of the fields that it adds. */
  readonly headerLines: readonly string[];
  /** An allele with fewer reads is not looked at. */
  readonly minReads: number;
  decide(site: Site): Call | undefined;
}

export function countOf(observations: Observations, allele: number): number {
  return observations.alleles.reduce((count, observed) => count + Number(observed === allele), 0);
}

/** The base-10 logarithm of the chance of the observations, if `share` of the fragments have `second` and all else `first`. */
export function logLikelihood(observations: Observations, first: number, second = first, share = 0.5): number {
  let sum = 0;
  let term = 0;
  let lastAllele = 0;
  let lastError = -1;
  const { length, alleles, errors } = observations;
  for (let index = 0; index < length; index++) {
    const allele = alleles[index];
    const error = errors[index];
    // Qualities come in few values, and most reads agree, so in a deep pile neighbours are often alike.
    if (allele !== lastAllele || error !== lastError) {
      const shareWithIt = (allele === first ? 1 - share : 0) + (allele === second ? share : 0);
      term = Math.log10(shareWithIt * (1 - error) + (1 - shareWithIt) * error);
      lastAllele = allele;
      lastError = error;
    }
    sum += term;
  }
  return sum;
}

/** How much likelier an allele at its observed share is than errors alone, as a base-10 logarithm. */
export function logOdds(observations: Observations, allele: number): number {
  const share = countOf(observations, allele) / (observations.length || 1);
  return logLikelihood(observations, 0, allele, share) - logLikelihood(observations, 0);
}
