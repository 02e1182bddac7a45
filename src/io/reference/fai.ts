import { DataError, quote } from '../../model/errors.js';
import { checkLimit, MAX_CONTIGS } from '../../model/limits.js';
import { encodeText } from '../../model/text.js';
import { type FastaLayout, nameOfTitle } from './fasta-scanner.js';

/** One line of a `.fai` file. Offsets are in the inflated bytes. */
export interface FaiEntry {
  readonly name: string;
  readonly length: number;
  readonly offset: number;
  readonly lineBases: number;
  readonly lineBytes: number;
}

export function parseFai(lines: readonly string[]): FaiEntry[] {
  checkLimit('the number of contigs', lines.length, MAX_CONTIGS);
  return lines.flatMap((line, index) => {
    if (line.trim() === '') return [];
    const [name, ...fields] = line.trimEnd().split('\t');
    const [length, offset, lineBases, lineBytes] = fields.map(Number);
    const areNumbers = fields.length >= 4 && fields.every((field) => /^\d{1,15}$/.test(field));
    if (areNumbers && (length === 0 || (lineBases > 0 && lineBytes >= lineBases))) {
      return [{ name, length, offset, lineBases, lineBytes }];
    }
    const reason = 'an FAI line is a name, a length, an offset and two line sizes. Make it again with `lociflow index`';
    throw new DataError(reason, { place: `line ${index + 1}` });
  });
}

export function formatFai(entries: readonly FaiEntry[]): Buffer {
  const lines = entries.map(({ name, length, offset, lineBases, lineBytes }) =>
    [name, length, offset, lineBases, `${lineBytes}\n`].join('\t'),
  );
  return encodeText(lines.join(''));
}

/** The offset of a base. */
export function offsetOfBase({ offset, lineBases, lineBytes }: FaiEntry, base: number): number {
  return offset + Math.floor(base / lineBases) * lineBytes + (base % lineBases);
}

/** The offset after the last base. */
export function offsetOfEnd(entry: FaiEntry): number {
  return entry.length === 0 ? entry.offset : offsetOfBase(entry, entry.length - 1) + 1;
}

/** Gathers entries, and refuses names that could not be looked up. As in samtools, an empty sequence gets none. */
export class FaiBuilder {
  readonly entries: FaiEntry[] = [];
  private readonly lines = new Map<string, number>();

  add({ title, titleLine, length, offset, lineBases, lineBytes }: FastaLayout): void {
    const name = nameOfTitle(title);
    const place = `line ${titleLine}`;
    const earlier = this.lines.get(name);
    if (name === '') throw new DataError('a sequence has no name. Put one after its ">"', { place });
    if (earlier !== undefined) {
      throw new DataError(`the name ${quote(name)} was used on line ${earlier} already. Rename one of them`, { place });
    }
    checkLimit('the number of contigs', this.entries.length + 1, MAX_CONTIGS);
    this.lines.set(name, titleLine);
    if (length > 0) this.entries.push({ name, length, offset, lineBases, lineBytes });
  }
}
