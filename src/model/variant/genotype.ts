import { DataError, quote } from '../errors.js';

export interface Genotype {
  /** One for each copy of the chromosome: 0 is REF, 1 the first ALT, and undefined is not called. */
  readonly alleles: readonly (number | undefined)[];
  /** Whether there is a `|`, and no `/`. */
  readonly isPhased: boolean;
}

// From VCF 4.4 the first allele may have a phasing mark too.
const GENOTYPE = /^[/|]?(?:\d+|\.)(?:[/|](?:\d+|\.))*$/;

export function parseGenotype(text: string): Genotype {
  if (!GENOTYPE.test(text)) throw new DataError(`FORMAT/GT is ${quote(text)}, not a genotype such as 0/1`);
  const alleles = (text.match(/\d+|\./g) as string[]).map((allele) => (allele === '.' ? undefined : Number(allele)));
  return { alleles, isPhased: text.includes('|') && !text.includes('/') };
}

/** How many values a `Number=G` field has. */
export function countGenotypes(alleleCount: number, ploidy: number): number {
  let count = 1;
  for (let copies = 1; copies <= ploidy; copies++) count = (count * (alleleCount + copies - 1)) / copies;
  return count;
}
