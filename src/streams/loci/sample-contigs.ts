import { type ContigKey, createContigKey } from '../../model/aliases.js';
import { checkSameAssembly, checkSharedContigs } from '../../model/contig-names.js';
import { ContigError, quote } from '../../model/errors.js';
import { ContigOrder, type Heads } from '../contig-order.js';
import type { OpenSample } from './open-sample.js';

/** Says which contig the loci of several samples go to next: by the order given, then by their dictionaries. */
export class SampleContigs {
  readonly keyOf: ContigKey;
  private readonly order: ContigOrder;
  private readonly given: ReadonlyMap<string, number>;

  constructor(
    private readonly samples: readonly OpenSample[],
    given: readonly string[] = [],
  ) {
    const { aliases } = samples[0];
    this.keyOf = createContigKey(aliases);
    this.given = new Map(given.map((name, rank) => [this.keyOf(name), rank]));
    this.order = new ContigOrder(this.keyOf);
    for (const [index, sample] of samples.entries()) this.order.declare(index, declaredContigs(sample));
    const [first, ...others] = samples.map(({ header }, index) => ({
      name: this.nameOf(index),
      dictionary: header.dictionary,
    }));
    for (const other of others) checkSameAssembly(first, other, aliases);
    this.checkNames(samples.map(() => []));
  }

  /** Given each sample's next contig, the one that comes first. */
  choose(heads: Heads): string | undefined {
    const late = heads.findIndex((name) => name !== undefined && this.order.wasEntered(name));
    if (late >= 0) {
      const reason = `its contigs are in another order than those of the other samples: ${quote(heads[late] as string)} comes after ${quote(this.order.current as string)}`;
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
    this.order.enter(chosen);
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

  /** The order that was given overrules the dictionaries. */
  private isAwaited(name: string, heads: Heads): boolean {
    return !this.given.has(this.keyOf(name)) && this.order.isAwaited(name, heads);
  }

  private comesBefore(name: string, other: string): boolean {
    if (this.keyOf(name) === this.keyOf(other)) return false;
    const [rank, otherRank] = [name, other].map((contig) => this.given.get(this.keyOf(contig)) ?? Number.NaN);
    const known =
      rank - otherRank || this.samples.map((_, index) => this.order.compareIn(index, name, other)).find(Boolean);
    if (known !== undefined) return known < 0;
    return this.order.isBytewise ? name < other : name.localeCompare(other, 'en', { numeric: true }) < 0;
  }

  private nameOf(index: number): string {
    return this.samples[index].name ?? `sample ${index + 1}`;
  }
}

function declaredContigs({ header }: OpenSample): string[] {
  return header.dictionary.contigs.map(({ name }) => name);
}
