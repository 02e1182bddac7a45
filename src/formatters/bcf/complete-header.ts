import { Column, columnEnd, skipColumns } from '../../model/variant/columns.js';
import { filterNames, formatKeys, visitInfo } from '../../model/variant/names.js';
import { BinaryVariant, type Variant, type VariantHeader } from '../../model/variant/variant.js';

const DESCRIPTION = 'Description="Not declared in the input"';
const ONE_STRING = `,Number=1,Type=String,${DESCRIPTION}`;
const FIT_FOR_A_LINE = /^(?:[^\s,<>"[]+|<[^\s,<>"]+>)$/;

/** The header with a line for each contig, filter and key that it lacks. As in htslib, such a field is one string. */
export function completeHeader(header: VariantHeader, records: readonly Variant[]): VariantHeader {
  const { contigs, keys } = header.numbering;
  const lines = new Set<string>();
  const declare = (key: string, id: string, rest: string): void => {
    if (FIT_FOR_A_LINE.test(id)) lines.add(`##${key}=<ID=${id}${rest}>`);
  };
  for (const record of records) {
    if (record instanceof BinaryVariant) continue;
    if (!contigs.numbers.has(record.contig)) declare('contig', record.contig, '');
    const { bytes, offset, limit } = record;
    const filtersAt = skipColumns(bytes, offset, limit, Column.filters);
    const filtersEnd = columnEnd(bytes, filtersAt, limit);
    const infoEnd = columnEnd(bytes, filtersEnd + 1, limit);
    for (const name of filterNames.get(bytes, filtersAt, filtersEnd)) {
      if (!keys.numbers.has(name)) declare('FILTER', name, `,${DESCRIPTION}`);
    }
    visitInfo(bytes, filtersEnd + 1, infoEnd, (key) => {
      if (!header.info.has(key)) declare('INFO', key, ONE_STRING);
    });
    if (infoEnd === limit) continue;
    for (const key of formatKeys.get(bytes, infoEnd + 1, columnEnd(bytes, infoEnd + 1, limit))) {
      if (!header.format.has(key)) declare('FORMAT', key, ONE_STRING);
    }
  }
  return lines.size === 0 ? header : header.withLines([...header.lines, ...lines]);
}
