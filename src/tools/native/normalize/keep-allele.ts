import { DataError } from '../../../model/errors.js';
import { Column } from '../../../model/variant/columns.js';
import type { FieldDefinition } from '../../../model/variant/declarations.js';
import { countGenotypes } from '../../../model/variant/genotype.js';
import { formatNumber, joinInfo, MISSING, splitInfo } from '../../../model/variant/values.js';
import type { VariantHeader } from '../../../model/variant/variant.js';
import type { Warn } from '../../../model/warnings.js';

/** The ALTs that become the one ALT of a new record. There are several where MNVs share an SNV. */
export interface Choice {
  readonly carriers: readonly number[];
  readonly alleleCount: number;
}

const ADDITIVE = new Set(['AC', 'AF', 'AD', 'ADF', 'ADR']);
const USUALLY_PER_ALLELE = new Set([...ADDITIVE, 'PL', 'GL', 'GP']);

/** A record's columns with the values of one ALT only. In genotypes the other ALTs become REF. */
export function keepAllele(header: VariantHeader, old: readonly string[], choice: Choice, warn: Warn): string[] {
  const pick = (column: string, key: string, text: string, field: FieldDefinition | undefined): string => {
    if (text === MISSING || text === '') return text;
    if (field?.number === 'A' || field?.number === 'R' || field?.number === 'G')
      return pickValues(column, field, text, choice);
    if (USUALLY_PER_ALLELE.has(key) && text.includes(',')) {
      warn(`${column}/${key} is copied whole when a record is split, since it is not declared with Number=A, R or G`);
    }
    return text;
  };
  const columns = old.slice(0, Column.firstSample);
  columns[Column.info] = joinInfo(
    splitInfo(old[Column.info]).map(([key, text]) => [key, text && pick('INFO', key, text, header.info.get(key))]),
  );
  const keys = old[Column.format]?.split(':') ?? [];
  if (keys.includes('LAA'))
    throw new DataError("a record with local alleles (FORMAT/LAA) can't be split. Expand them first");
  const fields = keys.map((key) => header.format.get(key));
  const change = (text: string, index: number): string =>
    keys[index] === 'GT' ? renumberGenotype(text, choice) : pick('FORMAT', keys[index], text, fields[index]);
  return columns.concat(old.slice(Column.firstSample).map((sample) => sample.split(':').map(change).join(':')));
}

function renumberGenotype(text: string, { carriers, alleleCount }: Choice): string {
  return text.replace(/\d+/g, (allele) => {
    if (Number(allele) >= alleleCount)
      throw new DataError(`FORMAT/GT is ${text}, but there are ${alleleCount} alleles`);
    return carriers.includes(Number(allele)) ? '1' : '0';
  });
}

function pickValues(column: string, { id, number }: FieldDefinition, text: string, choice: Choice): string {
  const { carriers, alleleCount } = choice;
  const values = text.split(',');
  const ploidy = number === 'G' ? findPloidy(values.length, alleleCount) : 1;
  const wanted = number === 'A' ? alleleCount - 1 : countGenotypes(alleleCount, ploidy);
  if (values.length !== wanted) {
    const counts = `${values.length} values, which does not fit Number=${number} with ${alleleCount} alleles`;
    throw new DataError(`${column}/${id} has ${counts}. Mend its header line, or remove the field`);
  }
  if (number === 'G')
    return genotypeIndexes(carriers[0], ploidy)
      .map((index) => values[index])
      .join(',');
  const own = carriers.map((allele) => values[number === 'A' ? allele - 1 : allele]);
  const value = own.length > 1 && ADDITIVE.has(id) ? add(own) : own[0];
  return number === 'A' ? value : `${values[0]},${value}`;
}

function add(texts: readonly string[]): string {
  const sum = texts.reduce((total, text) => total + Number(text), 0);
  return Number.isNaN(sum) ? MISSING : formatNumber(sum);
}

function findPloidy(valueCount: number, alleleCount: number): number {
  let ploidy = 1;
  while (countGenotypes(alleleCount, ploidy) < valueCount) ploidy++;
  return ploidy;
}

/** Where VCF's order puts the genotypes of REF with 0, 1, 2, … copies of an allele. */
function genotypeIndexes(allele: number, ploidy: number): number[] {
  const indexes = [0];
  for (let place = ploidy; place > 0; place--)
    indexes.push(indexes[indexes.length - 1] + countGenotypes(allele, place));
  return indexes;
}
