import type { Contig, SequenceDictionary } from '../dictionary.js';
import { DataError, quote } from '../errors.js';
import type { HeaderFields } from '../record.js';
import type { Numbering } from './binary/numbering.js';

export type FieldType = 'Integer' | 'Float' | 'Flag' | 'Character' | 'String';

/** An `##INFO` or `##FORMAT` line. */
export interface FieldDefinition {
  readonly id: string;
  /** A count, or as VCF spells it: `A`, `R`, `G`, `.` and so on. */
  readonly number: number | string;
  readonly type: FieldType;
  readonly description: string | undefined;
}

/** What a VCF header declares: all that it takes to build, pack and unpack its records. */
export interface Declarations {
  readonly lines: readonly string[];
  readonly dictionary: SequenceDictionary;
  readonly version: number;
  readonly samples: readonly string[];
  readonly info: ReadonlyMap<string, FieldDefinition>;
  readonly format: ReadonlyMap<string, FieldDefinition>;
  readonly numbering: Numbering;
}

export const FIXED_COLUMNS: readonly string[] = ['CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'];
export const FIELD_TYPES: readonly string[] = ['Integer', 'Float', 'Flag', 'Character', 'String'];
export const FIXED_LINE: string = `#${FIXED_COLUMNS.join('\t')}`;
const DEFAULT_FILE_FORMAT = '##fileformat=VCFv4.2';

export function arrangeLines(lines: readonly string[]): string[] {
  const isFileFormat = (line: string): boolean => line.startsWith('##fileformat=');
  const isColumns = (line: string): boolean => line.startsWith('#CHROM');
  const middle = lines.filter((line) => !isFileFormat(line) && !isColumns(line));
  return [lines.find(isFileFormat) ?? DEFAULT_FILE_FORMAT, ...middle, lines.find(isColumns) ?? FIXED_LINE];
}

export function parseSamples(line: string): string[] {
  const columns = line.trimEnd().split('\t');
  if (columns.slice(0, FIXED_COLUMNS.length).join('\t') !== FIXED_LINE || (columns[8] ?? 'FORMAT') !== 'FORMAT') {
    const wanted = `${FIXED_COLUMNS.join(' ')}, then FORMAT and the samples`;
    throw new DataError(`the #CHROM line must name ${wanted}, with tabs between them. It is ${quote(line)}`);
  }
  const samples = columns.slice(FIXED_COLUMNS.length + 1);
  const seen = new Set<string>();
  for (const name of samples) {
    if (name === '') throw new DataError('a sample in the #CHROM line has no name');
    if (seen.has(name)) throw new DataError(`the sample ${quote(name)} is in the #CHROM line twice. Rename one`);
    seen.add(name);
  }
  return samples;
}

export function toContig({ ID, length: digits = '', md5 }: HeaderFields): Contig {
  const length = /^\d+$/.test(digits) ? Number(digits) : 0;
  return { name: ID as string, ...(length > 0 && { length }), ...(md5 && { md5 }) };
}

/** As in htslib, an unknown type is a string, and an unknown count is any count. */
export function toDefinitions(entries: readonly HeaderFields[]): Map<string, FieldDefinition> {
  const definitions = new Map<string, FieldDefinition>();
  for (const { ID: id = '', Number: count = '.', Type: named = '', Description: description } of entries) {
    const type = (FIELD_TYPES.includes(named) ? named : 'String') as FieldType;
    const number = /^\d+$/.test(count) ? Number(count) : count;
    definitions.set(id, { id, number, type, description });
  }
  return definitions;
}
