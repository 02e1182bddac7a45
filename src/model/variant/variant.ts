import { ByteWriter } from '../byte-writer.js';
import { locate } from '../errors.js';
import { parseFloatText, parseInteger } from '../numbers.js';
import type { GenomicRecord, StoredBytes } from '../record.js';
import { decodeText, encodeText, RepeatedText } from '../text.js';
import { buildColumns, changeColumns, type FieldValues, type VariantFields } from './build.js';
import { Column, columnEnd, skipColumns } from './columns.js';
import { type Genotype, parseGenotype } from './genotype.js';
import type { VariantHeader } from './header.js';
import { findSpanEnd } from './span.js';
import { type FieldValue, MISSING, parseInfoValue, parseValue, splitInfo, splitList } from './values.js';

const contigNames = new RepeatedText();
const scratch = new ByteWriter();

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
    const end = columnEnd(bytes, at, limit);
    return end === at + 1 && bytes[at] < 128 ? String.fromCharCode(bytes[at]) : decodeText(bytes, at, end);
  }

  /** @internal The text of all columns, with nothing lost: a float from BCF has all its digits. */
  columns(): string[] {
    return this.toString().split('\t');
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
    output.copy(this.line, this.lineStart, this.lineEnd);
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
