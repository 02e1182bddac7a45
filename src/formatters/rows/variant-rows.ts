import { DataError, quote } from '../../model/errors.js';
import { Column } from '../../model/variant/columns.js';
import { joinInfo, MISSING, splitInfo, splitList } from '../../model/variant/values.js';
import type { Variant, VariantHeader } from '../../model/variant/variant.js';
import { asFloat, readFloat, spellNumber } from './floats.js';
import { fromPortable, toPortable } from './portable-text.js';
import { asInteger, asList, asRow, asText, isAbsent, type Row } from './row.js';
import type { TextLayout } from './text-rows.js';
import { FORMAT_SEPARATORS, INFO_SEPARATORS, readValue, spellValue } from './variant-values.js';

export class VariantLayout implements TextLayout<Variant> {
  readonly fields = [
    ...['contig', 'start', 'end', 'ids', 'reference', 'alternates', 'quality', 'filters', 'info', 'format'],
    'genotypes',
  ];
  private readonly samples: readonly string[];

  constructor(private readonly header: VariantHeader) {
    this.samples = header.samples.map(toPortable);
  }

  columnsOf(variant: Variant): string[] {
    return variant.columns().map(toPortable);
  }

  toFields(columns: readonly string[], variant?: Variant): Row {
    const format = splitList(columns[Column.format] ?? '', ':');
    return {
      contig: columns[Column.contig],
      start: Number(columns[Column.position]) - 1,
      end: variant?.end,
      ids: splitList(columns[Column.ids] ?? '', ';'),
      reference: columns[Column.reference],
      alternates: splitList(columns[Column.alternates] ?? '', ','),
      quality: readFloat(columns[Column.quality] ?? '') ?? null,
      filters: splitList(columns[Column.filters] ?? '', ';'),
      info: this.readInfo(columns[Column.info] ?? ''),
      format,
      genotypes: this.samples.map((name, index) => this.readSample(name, format, columns[Column.firstSample + index])),
    };
  }

  toColumns(row: Row): string[] {
    const site = [
      asText(row.contig, 'contig'),
      String(asInteger(row.start, 'start') + 1),
      joinList(row.ids, 'ids', ';'),
      asText(row.reference, 'reference'),
      joinList(row.alternates, 'alternates', ','),
      isAbsent(row.quality) ? MISSING : spellNumber(asFloat(row.quality, 'quality')),
      joinList(row.filters, 'filters', ';'),
      spellInfo(asRow(row.info ?? {}, 'info')),
    ];
    return site.concat(this.spellSamples(row));
  }

  private readInfo(column: string): Row {
    const info: Row = {};
    for (const [key, text] of splitInfo(column)) {
      if (Object.hasOwn(info, key)) continue;
      info[key] = text === undefined ? true : readValue(text, this.header.info.get(fromPortable(key)));
    }
    return info;
  }

  /** A key whose value was dropped from the end of the column is absent. */
  private readSample(name: string, format: readonly string[], column: string | undefined): Row {
    const values: Row = { sample: name };
    const texts = column?.split(':') ?? [];
    for (let index = 0; index < Math.min(format.length, texts.length); index++) {
      const key = format[index];
      if (Object.hasOwn(values, key)) continue;
      values[key] = readValue(texts[index], key === 'GT' ? undefined : this.header.format.get(key));
    }
    return values;
  }

  private spellSamples(row: Row): string[] {
    const genotypes = isAbsent(row.genotypes)
      ? this.samples.map((): Row => ({}))
      : asList(row.genotypes, 'genotypes').map((values) => asRow(values, 'each of genotypes'));
    this.checkSamples(genotypes);
    if (genotypes.length === 0) return [];
    const keys = new Set(asList(row.format, 'format').map(asFormatKey));
    const hadGenotype = keys.has('GT');
    for (const values of genotypes) {
      for (const key in values) if (!keys.has(key) && key !== 'sample') keys.add(asFormatKey(key));
    }
    const format = !hadGenotype && keys.delete('GT') ? ['GT', ...keys] : [...keys];
    return [format.join(':') || MISSING, ...genotypes.map((values) => spellSample(values, format))];
  }

  private checkSamples(genotypes: readonly Row[]): void {
    const { samples } = this;
    if (genotypes.length !== samples.length) {
      throw new DataError(`genotypes has ${genotypes.length} entries, but the header has ${samples.length} samples`);
    }
    const wrong = genotypes.findIndex(({ sample }, index) => !isAbsent(sample) && sample !== samples[index]);
    if (wrong < 0) return;
    const found = quote(fromPortable(String(genotypes[wrong].sample)));
    throw new DataError(`genotypes has the sample ${found} where the header has ${quote(samples[wrong])}`);
  }
}

const asFormatKey = (key: unknown): string => asText(key, 'a FORMAT key', /[:\t\n]/);

function joinList(list: unknown, name: string, separator: ',' | ';'): string {
  const forbidden = separator === ',' ? /[,\t\n]/ : /[;\t\n]/;
  const items = asList(list, name).map((item) => asText(item, `each of ${name}`, forbidden));
  return items.join(separator) || MISSING;
}

function spellInfo(info: Row): string {
  const entries: [string, string | undefined][] = [];
  for (const [key, value] of Object.entries(info)) {
    if (value === false || value === undefined) continue;
    const text = value === true ? undefined : spellValue(value, `info.${key}`, INFO_SEPARATORS);
    entries.push([asText(key, 'an INFO key', /[;=\t\n]/), text]);
  }
  return joinInfo(entries);
}

function spellSample(values: Row, format: readonly string[]): string {
  const has = (key: string): boolean => key !== 'sample' && Object.hasOwn(values, key) && values[key] !== undefined;
  const texts = format
    .slice(0, format.findLastIndex(has) + 1)
    .map((key) => (has(key) ? spellValue(values[key], key, FORMAT_SEPARATORS) : MISSING));
  return texts.join(':') || MISSING;
}
