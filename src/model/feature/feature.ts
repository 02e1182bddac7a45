// A record has its header, and a header views bytes as its records, so the two are declared together.
import { AlignmentHeader } from '../alignment/alignment.js';
import { SequenceDictionary } from '../dictionary.js';
import { DataError, quote, UsageError } from '../errors.js';
import { parseFloatBytes, parseFloatText, parseInteger } from '../numbers.js';
import type { GenomicRecord, Header } from '../record.js';
import type { Region } from '../region.js';
import { decodeText, encodeText, RepeatedText } from '../text.js';
import { type Attributes, parseAttributes, unescapeGff3 } from './attributes.js';
import { buildLine, type FeatureFields } from './build.js';
import { findColumn, findColumnEnd } from './columns.js';
import { type FeatureFormat, LAYOUTS, type Layout } from './layout.js';

const PLUS = 43;
const MINUS = 45;
const FOURTH = 3;
const BLOCK_SIZES = 10;
const BLOCK_STARTS = 11;
const NUMBER_LIST = /^\d+(?:,\d+)*,?$/;

export class FeatureHeader implements Header<Feature> {
  readonly kind = 'feature';
  readonly textFormat: FeatureFormat;
  readonly lines: readonly string[];
  /** Only an interval list has one. GFF3's `##sequence-region` lines may name any part of any of the contigs. */
  readonly dictionary: SequenceDictionary;
  /** @internal */
  readonly layout: Layout;
  private readonly contigs = new RepeatedText();

  constructor(textFormat: FeatureFormat = 'bed', lines: readonly string[] = []) {
    if (!Object.hasOwn(LAYOUTS, textFormat)) throw new UsageError(`${quote(textFormat)} is not a format of features`);
    this.textFormat = textFormat;
    this.lines = lines;
    this.layout = LAYOUTS[textFormat];
    this.dictionary = textFormat === 'interval-list' ? new AlignmentHeader(lines).dictionary : SequenceDictionary.empty;
  }

  withLines(lines: readonly string[]): FeatureHeader {
    return new FeatureHeader(this.textFormat, lines);
  }

  /** @internal Features get no such line: most readers of them expect none. */
  withProvenance(): FeatureHeader {
    return this;
  }

  merge(other: Header<Feature>): FeatureHeader {
    if (other.textFormat !== this.textFormat) {
      const advice = `Convert one with \`lociflow view -O ${this.textFormat}\``;
      throw new DataError(`${this.textFormat} and ${other.textFormat} records can't be mixed. ${advice}`);
    }
    const lines =
      this.textFormat === 'interval-list'
        ? new AlignmentHeader(this.lines).merge(new AlignmentHeader(other.lines)).lines
        : mergeLines(this.lines, other.lines);
    return lines.length === this.lines.length ? this : this.withLines(lines);
  }

  view(bytes: Buffer, offset: number, limit: number): Feature {
    const { columns, origin } = this.layout;
    const name = this.contigs.decode(bytes, offset, findColumnEnd(bytes, offset, limit));
    const startAt = findColumn(bytes, offset, limit, columns.start);
    const endAt = findColumnEnd(bytes, startAt, limit) + 1;
    const start = parseInteger(bytes, startAt, endAt - 1) - origin;
    const end = parseInteger(bytes, endAt, findColumnEnd(bytes, endAt, limit));
    return new Feature(this, bytes, offset, limit, this.textFormat === 'gff3' ? unescapeGff3(name) : name, start, end);
  }
}

