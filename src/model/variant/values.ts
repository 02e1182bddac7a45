import { DataError, quote } from '../errors.js';
import { formatFloat, parseFloatText } from '../numbers.js';
import type { FieldDefinition } from './declarations.js';

/** A flag is `true`. A field of `Number=1` is one value, and any other a list, with undefined for each `.`. */
export type FieldValue = true | number | string | readonly (number | string | undefined)[];

export const MISSING = '.';
const INTEGER = /^[-+]?\d+$/;
const ESCAPE = /%(3A|3B|3D|25|2C|0D|0A|09)/gi;

/** A field that the header does not declare is one string. */
export function parseValue(text: string, column: string, definition?: FieldDefinition): FieldValue | undefined {
  if (definition?.type === 'Flag') return text === '0' ? undefined : true;
  if (text === MISSING) return undefined;
  if (definition === undefined) return unescapeText(text);
  const isNumeric = definition.type === 'Integer' || definition.type === 'Float';
  if (definition.number === 1 && !isNumeric) return unescapeText(text);
  if (text === '') return definition.number === 1 ? undefined : [];
  const values = text.split(',').map((item) => {
    if (item === MISSING || (item === '' && isNumeric)) return undefined;
    return isNumeric ? parseNumber(item, column, definition) : unescapeText(item);
  });
  return definition.number === 1 && values.length === 1 ? values[0] : values;
}

export function parseInfoValue(text: string, definition: FieldDefinition | undefined): FieldValue | undefined {
  try {
    return parseValue(text, 'INFO', definition);
  } catch {
    return text.includes(',') ? text.split(',') : text;
  }
}

function parseNumber(text: string, column: string, definition: FieldDefinition): number {
  const value = definition.type === 'Float' ? parseFloatText(text) : INTEGER.test(text) ? Number(text) : undefined;
  if (value !== undefined) return value;
  throw wrongType(text, column, definition);
}

export function wrongType(text: string, column: string, { id, type }: FieldDefinition): DataError {
  return new DataError(`${column}/${id} has the value ${quote(text)}, but the header says Type=${type}`);
}

function unescapeText(text: string): string {
  return text.replace(ESCAPE, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

const SPECIAL = { INFO: /[%;=,\t\r\n]/g, FORMAT: /[%:,\t\r\n]/g };

export function formatValue(value: Exclude<FieldValue, true> | undefined, column: 'INFO' | 'FORMAT'): string {
  if (value === undefined) return MISSING;
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value !== 'string') return Array.from(value, (item) => formatValue(item, column)).join(',') || MISSING;
  const escapeOne = (special: string): string =>
    `%${special.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return value.replace(SPECIAL[column], escapeOne) || MISSING;
}

/** Whole numbers in full, and others to the six digits that htslib prints. */
export function formatNumber(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : formatFloat(value);
}

export function splitList(text: string, separator: string): string[] {
  if (text === MISSING || text === '') return [];
  return splitText(text, separator);
}

/** `split` by one character. For the few items of a field, a loop is faster than that call into the runtime. */
export function splitText(text: string, separator: string): string[] {
  let end = text.indexOf(separator);
  if (end < 0) return [text];
  const items: string[] = [];
  let start = 0;
  for (; end >= 0; end = text.indexOf(separator, start)) {
    items.push(text.slice(start, end));
    start = end + 1;
  }
  items.push(text.slice(start));
  return items;
}

/** The keys of an INFO column with their text, which a flag lacks. */
export function splitInfo(text: string): [string, string | undefined][] {
  return splitList(text, ';')
    .filter((entry) => entry !== '')
    .map((entry) => {
      const equals = entry.indexOf('=');
      return equals < 0 ? [entry, undefined] : [entry.slice(0, equals), entry.slice(equals + 1)];
    });
}

export function joinInfo(entries: readonly (readonly [string, string | undefined])[]): string {
  return entries.map(([key, text]) => (text === undefined ? key : `${key}=${text}`)).join(';') || MISSING;
}
