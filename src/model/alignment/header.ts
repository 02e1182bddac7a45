import { type Contig, SequenceDictionary } from '../dictionary.js';
import { DataError, quote } from '../errors.js';
import type { Header, HeaderFields, Provenance } from '../record.js';
import { Alignment } from './alignment.js';

export function parseHeaderFields(line: string): HeaderFields {
  const fields: Record<string, string> = {};
  for (const field of line.split('\t').slice(1)) if (field[2] === ':') fields[field.slice(0, 2)] ??= field.slice(3);
  return fields;
}

export class AlignmentHeader implements Header<Alignment> {
  readonly kind = 'alignment';
  readonly textFormat = 'sam';
  readonly lines: readonly string[];
  readonly dictionary: SequenceDictionary;

  /** From the lines of a SAM header. */
  constructor(lines: readonly string[] = []) {
    this.lines = lines;
    this.dictionary = toDictionary(lines.filter(isContigLine));
  }

  /** The fields of each line of one type, such as `RG`. */
  entries(type: string): HeaderFields[] {
    return this.lines.filter((line) => line.startsWith(`@${type}\t`)).map(parseHeaderFields);
  }

  withLines(lines: readonly string[]): AlignmentHeader {
    return new AlignmentHeader(lines);
  }

  /** Sets `SO`, and drops what the header said about any earlier order. */
  withSortOrder(order: 'coordinate' | 'queryname' | 'unsorted' | 'unknown'): AlignmentHeader {
    const isFirstLine = (line: string): boolean => line.startsWith('@HD\t');
    const kept = (this.lines.find(isFirstLine) ?? '@HD\tVN:1.6').replace(/\t(?:SO|GO|SS):[^\t]*/g, '');
    return this.withLines([`${kept}\tSO:${order}`, ...this.lines.filter((line) => !isFirstLine(line))]);
  }

  /** @internal */
  withProvenance({ version, commandLine }: Provenance): AlignmentHeader {
    const programs = this.entries('PG');
    const taken = new Set(programs.map(({ ID }) => ID));
    let id = 'lociflow';
    for (let count = 1; taken.has(id); count++) id = `lociflow.${count}`;
    const previous = programs.at(-1)?.ID;
    const fields = [`ID:${id}`, 'PN:lociflow', ...(previous ? [`PP:${previous}`] : []), `VN:${version}`];
    return this.withLines([...this.lines, ['@PG', ...fields, `CL:${commandLine.replace(/\p{Cc}/gu, ' ')}`].join('\t')]);
  }

  /** Contigs keep their numbers. Of two read groups or programs with one ID, the first stands. */
  merge(other: Header<Alignment>): AlignmentHeader {
    const dictionary = this.dictionary.merge(other.dictionary);
    const newContigs = new Set(dictionary.contigs.slice(this.dictionary.size).map(({ name }) => name));
    const known = new Set(this.lines.map(identify));
    const added = other.lines.filter((line) =>
      isContigLine(line)
        ? newContigs.size > 0 && newContigs.has(parseHeaderFields(line).SN ?? '')
        : !known.has(identify(line)),
    );
    if (added.length === 0) return this;
    return this.withLines([...this.lines, ...added].sort((first, second) => rank(first) - rank(second)));
  }

  view(bytes: Buffer, offset: number, limit: number): Alignment {
    return new Alignment(this, bytes, offset, limit);
  }
}

export function isContigLine(line: string): boolean {
  return line.startsWith('@SQ\t');
}

let latest: WeakRef<SequenceDictionary> | undefined;
const declarations = new WeakMap<SequenceDictionary, readonly string[]>();

/** The headers of one run mostly have the same contigs, and a draft assembly's take tens of MB, so they are shared. */
function toDictionary(lines: readonly string[]): SequenceDictionary {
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

function identify(line: string): string {
  const type = line.slice(0, 3);
  if (type === '@HD' || type === '@SQ') return type;
  return type === '@RG' || type === '@PG' ? `${type}:${parseHeaderFields(line).ID}` : line;
}

function rank(line: string): number {
  const place = ['@HD', '@SQ', '@RG', '@PG'].indexOf(line.slice(0, 3));
  return place < 0 ? 4 : place;
}