/** A file has one version and one track line, so the first of each stands. */
function mergeLines(ours: readonly string[], theirs: readonly string[]): string[] {
  const identify = (line: string): string => /^(?:##gff-version|track)\b/.exec(line)?.[0] ?? line;
  const known = new Set(ours.map(identify));
  return [...ours, ...theirs.filter((line) => !known.has(identify(line)))];
}

/** An interval of a contig. Its bytes are one tab-separated line of its header's format, without the line end. */
export class Feature implements GenomicRecord {
  readonly header: FeatureHeader;
  readonly bytes: Buffer;
  readonly offset: number;
  readonly limit: number;
  readonly contig: string;
  readonly start: number;
  readonly end: number;

  /** @internal */
  constructor(
    header: FeatureHeader,
    bytes: Buffer,
    offset: number,
    limit: number,
    contig: string,
    start: number,
    end: number,
  ) {
    this.header = header;
    this.bytes = bytes;
    this.offset = offset;
    this.limit = limit;
    this.contig = contig;
    this.start = start;
    this.end = end;
  }

  static create(header: FeatureHeader, fields: FeatureFields): Feature {
    return viewLine(header, buildLine(header.textFormat, fields));
  }

  get kind(): 'feature' {
    return 'feature';
  }

  /** All columns, as the line spells them. */
  get columns(): string[] {
    return decodeText(this.bytes, this.offset, this.limit).split('\t');
  }

  /** One column, counting from 0. */
  column(index: number): string | undefined {
    const { bytes, limit } = this;
    const at = findColumn(bytes, this.offset, limit, index);
    return at > limit ? undefined : decodeText(bytes, at, findColumnEnd(bytes, at, limit));
  }

  /** In GFF3 and GTF it is `Name`, or else the attribute that identifies the feature most closely. */
  get name(): string | undefined {
    const { columns } = this.header.layout;
    if (columns.attributes === undefined) return this.text(columns.name);
    const { attributes, type } = this;
    const keys = ['Name', 'ID', `${type}_name`, `${type}_id`, 'transcript_id', 'gene_id'];
    return keys.map((key) => attributes[key]?.[0]).find(Boolean);
  }

  /** In bedGraph it is the value. So it is in a BED of four columns, which on a pipe can't be told from bedGraph. */
  get score(): number | undefined {
    const { bytes, offset, limit, header } = this;
    const column = header.layout.columns.score;
    if (column === undefined) return undefined;
    let at = findColumn(bytes, offset, limit, column);
    if (at > limit && header.textFormat === 'bed') at = findColumn(bytes, offset, limit, FOURTH);
    if (at > limit) return undefined;
    const end = findColumnEnd(bytes, at, limit);
    return parseFloatBytes(bytes, at, end) ?? parseFloatText(bytes.toString('latin1', at, end).trim());
  }

  get strand(): '+' | '-' | undefined {
    const { bytes, limit } = this;
    const column = this.header.layout.columns.strand;
    if (column === undefined) return undefined;
    const at = findColumn(bytes, this.offset, limit, column);
    if (findColumnEnd(bytes, at, limit) !== at + 1) return undefined;
    return bytes[at] === PLUS ? '+' : bytes[at] === MINUS ? '-' : undefined;
  }

  get source(): string | undefined {
    return this.text(this.header.layout.columns.source);
  }

  /** Such as `gene` or `exon`, in GFF3 and GTF. */
  get type(): string | undefined {
    return this.text(this.header.layout.columns.type);
  }

  get phase(): number | undefined {
    const text = this.text(this.header.layout.columns.phase);
    return text === undefined ? undefined : parseFloatText(text);
  }

  get attributes(): Attributes {
    return parseAttributes(this.header.textFormat, this.text(this.header.layout.columns.attributes) ?? '.');
  }

  /** An attribute's first value. */
  attribute(key: string): string | undefined {
    return this.attributes[key]?.[0];
  }

  /** The blocks of a BED12 line, such as a transcript's exons. Any other feature is one block. */
  get blocks(): Region[] {
    const { contig, start, end } = this;
    const columns = this.header.textFormat === 'bed' ? this.columns : [];
    const [sizes, starts] = [columns[BLOCK_SIZES], columns[BLOCK_STARTS]].map((text = '') =>
      NUMBER_LIST.test(text) ? text.replace(/,$/, '').split(',').map(Number) : [],
    );
    const count = Number(columns[BLOCK_SIZES - 1]);
    if (count === 0 || sizes.length !== count || starts.length !== count) return [{ contig, start, end }];
    return starts.map((from, index) => ({ contig, start: start + from, end: start + from + sizes[index] }));
  }

  /** The fields that it has, as plain values, in the shape that `Feature.create` takes. */
  toFields(): FeatureFields {
    const { contig, start, end, strand, source, type, phase, columns } = this;
    const { layout } = this.header;
    const { name, score = Infinity, attributes } = layout.columns;
    const optional = {
      name: this.text(name),
      score: score < columns.length ? this.score : undefined,
      ...{ strand, source, type, phase },
      attributes: attributes === undefined ? undefined : { ...this.attributes },
      extra: columns.length > layout.extraColumn ? columns.slice(layout.extraColumn) : undefined,
    };
    return {
      contig,
      start,
      end,
      ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
    };
  }

  /** A new record with some fields changed. The other columns keep their spelling. */
  with(changes: Partial<FeatureFields>): Feature {
    const { header, contig, start, end } = this;
    return viewLine(header, buildLine(header.textFormat, { contig, start, end, ...changes }, this.columns));
  }

  detach(): Feature {
    const bytes = Buffer.from(this.bytes.subarray(this.offset, this.limit));
    return new Feature(this.header, bytes, 0, bytes.length, this.contig, this.start, this.end);
  }

  private text(column: number | undefined): string | undefined {
    const text = column === undefined ? undefined : this.column(column);
    return text === '.' || text === '' ? undefined : text;
  }
}

function viewLine(header: FeatureHeader, line: string): Feature {
  const bytes = encodeText(line);
  return header.view(bytes, 0, bytes.length);
}
