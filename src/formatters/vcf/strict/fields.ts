import { DataError, quote } from '../../../model/errors.js';
import { HIGHEST_INTEGER, LOWEST_INTEGER } from '../../../model/variant/binary/layout.js';
import { Column } from '../../../model/variant/columns.js';
import type { FieldDefinition } from '../../../model/variant/declarations.js';
import { countGenotypes, parseGenotype } from '../../../model/variant/genotype.js';
import { MISSING, parseValue, splitInfo, splitList } from '../../../model/variant/values.js';
import type { VariantHeader } from '../../../model/variant/variant.js';
import { KEY, NEVER_NEGATIVE, RESERVED } from './reserved.js';

type ColumnName = 'INFO' | 'FORMAT';

/** What decides how many values a field has. */
interface Site {
  readonly alleleCount: number;
  /** Absent in INFO, and in a sample without a called genotype. */
  readonly ploidy?: number;
}

export function checkInfo(header: VariantHeader, text: string, alleleCount: number): void {
  if (text.split(';').includes('')) throw new DataError('INFO has an empty field');
  if (header.version < 4.3 && /\s/.test(text)) throw new DataError('INFO has white space');
  const entries = splitInfo(text);
  const keys = entries.map(([key]) => key);
  checkKeys('INFO', keys, header.version);
  for (const [key, value] of entries) {
    const definition = findDefinition(header, 'INFO', key);
    if (definition === undefined) continue;
    if (definition.type === 'Flag') {
      if (!/^[01]$/.test(value ?? '1')) throw new DataError(`INFO/${key} is a flag, and has a value`);
    } else if (value === undefined) throw new DataError(`INFO/${key} has no value`);
    else checkValues('INFO', definition, value, { alleleCount }, header.version);
  }
}

export function checkSamples(header: VariantHeader, columns: readonly string[], alleleCount: number): void {
  const keys = splitList(columns[Column.format] ?? MISSING, ':');
  checkKeys('FORMAT', keys, header.version);
  if (keys.indexOf('GT') > 0) throw new DataError('GT is not the first key of FORMAT');
  const definitions = keys.map((key) => (key === 'GT' ? undefined : findDefinition(header, 'FORMAT', key)));
  for (const column of columns.slice(Column.firstSample)) {
    const texts = column.split(':');
    const ploidy = keys[0] === 'GT' ? checkGenotype(texts[0], alleleCount, header.version) : undefined;
    texts.forEach((text, index) => {
      const definition = definitions[index];
      if (definition !== undefined) checkValues('FORMAT', definition, text, { alleleCount, ploidy }, header.version);
    });
  }
}

function findDefinition(header: VariantHeader, column: ColumnName, key: string): FieldDefinition | undefined {
  const declared = (column === 'INFO' ? header.info : header.format).get(key);
  return declared ?? (header.version >= 4.3 ? RESERVED[column].get(key) : undefined);
}

function checkKeys(column: ColumnName, keys: readonly string[], version: number): void {
  const illegal = keys.find((key) => (version >= 4.3 ? !KEY.test(key) : /\s/.test(key)));
  if (illegal !== undefined) throw new DataError(`${quote(illegal)} is not a legal key of ${column}`);
  if (new Set(keys).size < keys.length) throw new DataError(`${column} has a key twice`);
}

function checkGenotype(text: string, alleleCount: number, version: number): number | undefined {
  const { alleles } = parseGenotype(text);
  if (version < 4.4 && /^[/|]/.test(text)) throw new DataError(`FORMAT/GT is ${quote(text)}, which needs VCF 4.4`);
  // The specification's own examples call allele 1 where ALT is missing.
  if (alleles.some((allele = 0) => allele >= Math.max(2, alleleCount))) {
    throw new DataError(`FORMAT/GT is ${quote(text)}, but the record has ${alleleCount} alleles`);
  }
  return text === MISSING ? undefined : alleles.length;
}

function checkValues(column: ColumnName, field: FieldDefinition, text: string, site: Site, version: number): void {
  const name = `${column}/${field.id}`;
  if (text === '' && version < 4.5) throw new DataError(`${name} is empty`);
  // Commas between quotes are taken as part of one string.
  if (text === MISSING || text === '' || (field.type === 'String' && /^".*"$/.test(text))) return;
  const values = parseValue(text, column, { ...field, number: '.' }) as readonly (string | number | undefined)[];
  const wanted = countValues(field.number, site);
  if (wanted !== undefined && values.length !== wanted) {
    throw new DataError(`${name} has ${values.length} values, and Number=${field.number} asks for ${wanted}`);
  }
  for (const value of values) {
    const fault = value === undefined ? undefined : findValueFault(field, value, version);
    if (fault !== undefined) throw new DataError(`${name} has the value ${quote(String(value))}, which is ${fault}`);
  }
}

function findValueFault({ id, type }: FieldDefinition, value: string | number, version: number): string | undefined {
  if (typeof value === 'string') {
    if (type === 'Character' && [...value].length !== 1) return 'not one character';
    return version >= 4.3 && id === 'CIGAR' && !/^(?:\d+[MIDNSHP=X])+$/.test(value) ? 'not a CIGAR' : undefined;
  }
  if (type === 'Integer' && (value < LOWEST_INTEGER || value > HIGHEST_INTEGER)) return 'out of the range of 32 bits';
  return value < 0 && NEVER_NEGATIVE.has(id) ? 'negative' : undefined;
}

function countValues(number: number | string, { alleleCount, ploidy }: Site): number | undefined {
  if (typeof number === 'number') return number;
  if (number === 'P') return ploidy;
  if (alleleCount === 1) return undefined;
  if (number === 'A' || number === 'R') return number === 'A' ? alleleCount - 1 : alleleCount;
  return number === 'G' && ploidy !== undefined ? countGenotypes(alleleCount, ploidy) : undefined;
}
