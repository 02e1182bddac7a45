import { DataError, locate } from '../../../model/errors.js';
import { Column } from '../../../model/variant/columns.js';
import { type Genotype, parseGenotype } from '../../../model/variant/genotype.js';
import type { Variant } from '../../../model/variant/variant.js';
import { isBases } from '../normalize/align.js';
import { alignPart, type Normalizer } from '../normalize/normalizer.js';
import type { Part } from '../normalize/split.js';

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

const NO_VARIANT = /^(?:\*|<\*>|<NON_REF>|<X>|\.)$/;

/** The ALTs that the sample's genotype has; or all, without a sample or without `GT`. */
export function findCalledAlleles(record: Variant, sample: number | undefined, normalizer: Normalizer): CalledAllele[] {
  const called = sample === undefined ? undefined : genotypeOf(record, sample)?.alleles;
  if (called?.every((allele) => !allele)) return [];
  return normalizer.findParts(record).flatMap((found) => {
    const part = alignPart(found);
    const [reference, alternate = '.'] = part.alleles;
    const copies = called?.filter((allele = 0) => part.carriers?.includes(allele) ?? allele === 1).length;
    if (copies === 0 || NO_VARIANT.test(alternate) || alternate.toUpperCase() === reference.toUpperCase()) return [];
    const end = isBases(alternate) ? part.start + reference.length : record.end;
    return [{ part, end, type: typeOf(reference, alternate), copies: copies ?? 0, ploidy: called?.length ?? 0 }];
  });
}

function genotypeOf(record: Variant, sample: number): Genotype | undefined {
  const at = record.column(Column.format).split(':').indexOf('GT');
  if (at < 0) return undefined;
  try {
    const text = record.column(Column.firstSample + sample).split(':')[at] || '.';
    const genotype = parseGenotype(text);
    const alleleCount = record.alternates.length + 1;
    if (genotype.alleles.every((allele = 0) => allele < Math.max(2, alleleCount))) return genotype;
    throw new DataError(`FORMAT/GT is ${text}, but there are ${alleleCount} alleles`);
  } catch (error) {
    throw locate(error, { place: record.place });
  }
}

/** As in bcftools, a replacement of another length, such as CA by G, is not an indel. */
function typeOf(reference: string, alternate: string): VariantType {
  if (!isBases(alternate)) return 'other';
  if (reference.length === alternate.length) return 'snv';
  const [short, long] = [reference, alternate]
    .map((allele) => allele.toUpperCase())
    .sort((one, other) => one.length - other.length);
  return long.startsWith(short) || long.endsWith(short) ? 'indel' : 'other';
}
