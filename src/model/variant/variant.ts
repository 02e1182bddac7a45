// A record has its header, and a header views bytes as either form of record, so the three are declared together.

import { int32At } from '../alignment/layout.js';
import { ByteWriter, viewOf } from '../byte-writer.js';
import { SequenceDictionary } from '../dictionary.js';
import { DataError, locate, quote } from '../errors.js';
import { parseFloatText, parseInteger } from '../numbers.js';
import type { GenomicRecord, Header, HeaderFields, Provenance, StoredBytes } from '../record.js';
import { decodeText, encodeText, RepeatedText } from '../text.js';
import * as layout from './binary/layout.js';
import { Numbering } from './binary/numbering.js';
import { packVariant } from './binary/pack.js';
import { subsetSamples } from './binary/subset-samples.js';
import { Unpacker } from './binary/unpack.js';
import { writeExactFloat, writeFloat } from './binary/write-float.js';
import { buildColumns, changeColumns, type FieldValues, type VariantFields } from './build.js';
import { Column, columnEnd, skipColumns } from './columns.js';
import {
  arrangeLines,
  FIXED_LINE,
  type FieldDefinition,
  parseSamples,
  toContig,
  toDefinitions,
} from './declarations.js';
import { type Genotype, parseGenotype } from './genotype.js';
import { parseHeaderLine } from './header-line.js';
import { mergeHeaderLines } from './merge-headers.js';
import { decodeShortText } from './short-text.js';
import { findSpanEnd } from './span.js';
import { type FieldValue, MISSING, parseInfoValue, parseValue, splitInfo, splitList, splitText } from './values.js';

const contigNames = new RepeatedText();
const scratch = new ByteWriter();
/** The memory of the last line written, which its neighbours share. */
let viewed = { bytes: scratch.bytes, view: scratch.view };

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
    this.lines = arrangeLines(lines);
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

/** One site. Whatever its file's format, its bytes are a VCF line without the line end. */
export class Variant implements GenomicRecord {
  private knownEnd = -1;

  /** @internal */
  constructor(
    readonly header: VariantHeader,
    /** @internal */
    protected line: Buffer,
    /** @internal */
    protected lineStart: number,
    /** @internal */
    protected lineEnd: number,
  ) {}

  static create(header: VariantHeader, fields: VariantFields): Variant {
    return viewColumns(header, buildColumns(header, fields));
  }

  get kind(): 'variant' {
    return 'variant';
  }

  get bytes(): Buffer {
    return this.line;
  }

  get offset(): number {
    return this.lineStart;
  }

  get limit(): number {
    return this.lineEnd;
  }

  /** @internal The binary form of a record that came from BCF. */
  get stored(): StoredBytes | undefined {
    return undefined;
  }

  get contig(): string {
    const { bytes, offset, limit } = this;
    return contigNames.decode(bytes, offset, columnEnd(bytes, offset, limit));
  }

  /** POS as VCF spells it: 1-based, and 0 for a telomere. */
  get position(): number {
    const { bytes, offset, limit } = this;
    const at = columnEnd(bytes, offset, limit) + 1;
    return parseInteger(bytes, at, columnEnd(bytes, at, limit));
  }

  /** A telomere at position 0 counts as being on the first base. */
  get start(): number {
    return Math.max(0, this.position - 1);
  }

  /** From REF, or from `END`, `SVLEN` or `LEN` where they reach further. */
  get end(): number {
    if (this.knownEnd < 0) this.knownEnd = Math.max(1, findSpanEnd(this.bytes, this.offset, this.limit, this.position));
    return this.knownEnd;
  }

  get ids(): string[] {
    return splitList(this.column(Column.ids), ';');
  }

  get reference(): string {
    return this.column(Column.reference);
  }

  get alternates(): string[] {
    return splitList(this.column(Column.alternates), ',');
  }

  get quality(): number | undefined {
    return parseFloatText(this.column(Column.quality));
  }

  /** `['PASS']`, the filters that failed, or none where none was applied. */
  get filters(): string[] {
    return splitList(this.column(Column.filters), ';');
  }

  /** The INFO values by key, typed as the header says. One that is not of its type, as real files have, stays text. */
  get info(): FieldValues {
    const info: Record<string, FieldValue | undefined> = Object.create(null);
    for (const [key, text] of splitInfo(this.column(Column.info))) {
      const definition = this.header.info.get(key);
      info[key] ??= text === undefined ? true : parseInfoValue(text, definition);
    }
    return { ...info };
  }

