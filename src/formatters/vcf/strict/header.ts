import { DataError, quote } from '../../../model/errors.js';
import { FIELD_TYPES } from '../../../model/variant/declarations.js';
import { type HeaderLine, parseHeaderLine } from '../../../model/variant/header-line.js';
import type { VariantHeader } from '../../../model/variant/variant.js';
import { CONTIG_NAME, KEY, RESERVED } from './reserved.js';

const FIELD = String.raw`[A-Za-z_][\w.]*=(?:"(?:[^"\\]|\\.)*"|\[[^\]]*\]|[^,"<>[][^,<>]*)`;
const STRUCTURE = new RegExp(`^<${FIELD}(?:, ?${FIELD})*>$`, 's');
const REQUIRED_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['INFO', ['ID', 'Number', 'Type', 'Description']],
  ['FORMAT', ['ID', 'Number', 'Type', 'Description']],
  ['FILTER', ['ID', 'Description']],
  ['ALT', ['ID', 'Description']],
  ['META', ['ID', 'Number', 'Type', 'Values']],
  ['contig', ['ID']],
  ['SAMPLE', ['ID']],
]);

type Fields = ReadonlyMap<string, string>;

/** Holds a header to the version of the specification that it names. */
export function checkHeaderLines(lines: readonly string[], { version, samples }: VariantHeader): void {
  if (!/^##fileformat=VCFv4\.[0-5]$/.test(lines[0])) {
    throw new DataError(`the first line must be ##fileformat=VCFv4.0 to VCFv4.5, and is ${quote(lines[0])}`);
  }
  if (samples.length === 0 && !lines[lines.length - 1].endsWith('\tINFO')) {
    throw new DataError('the #CHROM line goes on after INFO, but names no sample');
  }
  const seen = new Set<string>();
  for (const text of lines.slice(1, -1)) {
    const line = parseHeaderLine(text);
    const fault = line === undefined ? 'it is not ##key=value' : (findFault(line, version) ?? findRepeat(line, seen));
    if (fault !== undefined) throw new DataError(`${quote(text)}: ${fault}`);
  }
}

function findRepeat({ key, fields }: HeaderLine, seen: Set<string>): string | undefined {
  if (!REQUIRED_FIELDS.has(key)) return undefined;
  const name = `${key} ${fields?.get('ID')}`;
  if (seen.has(name)) return 'its ID is declared twice';
  seen.add(name);
  return undefined;
}

function findFault({ key, value, fields }: HeaderLine, version: number): string | undefined {
  if (key === '' || value === '') return 'its key or value is empty';
  const required = REQUIRED_FIELDS.get(key) ?? (fields !== undefined && version >= 4.3 ? ['ID'] : undefined);
  if (required === undefined) return undefined;
  if (fields === undefined || !STRUCTURE.test(value)) return 'it is not <key=value,…>, with quotes closed and escaped';
  const lacking = required.find((name) => !fields.has(name));
  if (lacking !== undefined) return `it has no ${lacking}`;
  const leading = [...fields.keys()].filter((name) => required.includes(name));
  const hasFixedOrder = version < 4.4 && key !== 'META';
  if (hasFixedOrder && leading.join() !== required.join())
    return `its fields must be in the order ${required.join(', ')}`;
  if (fields.has('Description') && !/[<,] ?Description="/.test(value)) return 'its Description is not in quotes';
  if (key === 'META' && !/[<,] ?Values=\[/.test(value)) return 'its Values are not in square brackets';
  return findTypeFault(key, fields, version) ?? findIdFault(key, fields, version);
}

function findTypeFault(key: string, fields: Fields, version: number): string | undefined {
  if (!['INFO', 'FORMAT', 'ALT', 'META'].includes(key)) return undefined;
  const [number = '.', type = 'String'] = [fields.get('Number'), fields.get('Type')];
  const isNewer =
    key === 'FORMAT' && ((version >= 4.4 && number === 'P') || (version >= 4.5 && /^(?:L[ARG]|M)$/.test(number)));
  if (!/^(?:\d+|[ARG.])$/.test(number) && !isNewer) return `${quote(number)} is not a Number`;
  if (!FIELD_TYPES.includes(type) || (key === 'FORMAT' && type === 'Flag')) return `${quote(type)} is not a Type here`;
  const reserved = key === 'INFO' || key === 'FORMAT' ? RESERVED[key].get(fields.get('ID') as string) : undefined;
  if (version < 4.3 || reserved === undefined || (String(reserved.number) === number && reserved.type === type)) {
    return undefined;
  }
  return `${key}/${reserved.id} is reserved as Number=${reserved.number},Type=${reserved.type}`;
}

function findIdFault(key: string, fields: Fields, version: number): string | undefined {
  const id = fields.get('ID') as string;
  if (key === 'contig' && !/^\d+$/.test(fields.get('length') ?? '0')) return 'its length is not a whole number';
  if (key === 'ALT' && id.includes(':') && !/^(?:DEL|INS|DUP|INV|CNV|BND):/.test(id)) {
    return 'a subtype must be of DEL, INS, DUP, INV, CNV or BND';
  }
  const isKey = key === 'INFO' || key === 'FORMAT';
  const pattern = version < 4.3 ? undefined : isKey ? KEY : key === 'contig' ? CONTIG_NAME : undefined;
  const isLegal = pattern?.test(id) ?? !(REQUIRED_FIELDS.has(key) && /\s/.test(id));
  return isLegal ? undefined : 'its ID has a character that is not allowed';
}
