import { ContigError, quote } from './errors.js';

export interface Contig {
  readonly name: string;
  /** Absent where the file does not say, as a VCF need not. */
  readonly length?: number;
  readonly md5?: string;
  /** Other names for it, from an `AN` tag. */
  readonly aliases?: readonly string[];
}

/** The contigs of an assembly, in order. A contig's number is its place in that order, from 0. */
export class SequenceDictionary {
  static readonly empty: SequenceDictionary = new SequenceDictionary([]);
  readonly contigs: readonly Contig[];
  private numbers: Map<string, number> | undefined;

  constructor(contigs: readonly Contig[]) {
    this.contigs = contigs;
  }

  get size(): number {
    return this.contigs.length;
  }

  /** By name or alias. */
  numberOf(name: string): number | undefined {
    this.numbers ??= numberNames(this.contigs);
    return this.numbers.get(name);
  }

  /** By name, alias or number. */
  get(key: string | number): Contig | undefined {
    const number = typeof key === 'number' ? key : this.numberOf(key);
    return number === undefined ? undefined : this.contigs[number];
  }

  /** Why the two can't describe one assembly, if a contig that both have differs in length or MD5. */
  findConflict(other: SequenceDictionary): string | undefined {
    for (const theirs of other.contigs) {
      const conflict = describeConflict(this.get(theirs.name), theirs);
      if (conflict !== undefined) return conflict;
    }
    return undefined;
  }

  /** These contigs, which keep their numbers, then those that only `other` has. */
  merge(other: SequenceDictionary): SequenceDictionary {
    const conflict = this.findConflict(other);
    if (conflict !== undefined) throw new ContigError(conflict);
    const added = other.contigs.filter(({ name }) => this.numberOf(name) === undefined);
    return added.length === 0 ? this : new SequenceDictionary([...this.contigs, ...added]);
  }
}

function numberNames(contigs: readonly Contig[]): Map<string, number> {
  const numbers = new Map<string, number>();
  contigs.forEach(({ name }, number) => {
    if (!numbers.has(name)) numbers.set(name, number);
  });
  contigs.forEach(({ aliases }, number) => {
    for (const alias of aliases ?? []) if (!numbers.has(alias)) numbers.set(alias, number);
  });
  return numbers;
}

export function describeConflict(first: Contig | undefined, second: Contig | undefined): string | undefined {
  if (first === undefined || second === undefined) return undefined;
  const differ = (what: string, one: unknown, another: unknown): string | undefined =>
    one === undefined || another === undefined || one === another
      ? undefined
      : `contig ${quote(second.name)} has ${what} ${one} in one input and ${another} in the other: they are from different assemblies`;
  return (
    differ('length', first.length, second.length) ?? differ('MD5', first.md5?.toLowerCase(), second.md5?.toLowerCase())
  );
}