  /** The FORMAT values of each sample, in the header's order. */
  get samples(): FieldValues[] {
    const columns = this.toString().split('\t');
    const keys = splitList(columns[Column.format] ?? '', ':');
    return this.header.samples.map((_, index) => this.parseSample(keys, columns[Column.firstSample + index]));
  }

  /** The FORMAT values of one sample, by name or number. */
  sample(which: string | number): FieldValues | undefined {
    const index = typeof which === 'number' ? which : this.header.samples.indexOf(which);
    if (this.header.samples[index] === undefined) return undefined;
    return this.parseSample(splitList(this.column(Column.format), ':'), this.column(Column.firstSample + index));
  }

  /** One for each sample. It is undefined where the record has no `GT`. */
  get genotypes(): (Genotype | undefined)[] {
    const columns = this.toString().split('\t');
    const at = columns[Column.format]?.split(':').indexOf('GT') ?? -1;
    return this.header.samples.map((_, index) => {
      if (at < 0) return undefined;
      return this.located(() => parseGenotype(columns[Column.firstSample + index].split(':')[at] || MISSING));
    });
  }

  /** All fields as plain values, in the shape that `Variant.create` takes. */
  toFields(): VariantFields {
    const { contig, ids, reference, alternates, quality, filters, info, samples } = this;
    return { contig, start: this.position - 1, ids, reference, alternates, quality, filters, info, samples };
  }

  /** A new record with some fields replaced. The others keep their spelling. */
  with(changes: Partial<VariantFields>): Variant {
    return this.withColumns(changeColumns(this.header, this.columns(), changes));
  }

  detach(): Variant {
    const bytes = Buffer.from(this.bytes.subarray(this.offset, this.limit));
    return new Variant(this.header, bytes, 0, bytes.length);
  }

  /** The VCF line. */
  toString(): string {
    return decodeText(this.bytes, this.offset, this.limit);
  }

  /** @internal The text of one column, or '' past the last. */
  column(index: number): string {
    const { bytes, limit } = this;
    const at = skipColumns(bytes, this.offset, limit, index);
    return decodeShortText(bytes, at, columnEnd(bytes, at, limit));
  }

  /** @internal REF, then the ALTs. */
  alleles(): string[] {
    const { bytes, limit } = this;
    const at = skipColumns(bytes, this.offset, limit, Column.reference);
    const end = columnEnd(bytes, at, limit);
    const reference = decodeShortText(bytes, at, end);
    const alternates = decodeShortText(bytes, end + 1, columnEnd(bytes, end + 1, limit));
    if (alternates.length === 1 && alternates !== MISSING) return [reference, alternates];
    const alleles = [reference];
    for (const allele of splitList(alternates, ',')) alleles.push(allele);
    return alleles;
  }

  /** @internal The text of all columns, with nothing lost: a float from BCF has all its digits. */
  columns(): string[] {
    return splitText(this.toString(), '\t');
  }

  /** @internal A record made from this one's changed `columns()`. They are trusted. */
  withColumns(columns: readonly string[], header: VariantHeader = this.header): Variant {
    return viewColumns(header, columns);
  }

  /** @internal The record with only the samples of these numbers, which are those of `header`. */
  withSampleColumns(samples: readonly number[], header: VariantHeader): Variant {
    const { bytes, offset, limit } = this;
    const fixedCount = samples.length === 0 ? Column.info : Column.format;
    const ends = [columnEnd(bytes, skipColumns(bytes, offset, limit, fixedCount), limit)];
    scratch.clear();
    scratch.copy(bytes, offset, ends[0]);
    for (const sample of samples) {
      while (ends.length <= sample + 1) ends.push(columnEnd(bytes, ends[ends.length - 1] + 1, limit));
      scratch.copy(bytes, ends[sample], ends[sample + 1]);
    }
    return new Variant(header, Buffer.from(scratch.written()), 0, scratch.length);
  }

  /** @internal Writes the VCF line, without its end. */
  writeLine(output: ByteWriter): void {
    if (this.line !== viewed.bytes) viewed = { bytes: this.line, view: viewOf(this.line) };
    output.copyFrom(viewed.view, this.lineStart, this.lineEnd);
  }

