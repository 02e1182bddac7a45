import { DataError } from '../../../model/errors.js';
import { Column } from '../../../model/variant/columns.js';
import type { FieldDefinition } from '../../../model/variant/declarations.js';
import { countGenotypes } from '../../../model/variant/genotype.js';
import { formatNumber, MISSING, splitList, splitText } from '../../../model/variant/values.js';
import type { VariantHeader } from '../../../model/variant/variant.js';
import type { Warn } from '../../../model/warnings.js';

/** The ALTs that become the one ALT of a new record. There are several where MNVs share an SNV. */
export interface Choice {
  readonly carriers: readonly number[];
  readonly alleleCount: number;
}

const ZERO = 48;
const ADDITIVE = new Set(['AC', 'AF', 'AD', 'ADF', 'ADR']);
const USUALLY_PER_ALLELE = new Set([...ADDITIVE, 'PL', 'GL', 'GP']);

/** A record's columns with the values of one ALT only. In genotypes the other ALTs become REF. */
export function keepAllele(header: VariantHeader, old: readonly string[], choice: Choice, warn: Warn): string[] {
  const columns = old.slice(0, Column.firstSample);
  let info = '';
  for (const entry of splitList(old[Column.info], ';')) {
    if (entry === '') continue;
    const equals = entry.indexOf('=');
    const key = entry.slice(0, equals);
    const kept =
      equals < 0 ? entry : `${key}=${pick('INFO', key, entry.slice(equals + 1), header.info.get(key), choice, warn)}`;
    info = info === '' ? kept : `${info};${kept}`;
  }
  columns[Column.info] = info || MISSING;
  if (old.length <= Column.format) return columns;
  const keys = splitText(old[Column.format], ':');
  if (keys.includes('LAA'))
    throw new DataError("a record with local alleles (FORMAT/LAA) can't be split. Expand them first");
  const fields = keys.map((key) => header.format.get(key));
  for (let column = Column.firstSample; column < old.length; column++) {
    const texts = splitText(old[column], ':');
    let sample = '';
    for (let index = 0; index < texts.length; index++) {
      const key = keys[index];
      if (index > 0) sample += ':';
      sample +=
        key === 'GT'
          ? renumberGenotype(texts[index], choice)
          : pick('FORMAT', key, texts[index], fields[index], choice, warn);
    }
    columns.push(sample);
  }
  return columns;
}

function pick(
  column: string,
  key: string,
  text: string,
  field: FieldDefinition | undefined,
  choice: Choice,
  warn: Warn,
): string {
  if (text === MISSING || text === '') return text;
  if (field?.number === 'A' || field?.number === 'R' || field?.number === 'G')
    return pickValues(column, field, text, choice);
  if (text.includes(',') && USUALLY_PER_ALLELE.has(key)) {
    warn(`${column}/${key} is copied whole when a record is split, since it is not declared with Number=A, R or G`);
  }
  return text;
}

function renumberGenotype(text: string, { carriers, alleleCount }: Choice): string {
  let renumbered = '';
  for (let at = 0; at < text.length; ) {
    const first = at;
    let allele = 0;
    for (; at < text.length && (text.charCodeAt(at) - ZERO) >>> 0 <= 9; at++)
      allele = 10 * allele + text.charCodeAt(at) - ZERO;
    if (allele >= alleleCount) throw new DataError(`FORMAT/GT is ${text}, but there are ${alleleCount} alleles`);
    renumbered += at === first ? text[at++] : carriers.includes(allele) ? '1' : '0';
  }
  return renumbered;
}

function pickValues(column: string, { id, number }: FieldDefinition, text: string, choice: Choice): string {
  const { carriers, alleleCount } = choice;
  const values = splitText(text, ',');
  const ploidy = number === 'G' ? findPloidy(values.length, alleleCount) : 1;
  const wanted = number === 'A' ? alleleCount - 1 : countGenotypes(alleleCount, ploidy);
  if (values.length !== wanted) {
    const counts = `${values.length} values, which does not fit Number=${number} with ${alleleCount} alleles`;
    throw new DataError(`${column}/${id} has ${counts}. Mend its header line, or remove the field`);
  }
  if (number === 'G') return pickGenotypes(values, carriers[0], ploidy);
  const shift = number === 'A' ? 1 : 0;
  const isSum = carriers.length > 1 && ADDITIVE.has(id);
  const value = isSum ? add(carriers.map((allele) => values[allele - shift])) : values[carriers[0] - shift];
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

/** The values of the genotypes of REF with 0, 1, 2, … copies of an allele, which are in VCF's order. */
function pickGenotypes(values: readonly string[], allele: number, ploidy: number): string {
  let text = values[0];
  for (let place = ploidy, index = 0; place > 0; place--) {
    index += countGenotypes(allele, place);
    text += `,${values[index]}`;
  }
  return text;
}
