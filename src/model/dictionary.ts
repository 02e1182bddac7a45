import { type Aliases, createContigKey } from './aliases.js';
import { ContigError, quote } from './errors.js';

export interface Contig {
  readonly name: string;
  /** Absent where the file does not say, as a VCF need not. */
  readonly length?: number;
  readonly md5?: string;
  /** Other names for it, from an `AN` tag. */
  readonly aliases?: readonly string[];
  /** From the `AS`, `SP` and `UR` tags, in a dictionary from `readDictionary`. */
  readonly assembly?: string;
  readonly species?: string;
  readonly uri?: string;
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

  /** For each contig of `other`, its number here: by a name or alias of either, or under `aliases`. */
  numbersOf(other: SequenceDictionary, aliases?: Aliases): (number | undefined)[] {
    const keyOf = createContigKey(aliases);
    const byKey = aliases && new SequenceDictionary(this.contigs.map(({ name }) => ({ name: keyOf(name) })));
    const byOwnAlias = ({ aliases: names = [] }: Contig): number | undefined =>
      names.map((name) => this.numberOf(name)).find((number) => number !== undefined);
    return other.contigs.map(
      (contig) => this.numberOf(contig.name) ?? byOwnAlias(contig) ?? byKey?.numberOf(keyOf(contig.name)),
    );
  }

  /** @internal Why the two can't describe one assembly, if a contig that both have differs in length or MD5. */
  findConflict(other: SequenceDictionary, aliases?: Aliases): string | undefined {
    for (const [theirs, ours] of this.numbersOf(other, aliases).entries()) {
      const conflict = describeConflict(this.get(ours ?? -1), other.contigs[theirs]);
      if (conflict !== undefined) return conflict;
    }
    return undefined;
  }

  /** @internal Why records of the two can't be compared: a conflict, or no contig in common. An empty dictionary fits any. */
  findIncompatibility(other: SequenceDictionary, aliases?: Aliases): string | undefined {
    if (this.size === 0 || other.size === 0) return undefined;
    if (this.numbersOf(other, aliases).some((number) => number !== undefined)) return this.findConflict(other, aliases);
    const names = `one input has ${quote(this.contigs[0].name)} and the other ${quote(other.contigs[0].name)}`;
    return `no contig name in common: ${names}. If they are one assembly, give --aliases auto or a table of names`;
  }

  /** These contigs, which keep their numbers, then those that only `other` has. */
  merge(other: SequenceDictionary, aliases?: Aliases): SequenceDictionary {
    const conflict = this.findConflict(other, aliases);
    if (conflict !== undefined) throw new ContigError(conflict);
    const numbers = this.numbersOf(other, aliases);
    // Records are moved by name, so a contig stays its own unless that name leads to another.
    const isNew = ({ name }: Contig, theirs: number): boolean =>
      aliases === undefined ? this.numberOf(name) === undefined : numbers[theirs] === undefined;
    const added = other.contigs.filter(isNew);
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
