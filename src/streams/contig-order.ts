import type { ContigKey } from '../model/aliases.js';
import { compareBytewise } from './sorting/keys.js';

/** The contig that each input stands on. Undefined for one that has ended, or has come to its unplaced records. */
export type Heads = readonly (string | undefined)[];

/**
 * Takes several sorted inputs through their contigs together, although each may lack some. A contig must wait while an
 * input has it still to come, and can't be entered twice. Which of those that needn't wait goes first is left to the
 * caller, since merging, walking loci and cutting chunks each promise an order of their own.
 */
export class ContigOrder {
  /** The contig that was entered last. */
  current: string | undefined;
  /** Whether the contigs so far came in the order of their bytes: the best guess at how the rest will. */
  isBytewise = true;
  private readonly ranks: ReadonlyMap<string, number>[] = [];
  private readonly entered = new Set<string>();

  constructor(readonly keyOf: ContigKey = (name) => name) {}

  /** Gives the order of one input's contigs. An input without one keeps no contig waiting. */
  declare(input: number, names: readonly string[]): void {
    this.ranks[input] = new Map(names.map((name, rank) => [this.keyOf(name), rank]));
  }

  /** Negative if that input has `first` before `second`, and NaN unless it has both. */
  compareIn(input: number, first: string, second: string): number {
    const rankOf = (name: string): number => this.ranks[input]?.get(this.keyOf(name)) ?? Number.NaN;
    return rankOf(first) - rankOf(second);
  }

  /** Whether some input has yet to come to this contig. */
  isAwaited(name: string, heads: Heads): boolean {
    return heads.some((head, input) => head !== undefined && this.compareIn(input, head, name) < 0);
  }

  /** If an input comes to such a contig, the inputs' orders contradict each other. */
  wasEntered(name: string): boolean {
    return this.entered.has(this.keyOf(name));
  }

  enter(name: string): void {
    if (this.current !== undefined && compareBytewise(this.current, name) > 0) this.isBytewise = false;
    this.entered.add(this.keyOf(name));
    this.current = name;
  }
}
