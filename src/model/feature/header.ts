import { AlignmentHeader } from '../alignment/header.js';
import { SequenceDictionary } from '../dictionary.js';
import { DataError, quote, UsageError } from '../errors.js';
import { parseInteger } from '../numbers.js';
import type { Header } from '../record.js';
import { RepeatedText } from '../text.js';
import { unescapeGff3 } from './attributes.js';
import { findColumn, findColumnEnd } from './columns.js';
import { Feature } from './feature.js';
import { type FeatureFormat, LAYOUTS, type Layout } from './layout.js';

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
