import { BinaryVariant } from '../../model/variant/binary/binary-variant.js';
import { Column } from '../../model/variant/columns.js';
import type { VariantHeader } from '../../model/variant/header.js';
import { splitInfo, splitList } from '../../model/variant/values.js';
import type { Variant } from '../../model/variant/variant.js';

const DESCRIPTION = 'Description="Not declared in the input"';
const FIT_FOR_A_LINE = /^[^\s,<>"[]+$/;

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
    for (const name of record.filters) if (!keys.numbers.has(name)) declare('FILTER', name, `,${DESCRIPTION}`);
    for (const [key] of splitInfo(record.column(Column.info))) {
      if (!header.info.has(key)) declare('INFO', key, `,Number=1,Type=String,${DESCRIPTION}`);
    }
    for (const key of splitList(record.column(Column.format), ':')) {
      if (!header.format.has(key)) declare('FORMAT', key, `,Number=1,Type=String,${DESCRIPTION}`);
    }
  }
  return lines.size === 0 ? header : header.withLines([...header.lines, ...lines]);
}
