import { DataError, quote } from '../../errors.js';
import { checkLimit, MAX_CONTIGS } from '../../limits.js';
import { encodeText } from '../../text.js';
import { parseHeaderLine, withoutIndex } from '../header-line.js';

/** Names and the numbers that stand for them in BCF records. The numbers may have gaps. */
export class NameTable {
  readonly names: (string | undefined)[] = [];
  readonly numbers = new Map<string, number>();
  private readonly encoded: (Buffer | undefined)[] = [];

  add(name: string, index?: string): void {
    if (this.numbers.has(name)) return;
    const number = index === undefined ? this.names.length : /^\d+$/.test(index) ? Number(index) : undefined;
    if (number === undefined || this.names[number] !== undefined) {
      throw new DataError(`the IDX of ${quote(name)} is not a number of its own`);
    }
    checkLimit(`the IDX of ${quote(name)}`, number, MAX_CONTIGS);
    this.names[number] = name;
    this.numbers.set(name, number);
  }

  bytesOf(number: number): Buffer {
    this.encoded[number] ??= encodeText(this.names[number] as string);
    return this.encoded[number];
  }

  /** Whether each name of the other has the same number here. */
  includes(other: NameTable): boolean {
    for (const [name, number] of other.numbers) if (this.names[number] !== name) return false;
    return true;
  }
}

/** A header numbers its contigs, and its FILTER, INFO and FORMAT keys together: by `IDX`, or else as they come. */
export class Numbering {
  readonly contigs = new NameTable();
  readonly keys = new NameTable();

  constructor(lines: readonly string[]) {
    this.keys.add('PASS');
    for (const line of lines) {
      const found = this.find(line);
      found?.table.add(found.name, found.index);
    }
  }

  includes(other: Numbering): boolean {
    return this.contigs.includes(other.contigs) && this.keys.includes(other.keys);
  }

  /** The line with its `IDX`, if it is one that is numbered. */
  withIndex(line: string): string {
    const found = this.find(line);
    if (found === undefined) return line;
    const open = withoutIndex(line).trimEnd().replace(/>$/, '');
    return `${open},IDX=${found.table.numbers.get(found.name)}>`;
  }

  private find(line: string): { table: NameTable; name: string; index: string | undefined } | undefined {
    if (!/^##(?:INFO|FORMAT|FILTER|contig)=</.test(line)) return undefined;
    const fields = parseHeaderLine(line)?.fields;
    const name = fields?.get('ID');
    const table = line.startsWith('##contig') ? this.contigs : this.keys;
    return name ? { table, name, index: fields?.get('IDX') } : undefined;
  }
}
