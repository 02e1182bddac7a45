import { DataError, locate } from '../../../model/errors.js';
import { Column, columnEnd, skipColumns } from '../../../model/variant/columns.js';
import { type Genotype, parseGenotype } from '../../../model/variant/genotype.js';
import { formatKeys } from '../../../model/variant/names.js';
import { decodeShortText } from '../../../model/variant/short-text.js';
import type { Variant } from '../../../model/variant/variant.js';

const TAB = 9;
const COLON = 58;
const MOST_KNOWN = 1024;
/** A file has few distinct genotypes. */
const known = new Map<string, Genotype>();

/** Undefined where the record has no `GT`. */
export function readGenotype(record: Variant, sample: number, alleleCount: number): Genotype | undefined {
  const text = findGenotypeText(record, sample);
  if (text === undefined) return undefined;
  try {
    let genotype = known.get(text);
    if (genotype === undefined) {
      genotype = parseGenotype(text);
      if (known.size === MOST_KNOWN) known.clear();
      known.set(text, genotype);
    }
    for (const allele of genotype.alleles) {
      if ((allele ?? 0) < Math.max(2, alleleCount)) continue;
      throw new DataError(`FORMAT/GT is ${text}, but there are ${alleleCount} alleles`);
    }
    return genotype;
  } catch (error) {
    throw locate(error, { place: record.place });
  }
}

function findGenotypeText({ bytes, offset, limit }: Variant, sample: number): string | undefined {
  const formatAt = skipColumns(bytes, offset, limit, Column.format);
  const formatEnd = columnEnd(bytes, formatAt, limit);
  let valuesBefore = formatKeys.get(bytes, formatAt, formatEnd).indexOf('GT');
  if (valuesBefore < 0) return undefined;
  let at = skipColumns(bytes, formatEnd, limit, sample + 1);
  for (; valuesBefore > 0 && at < limit && bytes[at] !== TAB; at++) if (bytes[at] === COLON) valuesBefore--;
  let end = at;
  while (end < limit && bytes[end] !== COLON && bytes[end] !== TAB) end++;
  return decodeShortText(bytes, at, end) || '.';
}