  /** @internal How messages name this record. */
  get place(): string {
    return `${this.contig}:${this.position}`;
  }

  private parseSample(keys: readonly string[], column: string | undefined): FieldValues {
    const texts = column?.split(':') ?? [];
    const parse = (key: string, index: number): FieldValue | undefined =>
      parseValue(texts[index] ?? MISSING, 'FORMAT', key === 'GT' ? undefined : this.header.format.get(key));
    return this.located(() => Object.fromEntries(keys.map((key, index) => [key, parse(key, index)])));
  }

  private located<T>(parse: () => T): T {
    try {
      return parse();
    } catch (error) {
      throw locate(error, { place: this.place });
    }
  }
}

export function viewColumns(header: VariantHeader, columns: readonly string[]): Variant {
  const bytes = encodeText(columns.join('\t'));
  return new Variant(header, bytes, 0, bytes.length);
}

const NOT_MADE = Buffer.alloc(0);
const unpacker = new Unpacker(writeFloat);
const exactUnpacker = new Unpacker(writeExactFloat);
const binaryScratch = new ByteWriter();

/** A record from BCF. It keeps its binary form, so that floats keep their bits, and makes its line when asked. */
export class BinaryVariant extends Variant {
  constructor(
    header: VariantHeader,
    readonly packed: Buffer,
    readonly packedStart: number,
    readonly packedEnd: number,
  ) {
    super(header, NOT_MADE, 0, 0);
  }

  /** A contig's number is too small to have a high byte, and a VCF line has no zero byte. */
  static isAt(bytes: Buffer, offset: number, limit: number): boolean {
    return limit - offset > layout.ID_AT && bytes[offset + layout.CONTIG_AT + 3] === 0;
  }

  override get stored(): StoredBytes {
    return { bytes: this.packed, offset: this.packedStart, limit: this.packedEnd };
  }

  override get bytes(): Buffer {
    if (this.line === NOT_MADE) {
      binaryScratch.clear();
      unpacker.unpack(this.header, this.packed, this.packedStart, binaryScratch);
      this.line = Buffer.from(binaryScratch.written());
    }
    return this.line;
  }

  override get limit(): number {
    return this.bytes.length;
  }

  override get contig(): string {
    return this.header.numbering.contigs.names[int32At(this.packed, this.packedStart + layout.CONTIG_AT)] as string;
  }

  override get position(): number {
    return int32At(this.packed, this.packedStart + layout.POSITION_AT) + 1;
  }

  override get end(): number {
    // Older writers leave SVLEN and LEN out of the stored span.
    if (this.header.hasLengthFields && layout.hasSymbolicAllele(this.packed, this.packedStart)) return super.end;
    return Math.max(this.start + 1, this.position - 1 + int32At(this.packed, this.packedStart + layout.SPAN_AT));
  }

  override detach(): Variant {
    return copyOf(this.header, this.packed.subarray(this.packedStart, this.packedEnd));
  }

  override writeLine(output: ByteWriter): void {
    if (this.line === NOT_MADE) unpacker.unpack(this.header, this.packed, this.packedStart, output);
    else output.copy(this.line);
  }

  override columns(): string[] {
    binaryScratch.clear();
    exactUnpacker.unpack(this.header, this.packed, this.packedStart, binaryScratch);
    return decodeText(binaryScratch.bytes, 0, binaryScratch.length).split('\t');
  }

  /** A change that BCF can't hold, such as an undeclared key, leaves a record of text. */
  override withColumns(columns: readonly string[], header: VariantHeader = this.header): Variant {
    const text = super.withColumns(columns, header);
    try {
      binaryScratch.clear();
      packVariant(header, text, binaryScratch);
      return copyOf(header, binaryScratch.written());
    } catch (error) {
      if (error instanceof DataError) return text;
      throw error;
    }
  }

  override withSampleColumns(samples: readonly number[], header: VariantHeader): Variant {
    subsetSamples(this.packed, this.packedStart, this.header.samples.length, samples, binaryScratch);
    return copyOf(header, binaryScratch.written());
  }
}

function copyOf(header: VariantHeader, bytes: Buffer): BinaryVariant {
  return new BinaryVariant(header, Buffer.from(bytes), 0, bytes.length);
}
