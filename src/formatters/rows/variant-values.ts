import type { FieldDefinition } from '../../model/variant/declarations.js';
import { MISSING } from '../../model/variant/values.js';
import { readFloat, spellNumber } from './floats.js';
import { isAbsent, wrongField } from './row.js';

/**
 * An INFO or FORMAT value, typed as the header says. Whatever does not fit its type stays a string,
 * and strings keep their percent escapes, so that no record is refused or changed on the way through.
 */
export function readValue(text: string, definition: FieldDefinition | undefined): unknown {
  if (text === MISSING) return null;
  if (definition === undefined || definition.type === 'Flag') return text;
  const { type, number } = definition;
  if (number !== 1) return text.split(',').map((item) => readItem(item, type));
  return readItem(text, type);
}

function readItem(text: string, type: string): unknown {
  if (text === MISSING) return null;
  if (type === 'Float') return readFloat(text) ?? text;
  return type === 'Integer' && /^[-+]?\d{1,15}$/.test(text) ? Number(text) + 0 : text;
}

export interface Separators {
  readonly ofValue: RegExp;
  readonly ofItem: RegExp;
}

export const INFO_SEPARATORS: Separators = { ofValue: /[;\t\n]/g, ofItem: /[,;\t\n]/g };
export const FORMAT_SEPARATORS: Separators = { ofValue: /[:\t\n]/g, ofItem: /[,:\t\n]/g };

export function spellValue(value: unknown, key: string, { ofValue, ofItem }: Separators): string {
  if (!Array.isArray(value)) return spellItem(value, key, ofValue);
  return value.length === 0 ? MISSING : value.map((item) => spellItem(item, key, ofItem)).join(',');
}

function spellItem(item: unknown, key: string, separators: RegExp): string {
  if (typeof item === 'number') return spellNumber(item);
  if (isAbsent(item)) return MISSING;
  if (typeof item !== 'string') throw wrongField(key, item, 'a number, a string, null or a list of those');
  return item.replace(separators, percentEscape);
}

function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}
