import type { Genotype } from '../../../model/variant/genotype.js';
import type { Variant } from '../../../model/variant/variant.js';
import { isBases, upperCase } from '../normalize/align.js';
import { alignPart, type Normalizer, siteOf } from '../normalize/normalizer.js';
import type { Part } from '../normalize/split.js';
import { readGenotype } from './read-genotype.js';

export const VARIANT_TYPES = ['snv', 'indel', 'other'] as const;
export type VariantType = (typeof VARIANT_TYPES)[number];

/** One normalized ALT that a file calls. */
export interface CalledAllele {
  readonly part: Part;
  readonly end: number;
  readonly type: VariantType;
  /** Both are 0 where there is no genotype. */
  readonly copies: number;
  readonly ploidy: number;
}

const NO_VARIANT = ['*', '.', '<*>', '<NON_REF>', '<X>'];

/** The ALTs that the sample's genotype has; or all, without a sample or without `GT`. */
export function findCalledAlleles(record: Variant, sample: number | undefined, normalizer: Normalizer): CalledAllele[] {
  const site = siteOf(record);
  const called = sample === undefined ? undefined : readGenotype(record, sample, site.alleles.length)?.alleles;
  if (called?.every(isNoAlternate)) return [];
  let alleles: CalledAllele[] | undefined;
  for (const found of normalizer.findParts(record, site)) {
    const part = alignPart(found);
    const reference = part.alleles[0];
    const alternate = part.alleles[1] ?? '.';
    const copies = called === undefined ? 0 : countCopies(called, part);
    if ((called !== undefined && copies === 0) || upperCase(alternate) === upperCase(reference)) continue;
    const isSequence = isBases(alternate);
    if (!isSequence && NO_VARIANT.includes(alternate)) continue;
    const end = isSequence ? part.start + reference.length : record.end;
    const type = isSequence ? typeOf(reference, alternate) : 'other';
    const allele = { part, end, type, copies, ploidy: called?.length ?? 0 };
    if (alleles === undefined) alleles = [allele];
    else alleles.push(allele);
  }
  return alleles ?? [];
}

const isNoAlternate = (allele: number | undefined): boolean => !allele;

function countCopies(called: Genotype['alleles'], { carriers }: Part): number {
  let copies = 0;
  for (const allele of called) if (carriers === undefined ? allele === 1 : carriers.includes(allele ?? 0)) copies++;
  return copies;
}

/** As in bcftools, a replacement of another length, such as CA by G, is not an indel. */
function typeOf(reference: string, alternate: string): VariantType {
  if (reference.length === alternate.length) return 'snv';
  const [short, long] = [reference, alternate]
    .map((allele) => allele.toUpperCase())
    .sort((one, other) => one.length - other.length);
  return long.startsWith(short) || long.endsWith(short) ? 'indel' : 'other';
}
