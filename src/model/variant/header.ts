import { type Contig, SequenceDictionary } from '../dictionary.js';
import { DataError, quote } from '../errors.js';
import type { Header, HeaderFields, Provenance } from '../record.js';
import { BinaryVariant } from './binary/binary-variant.js';
import { Numbering } from './binary/numbering.js';
import { parseHeaderLine } from './header-line.js';
import { mergeHeaderLines } from './merge-headers.js';
import { Variant } from './variant.js';

export type FieldType = 'Integer' | 'Float' | 'Flag' | 'Character' | 'String';

/** An `##INFO` or `##FORMAT` line. */
export interface FieldDefinition {
  readonly id: string;
  /** A count, or as VCF spells it: `A`, `R`, `G`, `.` and so on. */
  readonly number: number | string;
  readonly type: FieldType;
  readonly description: string | undefined;
}

export const FIXED_COLUMNS: readonly string[] = ['CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'];
export const FIELD_TYPES: readonly string[] = ['Integer', 'Float', 'Flag', 'Character', 'String'];
const FIXED_LINE = `#${FIXED_COLUMNS.join('\t')}`;
const DEFAULT_FILE_FORMAT = '##fileformat=VCFv4.2';

export class VariantHeader implements Header<Variant> {
  readonly kind = 'variant';
  readonly textFormat = 'vcf';
  /** `##fileformat` is always the first, and `#CHROM` the last. */
  readonly lines: readonly string[];
  readonly dictionary: SequenceDictionary;
  /** Of the specification, such as 4.2. */
  readonly version: number;
  readonly samples: readonly string[];
  readonly info: ReadonlyMap<string, FieldDefinition>;
  readonly format: ReadonlyMap<string, FieldDefinition>;
  /** @internal Whether a symbolic allele's span may come from `SVLEN` or `LEN`. */
  readonly hasLengthFields: boolean;
  private knownNumbering: Numbering | undefined;

  /** From the lines of a VCF header. Without a `##fileformat` or `#CHROM` line, it gets one. */
  constructor(lines: readonly string[] = []) {
    this.lines = arrange(lines);
    this.version = Number(/VCFv(\d+\.\d+)/.exec(this.lines[0])?.[1] ?? 4.2);
    this.samples = parseSamples(this.lines[this.lines.length - 1]);
    this.dictionary = new SequenceDictionary(this.entries('contig').map(toContig));
    this.info = toDefinitions(this.entries('INFO'));
    this.format = toDefinitions(this.entries('FORMAT'));
    this.hasLengthFields = this.info.has('SVLEN') || this.format.has('LEN');
  }

  /** @internal The numbers that stand for contigs and keys in BCF. */
  get numbering(): Numbering {
    this.knownNumbering ??= new Numbering(this.lines);
    return this.knownNumbering;
  }

  /** The fields of each `##key=<ID=…>` line of one key, such as `FILTER`. Of two with one ID, the first stands. */
  entries(key: string): HeaderFields[] {
    const prefix = `##${key}=<`;
    const byId = new Map<string, HeaderFields>();
    for (const line of this.lines) {
      const fields = line.startsWith(prefix) ? parseHeaderLine(line)?.fields : undefined;
      const id = fields?.get('ID');
      if (fields !== undefined && id && !byId.has(id)) byId.set(id, Object.fromEntries(fields));
    }
    return [...byId.values()];
  }

  /** A `##` line may come after `#CHROM`, so `withLines([...header.lines, line])` adds one. */
  withLines(lines: readonly string[]): VariantHeader {
    return new VariantHeader(lines);
  }

  withSamples(samples: readonly string[]): VariantHeader {
    const unfit = samples.find((name) => /[\t\r\n]|^$/.test(name));
    if (unfit !== undefined) throw new DataError(`${quote(unfit)} can't be the name of a sample`);
    const columns = samples.length === 0 ? FIXED_LINE : [FIXED_LINE, 'FORMAT', ...samples].join('\t');
    return this.withLines([...this.lines.slice(0, -1), columns]);
  }

  /** @internal */
  withProvenance({ version, commandLine }: Provenance): VariantHeader {
    const versionLine = `##lociflowVersion=${version}`;
    const commandText = `##lociflowCommand=${commandLine.replace(/\p{Cc}/gu, ' ')}`;
    return this.withLines([...this.lines, ...(this.lines.includes(versionLine) ? [] : [versionLine]), commandText]);
  }

  /** Of two lines with one ID, or two accounts of a tool's command or date, the first stands. Samples must be equal. */
  merge(other: Header<Variant>): VariantHeader {
    if (other === this) return this;
    const lines = mergeHeaderLines(this, other instanceof VariantHeader ? other : new VariantHeader(other.lines));
    return lines === this.lines ? this : this.withLines(lines);
  }

  view(bytes: Buffer, offset: number, limit: number): Variant {
    if (BinaryVariant.isAt(bytes, offset, limit)) return new BinaryVariant(this, bytes, offset, limit);
    return new Variant(this, bytes, offset, limit);
  }
}

function arrange(lines: readonly string[]): string[] {
  const isFileFormat = (line: string): boolean => line.startsWith('##fileformat=');
  const isColumns = (line: string): boolean => line.startsWith('#CHROM');
  const middle = lines.filter((line) => !isFileFormat(line) && !isColumns(line));
  return [lines.find(isFileFormat) ?? DEFAULT_FILE_FORMAT, ...middle, lines.find(isColumns) ?? FIXED_LINE];
}

function parseSamples(line: string): string[] {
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

function toContig({ ID, length: digits = '', md5 }: HeaderFields): Contig {
  const length = /^\d+$/.test(digits) ? Number(digits) : 0;
  return { name: ID as string, ...(length > 0 && { length }), ...(md5 && { md5 }) };
}

/** As in htslib, an unknown type is a string, and an unknown count is any count. */
function toDefinitions(entries: readonly HeaderFields[]): Map<string, FieldDefinition> {
  const definitions = new Map<string, FieldDefinition>();
  for (const { ID: id = '', Number: count = '.', Type: named = '', Description: description } of entries) {
    const type = (FIELD_TYPES.includes(named) ? named : 'String') as FieldType;
    const number = /^\d+$/.test(count) ? Number(count) : count;
    definitions.set(id, { id, number, type, description });
  }
  return definitions;
}
