import {
  type Attributes,
  escapeGff3,
  formatAttributes,
  parseAttributes,
  RESERVED_IN_CONTIGS,
  unescapeGff3,
} from '../../model/feature/attributes.js';
import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import { parseFloatText } from '../../model/numbers.js';
import { asFloat, readFloat, spellNumber } from './floats.js';
import { fromPortable, portableText, toPortable } from './portable-text.js';
import { ANYTHING_GOES, asInteger, asList, asRow, asText, ifPresent, isAbsent, type Row, wrongField } from './row.js';
import type { TextLayout } from './text-rows.js';

const IN_ORDER = ['source', 'type', 'name', 'score', 'strand', 'phase', 'attributes'] as const;
type ColumnField = (typeof IN_ORDER)[number];

/** A feature has the fields that its format has a column for. Null is for a column that the line lacks. */
export class FeatureLayout implements TextLayout<Feature> {
  readonly fields: readonly string[];
  private readonly columns: readonly (readonly [ColumnField, number])[];

  constructor(private readonly header: FeatureHeader) {
    const { columns } = header.layout;
    this.columns = IN_ORDER.flatMap((field) =>
      columns[field] === undefined ? [] : [[field, columns[field]] as const],
    );
    const names = this.columns.flatMap(([field]) => (field === 'score' ? [field, 'scoreText'] : field));
    this.fields = ['contig', 'start', 'end', ...names, 'extra'];
  }

  columnsOf({ bytes, offset, limit }: Feature): string[] {
    return portableText(bytes, offset, limit).split('\t');
  }

  toFields(texts: readonly string[]): Row {
    const { layout, textFormat } = this.header;
    const row: Row = {
      contig: textFormat === 'gff3' ? toPortable(unescapeGff3(fromPortable(texts[0]))) : texts[0],
      start: Number(texts[layout.columns.start]) - layout.origin,
      end: Number(texts[layout.columns.end]),
    };
    for (const [field, column] of this.columns) {
      const text: string | undefined = texts[column];
      row[field] = text === undefined ? null : this.readField(field, text);
      // Past its third column a BED may hold anything.
      if (field === 'score' && row.score === null && text !== undefined && text !== layout.blanks[column]) {
        row.scoreText = text;
      }
    }
    row.extra = texts.slice(layout.extraColumn);
    return row;
  }

  toColumns(row: Row): string[] {
    const { layout, textFormat } = this.header;
    const contig = asText(row.contig, 'contig', textFormat === 'gff3' ? ANYTHING_GOES : undefined);
    const texts: (string | undefined)[] = [textFormat === 'gff3' ? escapeGff3(contig, RESERVED_IN_CONTIGS) : contig];
    texts[layout.columns.start] = String(asInteger(row.start, 'start') + layout.origin);
    texts[layout.columns.end] = String(asInteger(row.end, 'end'));
    for (const [field, column] of this.columns) {
      const text = this.spellField(field, row);
      if (text !== undefined) texts[column] = text;
    }
    asList(row.extra, 'extra').forEach((text, index) => {
      texts[layout.extraColumn + index] = asText(text, 'each of extra');
    });
    texts.length = Math.max(texts.length, layout.fewestColumns);
    return Array.from(texts, (text, column) => text ?? layout.blanks[column]);
  }

  private readField(field: ColumnField, text: string): unknown {
    if (field === 'score') return readFloat(text) ?? null;
    if (field === 'phase') return /^\d$/.test(text) ? parseFloatText(text) : null;
    if (field !== 'attributes') return text;
    const entries = Object.entries(parseAttributes(this.header.textFormat, fromPortable(text)));
    return Object.fromEntries(entries.map(([key, values]) => [toPortable(key), values?.map(toPortable)]));
  }

  private spellField(field: ColumnField, row: Row): string | undefined {
    const value = row[field];
    if (isAbsent(value)) return field === 'score' ? ifPresent(row.scoreText, 'scoreText', asText) : undefined;
    if (field === 'score') return spellNumber(asFloat(value, field));
    if (field === 'phase') return String(asInteger(value, field));
    return field === 'attributes'
      ? formatAttributes(this.header.textFormat, asAttributes(value))
      : asText(value, field);
  }
}

/** One value needs no list around it. */
function asAttributes(given: unknown): Attributes {
  const entries = Object.entries(asRow(given, 'attributes')).map(([key, value]) => {
    const values: unknown[] = Array.isArray(value) ? value : isAbsent(value) ? [] : [value];
    const wrong = values.find((item) => typeof item !== 'string' && typeof item !== 'number');
    if (wrong !== undefined) throw wrongField(`each value of attributes.${key}`, wrong, 'a string');
    return [key, values.map(String)];
  });
  return Object.fromEntries(entries);
}
