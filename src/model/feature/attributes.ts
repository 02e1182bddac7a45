import { DataError, quote } from '../errors.js';
import { decodeText } from '../text.js';
import type { FeatureFormat } from './layout.js';

/** The last column of GFF3 or GTF: each key with its values, free of quotes and escapes. */
export type Attributes = Readonly<Record<string, readonly string[] | undefined>>;

export function parseAttributes(format: FeatureFormat, text: string): Attributes {
  // Without a prototype, any key is only a key.
  const attributes: Record<string, string[]> = Object.create(null);
  if (text === '.') return attributes;
  for (const [key, value] of format === 'gtf' ? gtfPairs(text) : gff3Pairs(text)) {
    attributes[key] ??= [];
    attributes[key].push(value);
  }
  return attributes;
}

function gff3Pairs(text: string): [string, string][] {
  const pairs: [string, string][] = [];
  for (const pair of text.split(';')) {
    const equals = pair.indexOf('=');
    const key = unescapeGff3((equals < 0 ? pair : pair.slice(0, equals)).trim());
    if (key === '') continue;
    for (const value of equals < 0 ? [''] : pair.slice(equals + 1).split(',')) pairs.push([key, unescapeGff3(value)]);
  }
  return pairs;
}

// A `#` where a key would be begins a comment.
const GTF_PAIR = /#.*|([^\s;"]+) *(?:"([^"]*)"?|([^;]*))/gs;

function gtfPairs(text: string): [string, string][] {
  const pairs: [string, string][] = [];
  for (const [, key, quoted, bare] of text.matchAll(GTF_PAIR)) {
    if (key !== undefined) pairs.push([key, quoted ?? bare.trim()]);
  }
  return pairs;
}

export function formatAttributes(format: FeatureFormat, attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([key, values = []]) => {
    if (format === 'gtf') return values.map((value) => formatGtfPair(key, value));
    return values.length === 0 ? [] : `${escapeGff3(key)}=${values.map((value) => escapeGff3(value)).join(',')}`;
  });
  return pairs.join(format === 'gtf' ? ' ' : ';') || '.';
}

/** GTF has no escapes of its own, so what it can't hold is spelled as in GFF3. */
function formatGtfPair(key: string, value: string): string {
  if (key === '') throw new DataError(`the attribute with the value ${quote(value)} has no key`);
  return `${escapeGff3(key, /[\s;"]|^#/g)} "${escapeGff3(value, /["\t\r\n]/g)}";`;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: GFF3 reserves them
const RESERVED_IN_ATTRIBUTES = /[\x00-\x1f\x7f%;=&,]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: GFF3 reserves them
export const RESERVED_IN_CONTIGS: RegExp = /[\x00-\x20\x7f%]|^[#>]/g;

export function escapeGff3(text: string, reserved: RegExp = RESERVED_IN_ATTRIBUTES): string {
  return text.replace(reserved, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

/** A `%` that begins no escape stands for itself. */
export function unescapeGff3(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => decodeText(Buffer.from(escapes.replaceAll('%', ''), 'hex')));
}
