import { type ContigKey, createContigKey } from '../../model/aliases.js';
import { checkSameAssembly, checkSharedContigs } from '../../model/contig-names.js';
import { ContigError, quote } from '../../model/errors.js';
import type { OpenSample } from './open-sample.js';

type Ranks = ReadonlyMap<string, number>;

/** Takes several sorted samples through their contigs together, although each may lack some. */
export class ContigOrder {
  readonly keyOf: ContigKey;
  private readonly given: Ranks;
  private readonly ranks: readonly Ranks[];
  private readonly finished = new Set<string>();
  private last = '';
  private isAlphabetical = true;

  constructor(
    private readonly samples: readonly OpenSample[],
    given: readonly string[] = [],
  ) {
    const { aliases } = samples[0];
    this.keyOf = createContigKey(aliases);
    const toRanks = (names: readonly string[]): Ranks => new Map(names.map((name, rank) => [this.keyOf(name), rank]));
    this.given = toRanks(given);
    this.ranks = samples.map((sample) => toRanks(declaredContigs(sample)));
    const [first, ...others] = samples.map(({ header }, index) => ({
      name: this.nameOf(index),
      dictionary: header.dictionary,
    }));
    for (const other of others) checkSameAssembly(first, other, aliases);
    this.checkNames(samples.map(() => []));
  }

  /** Given each sample's next contig, the one that comes first. */
  choose(heads: readonly (string | undefined)[]): string | undefined {
    const late = heads.findIndex((name) => name !== undefined && this.finished.has(this.keyOf(name)));
    if (late >= 0) {
      const reason = `its contigs are in another order than those of the other samples: ${quote(heads[late] as string)} comes after ${quote(this.last)}`;
      const advice =
        'Sort them alike, with `lociflow sort --dictionary`. If they are, and have no dictionary, give contigOrder';
      throw new ContigError(`${reason}. ${advice}`, { file: this.nameOf(late) });
    }
    let chosen: string | undefined;
    for (const name of heads) {
      if (name !== undefined && (chosen === undefined || this.comesBefore(name, chosen))) chosen = name;
    }
    if (chosen === undefined) return undefined;
    const first = heads.find((name) => name !== undefined && !this.isAwaited(name, heads)) ?? chosen;
    if (this.isAwaited(chosen, heads)) chosen = first;
    this.finished.add(this.keyOf(chosen));
    this.isAlphabetical &&= chosen >= this.last;
    this.last = chosen;
    return chosen;
  }

  /** Refuses samples without a contig in common. `seen` stands in where a sample declares none. */
  checkNames(seen: readonly (readonly string[])[]): void {
    const [first, ...others] = this.samples.map((sample, index) => {
      const isComplete = sample.header.dictionary.size > 0;
      return { name: this.nameOf(index), isComplete, contigs: isComplete ? declaredContigs(sample) : seen[index] };
    });
    for (const other of others) checkSharedContigs(first, other, this.samples[0].aliases, this.samples[0].warn);
  }

  /** Whether some sample's dictionary says that it has yet to come to this contig. */
  private isAwaited(name: string, heads: readonly (string | undefined)[]): boolean {
    if (this.given.has(this.keyOf(name))) return false;
    return heads.some((head, index) => head !== undefined && this.compare(this.ranks[index], head, name) < 0);
  }

  private comesBefore(name: string, other: string): boolean {
    if (this.keyOf(name) === this.keyOf(other)) return false;
    const known = [this.given, ...this.ranks].map((ranks) => this.compare(ranks, name, other)).find(Boolean);
    if (known !== undefined) return known < 0;
    return this.isAlphabetical ? name < other : name.localeCompare(other, 'en', { numeric: true }) < 0;
  }

  /** NaN unless the ranks have both. */
  private compare(ranks: Ranks, name: string, other: string): number {
    return (ranks.get(this.keyOf(name)) ?? Number.NaN) - (ranks.get(this.keyOf(other)) ?? Number.NaN);
  }

  private nameOf(index: number): string {
    return this.samples[index].name ?? `sample ${index + 1}`;
  }
}

function declaredContigs({ header }: OpenSample): string[] {
  return header.dictionary.contigs.map(({ name }) => name);
}
