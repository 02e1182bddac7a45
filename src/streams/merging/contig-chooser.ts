import { type Aliases, type ContigKey, createContigKey } from '../../model/aliases.js';
import { createContigLookup } from '../../model/contig-names.js';
import { quote, UnsortedError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { ContigOrder } from '../contig-order.js';
import { compareBytewise, compareNaturally } from '../sorting/keys.js';
import { listContigs } from './list-contigs.js';
import type { MergeCursor } from './merge-cursor.js';

/**
 * Says which contig a merge takes next. Reads follow their dictionary. Other files may be in any order, so where two
 * stand on different contigs they are read once more to learn it. That of a pipe has to be guessed.
 */
export class ContigChooser {
  private readonly keyOf: ContigKey;
  private readonly numberOf: (name: string) => number | undefined;
  private readonly order: ContigOrder;
  private hasListed = false;
  private areListsBytewise = true;

  constructor(
    private readonly header: Header,
    private readonly lexicographic: boolean,
    aliases: Aliases | undefined,
  ) {
    this.keyOf = createContigKey(aliases);
    this.order = new ContigOrder(this.keyOf);
    this.numberOf = createContigLookup(header.dictionary, aliases);
  }

  /** The cursors that stand on it. Records without a position come last. */
  async choose(cursors: readonly MergeCursor[]): Promise<MergeCursor[]> {
    const names = cursors.flatMap(({ contig }) => contig ?? []);
    const standing = [...new Map(names.toReversed().map((name) => [this.keyOf(name), name])).values()];
    for (const cursor of cursors) this.checkIsAhead(cursor);
    if (standing.length === 0) return [...cursors];
    const follows = this.header.kind === 'alignment' || this.lexicographic;
    if (!follows && standing.length > 1 && !this.hasListed) await this.listAll(cursors);
    const heads: (string | undefined)[] = [];
    for (const { number, contig } of cursors) heads[number] = contig;
    const [contig] = standing
      .sort((first, second) => this.compare(first, second))
      .filter((name) => !this.order.isAwaited(name, heads));
    if (contig === undefined)
      throw this.conflict(cursors[0], `${quote(standing[0])} and ${quote(standing[1])} come in different orders`);
    this.order.enter(contig);
    return cursors.filter((cursor) => this.standsOn(cursor, contig));
  }

  private standsOn({ contig }: MergeCursor, name: string): boolean {
    return contig !== undefined && this.keyOf(contig) === this.keyOf(name);
  }

  private async listAll(cursors: readonly MergeCursor[]): Promise<void> {
    this.hasListed = true;
    for (const cursor of cursors) {
      const names = (await listContigs(cursor.input.source)) ?? [];
      this.order.declare(cursor.number, names);
      if (names.some((name, at) => at > 0 && compareBytewise(names[at - 1], name) > 0)) this.areListsBytewise = false;
    }
  }

  private compare(first: string, second: string): number {
    const { dictionary } = this.header;
    const rankOf = (name: string): number => this.numberOf(name) ?? dictionary.size;
    if (this.lexicographic && this.header.kind !== 'alignment') return compareBytewise(first, second);
    const isBytewise = this.areListsBytewise && this.order.isBytewise;
    return rankOf(first) - rankOf(second) || (isBytewise ? compareBytewise : compareNaturally)(first, second);
  }

  private checkIsAhead(cursor: MergeCursor): void {
    const { contig } = cursor;
    const { current } = this.order;
    if (contig === undefined || current === undefined) return;
    const isBehind =
      this.header.kind === 'alignment' ? this.compare(contig, current) < 0 : this.order.wasEntered(contig);
    if (isBehind)
      throw this.conflict(
        cursor,
        `${quote(contig)} comes after ${quote(current)} here, and before it in the merged order`,
      );
  }

  private conflict({ input }: MergeCursor, reason: string): UnsortedError {
    const advice = 'Give all of them to `lociflow sort`, which takes any order';
    return new UnsortedError(`the inputs' contigs can't be merged: ${reason}. ${advice}`, { file: input.name });
  }
}
