import { parseAttributes } from '../../model/feature/attributes.js';
import { hasKeys } from '../spec/table-settings.js';

const VCF_COLUMNS = ['CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'];
const SAM_COLUMNS = ['QNAME', 'FLAG', 'RNAME', 'POS', 'MAPQ', 'CIGAR', 'RNEXT', 'PNEXT', 'TLEN', 'SEQ', 'QUAL'];
const ATTRIBUTES_COLUMN = 8;

/** A record's fields, by the names that messages and `ignoreFields` use. `format` is the text format of its header. */
export function toFields(format: string, text: string): Map<string, string> {
  if (hasKeys(format))
    return new Map(Object.entries(JSON.parse(text)).map(([key, value]) => [key, JSON.stringify(value)]));
  const columns = text.split('\t');
  if (format === 'vcf') return toVariantFields(columns);
  if (format === 'sam') return new Map(columns.map((value, at) => [SAM_COLUMNS[at] ?? value.slice(0, 2), value]));
  const fields = new Map(columns.map((value, at) => [`column ${at + 1}`, value]));
  if (format !== 'gtf' && format !== 'gff3') return fields;
  fields.delete(`column ${ATTRIBUTES_COLUMN + 1}`);
  for (const [key, values] of Object.entries(parseAttributes(format, columns[ATTRIBUTES_COLUMN] ?? '.'))) {
    fields.set(key, JSON.stringify(values));
  }
  return fields;
}

function toVariantFields(columns: readonly string[]): Map<string, string> {
  const [info, format, ...samples] = columns.slice(VCF_COLUMNS.length - 1);
  const values = samples.map((sample) => sample.split(':'));
  const keys = format?.split(':') ?? [];
  return new Map([
    ...VCF_COLUMNS.slice(0, -1).map((name, at) => [name, columns[at]] as const),
    ...info.split(';').flatMap((entry) => (entry === '.' ? [] : [[`INFO/${entry.split('=', 1)[0]}`, entry] as const])),
    ...keys.map((key, at) => [`FORMAT/${key}`, values.map((sample) => sample[at]).join('\t')] as const),
  ]);
}

/** Takes `FMT/` for `FORMAT/` as bcftools does, `INFO` for all of its keys, and a bare number for that column. */
export function matchFields(names: readonly string[]): (field: string) => boolean {
  const known = new Set(names.map((name) => name.replace(/^FMT(?=\/|$)/, 'FORMAT').replace(/^\d+$/, 'column $&')));
  return (field) => known.has(field) || known.has(field.split('/', 1)[0]);
}

export function listChangedFields(format: string, one: string, other: string): string[] {
  const [ours, theirs] = [toFields(format, one), toFields(format, other)];
  return [...new Set([...ours.keys(), ...theirs.keys()])].filter((name) => ours.get(name) !== theirs.get(name));
}
