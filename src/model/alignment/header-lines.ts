import { type Contig, SequenceDictionary } from '../dictionary.js';
import { DataError, quote } from '../errors.js';
import type { Header, HeaderFields } from '../record.js';

export function parseHeaderFields(line: string): HeaderFields {
  const fields: Record<string, string> = {};
  for (const field of line.split('\t').slice(1)) if (field[2] === ':') fields[field.slice(0, 2)] ??= field.slice(3);
  return fields;
}

export function isContigLine(line: string): boolean {
  return line.startsWith('@SQ\t');
}

let latest: WeakRef<SequenceDictionary> | undefined;
const declarations = new WeakMap<SequenceDictionary, readonly string[]>();

/** The headers of one run mostly have the same contigs, and a draft assembly's take tens of MB, so they are shared. */
export function toDictionary(lines: readonly string[]): SequenceDictionary {
  if (lines.length === 0) return SequenceDictionary.empty;
  const known = latest?.deref();
  const knownLines = known && declarations.get(known);
  if (known && knownLines?.length === lines.length && lines.every((line, at) => line === knownLines[at])) return known;
  const dictionary = new SequenceDictionary(lines.map((line) => toContig(parseHeaderFields(line))));
  latest = new WeakRef(dictionary);
  declarations.set(dictionary, lines);
  return dictionary;
}

function toContig({ SN, LN, M5, AN }: HeaderFields): Contig {
  if (!SN) throw new DataError('an @SQ header line has no SN field');
  if (!/^\+?\d+ *$/.test(LN ?? '')) throw new DataError(`the @SQ header line of ${quote(SN)} has no valid LN field`);
  if (!M5 && !AN) return { name: SN, length: Number(LN) };
  return { name: SN, length: Number(LN), ...(M5 && { md5: M5 }), ...(AN && { aliases: AN.split(',') }) };
}

type SamHeader = Pick<Header, 'lines' | 'dictionary'>;

/** The first's own lines, where the second adds none. */
export function mergeHeaderLines(first: SamHeader, second: SamHeader): readonly string[] {
  const dictionary = first.dictionary.merge(second.dictionary);
  const newContigs = new Set(dictionary.contigs.slice(first.dictionary.size).map(({ name }) => name));
  const known = new Set(first.lines.map(identify));
  const added = second.lines.filter((line) =>
    isContigLine(line)
      ? newContigs.size > 0 && newContigs.has(parseHeaderFields(line).SN ?? '')
      : !known.has(identify(line)),
  );
  if (added.length === 0) return first.lines;
  return [...first.lines, ...added].sort((one, another) => rank(one) - rank(another));
}

function identify(line: string): string {
  const type = line.slice(0, 3);
  if (type === '@HD' || type === '@SQ') return type;
  return type === '@RG' || type === '@PG' ? `${type}:${parseHeaderFields(line).ID}` : line;
}

function rank(line: string): number {
  const place = ['@HD', '@SQ', '@RG', '@PG'].indexOf(line.slice(0, 3));
  return place < 0 ? 4 : place;
}
