import { VARIANT_TYPES, type VariantType } from './alleles.js';
import type { KeyedAllele } from './keyed-alleles.js';

export const VARIANT_CLASSES = ['truePositives', 'falsePositives', 'falseNegatives', 'genotypeMismatches'] as const;
export type VariantClass = (typeof VARIANT_CLASSES)[number];

interface Counts extends Record<VariantClass, number> {
  /** Of the true positives that have a genotype in both inputs. */
  genotypeMatches: number;
}

/** A ratio is absent where it would divide by zero. */
export interface VariantScores extends Readonly<Counts> {
  readonly precision: number | undefined;
  readonly recall: number | undefined;
  readonly f1: number | undefined;
  readonly genotypeAgreement: number | undefined;
}

/** Judges alleles that come sorted, so that equal ones are together. */
export class Scorer {
  private readonly counts = { snv: noCounts(), indel: noCounts(), other: noCounts() };
  private calls: KeyedAllele | undefined;
  private truth: KeyedAllele | undefined;

  constructor(private readonly onVerdict: (verdict: VariantClass, allele: KeyedAllele) => void) {}

  add(allele: KeyedAllele): void {
    if (allele.isNew) this.settle();
    if (allele.side === 'calls') this.calls = combine(this.calls, allele);
    else this.truth = combine(this.truth, allele);
  }

  finish(): Record<VariantType | 'all', VariantScores> {
    this.settle();
    const { snv, indel, other } = this.counts;
    const all = noCounts();
    for (const name of Object.keys(all) as (keyof Counts)[]) {
      for (const type of VARIANT_TYPES) all[name] += this.counts[type][name];
    }
    return { snv: score(snv), indel: score(indel), other: score(other), all: score(all) };
  }

  private settle(): void {
    const { calls, truth } = this;
    this.calls = this.truth = undefined;
    if (calls !== undefined) this.count(truth === undefined ? 'falsePositives' : 'truePositives', calls);
    else if (truth !== undefined) this.count('falseNegatives', truth);
    if (!calls?.ploidy || !truth?.ploidy) return;
    if (calls.copies * truth.ploidy === truth.copies * calls.ploidy) this.counts[calls.type].genotypeMatches++;
    else this.count('genotypeMismatches', calls);
  }

  private count(verdict: VariantClass, allele: KeyedAllele): void {
    this.counts[allele.type][verdict]++;
    this.onVerdict(verdict, allele);
  }
}

/** Two records may each hold one haplotype's copy. */
function combine(earlier: KeyedAllele | undefined, later: KeyedAllele): KeyedAllele {
  return earlier ? { ...earlier, copies: Math.min(earlier.copies + later.copies, earlier.ploidy) } : later;
}

function noCounts(): Counts {
  return { truePositives: 0, falsePositives: 0, falseNegatives: 0, genotypeMatches: 0, genotypeMismatches: 0 };
}

function score(counts: Counts): VariantScores {
  const share = (part: number, rest: number): number | undefined =>
    part + rest > 0 ? part / (part + rest) : undefined;
  const { truePositives, falsePositives, falseNegatives, genotypeMatches, genotypeMismatches } = counts;
  return {
    ...counts,
    precision: share(truePositives, falsePositives),
    recall: share(truePositives, falseNegatives),
    f1: share(2 * truePositives, falsePositives + falseNegatives),
    genotypeAgreement: share(genotypeMatches, genotypeMismatches),
  };
}
