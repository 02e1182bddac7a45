import type { Alignment } from '../../../model/alignment/alignment.js';
import { DataError, quote, UsageError } from '../../../model/errors.js';
import type { Feature } from '../../../model/feature/feature.js';
import { parseFloatText } from '../../../model/numbers.js';
import type { GenomicRecord, Header, Placed } from '../../../model/record.js';
import { formatRegion } from '../../../model/region.js';
import type { Variant } from '../../../model/variant/variant.js';

type Getter = (record: Placed) => unknown;

const NAMED: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  alignment: {
    mapq: 'mappingQuality',
    mappingquality: 'mappingQuality',
    templatelength: 'templateLength',
    sequencelength: 'sequenceLength',
  },
  variant: { qual: 'quality', quality: 'quality' },
  feature: { score: 'score', value: 'score' },
};
const OFFERED: Readonly<Record<string, string>> = {
  alignment: 'mappingQuality, templateLength, sequenceLength, or a tag such as NM',
  variant: "quality, INFO/KEY, or a column's number",
  feature: "score, a column's number, or in GFF3 and GTF an attribute",
};
const MISSING = /^(?:\.|NA|)$/;

/** Gives a record's value of a field, or NaN where it has none. */
export function createFieldReader(field: string, header: Header): (record: GenomicRecord) => number {
  const get = findGetter(field, header);
  if (get === undefined) {
    throw new UsageError(
      `${header.kind}s (${header.textFormat}) have no field ${quote(field)}. Give length, ${OFFERED[header.kind]}`,
    );
  }
  return (record) => {
    const found = get(record as Placed);
    const value = Array.isArray(found) && found.length === 1 ? found[0] : found;
    if (typeof value === 'number') return value;
    const text = String(value ?? '').trim();
    const number = MISSING.test(text) ? Number.NaN : parseFloatText(text);
    if (number !== undefined) return number;
    const advice =
      Array.isArray(found) && record.kind === 'variant'
        ? '. If it has one for each ALT, use `lociflow normalize --split` first'
        : '';
    throw new DataError(`field ${quote(field)} is ${quote(text)}, and not one number${advice}`, {
      place: formatRegion(record as Placed),
    });
  };
}

function findGetter(field: string, { kind, textFormat }: Header): Getter | undefined {
  const lowerCase = field.toLowerCase();
  if (lowerCase === 'length') return ({ start, end }) => end - start;
  if (Object.hasOwn(NAMED[kind], lowerCase)) return (record) => Reflect.get(record, NAMED[kind][lowerCase]);
  if (kind === 'alignment')
    return /^[A-Za-z]\w$/.test(field) ? (record) => (record as Placed<Alignment>).tag(field) : undefined;
  if (/^[1-9]\d*$/.test(field)) return (record) => (record as Feature | Variant).column(Number(field) - 1);
  if (kind === 'variant') {
    const key = /^info[/.](.+)$/i.exec(field)?.[1];
    return key === undefined ? undefined : (record) => (record as Variant).info[key];
  }
  return textFormat === 'gff3' || textFormat === 'gtf' ? (record) => (record as Feature).attributes[field] : undefined;
}
