import { Tally } from './ends-kernel.js';
import type { Libraries } from './libraries.js';

/** One row of Picard's DuplicationMetrics. */
export interface LibraryDuplication {
  readonly library: string;
  readonly unpairedReads: number;
  readonly pairs: number;
  readonly secondaryOrSupplementaryReads: number;
  readonly unmappedReads: number;
  readonly unpairedDuplicates: number;
  readonly pairDuplicates: number;
  /** Those of `pairDuplicates` that are optical. */
  readonly opticalPairDuplicates: number;
  /** Of the primary, mapped reads, from 0 to 1. */
  readonly duplicateShare: number;
  /** Distinct molecules. Absent where there are no duplicates to tell it by. */
  readonly estimatedSize: number | undefined;
}

export interface DuplicationMetrics {
  readonly libraries: readonly LibraryDuplication[];
  /** How many sets of equal pairs there are of each size: counting all members, the optical ones, and the others. */
  readonly setSizes: Readonly<Record<'all' | 'optical' | 'nonOptical', ReadonlyMap<number, number>>>;
}

export class DuplicationCounts {
  private readonly tallies: Float64Array;
  private readonly duplicates: { unpaired: number; pairs: number; optical: number }[];
  private readonly setSizes = { all: new Map(), optical: new Map(), nonOptical: new Map() };
  private lonePairs = 0;

  constructor(private readonly libraries: Libraries) {
    this.tallies = new Float64Array(Tally.width * libraries.names.length);
    this.duplicates = libraries.names.map(() => ({ unpaired: 0, pairs: 0, optical: 0 }));
  }

  addTallies(tallies: Int32Array): void {
    for (let at = 0; at < tallies.length; at++) this.tallies[at] += tallies[at];
  }

  addFragmentDuplicate(library: number, isHalfAPair: boolean): void {
    if (isHalfAPair) this.duplicates[library].pairs += 0.5;
    else this.duplicates[library].unpaired++;
  }

  addSet(library: number, size: number, optical: number): void {
    if (size === 1) {
      this.lonePairs++;
      return;
    }
    this.duplicates[library].pairs += size - 1;
    this.duplicates[library].optical += optical;
    increase(this.setSizes.all, size, 1);
    increase(this.setSizes.nonOptical, size - optical, 1);
    if (optical > 0) increase(this.setSizes.optical, optical + 1, 1);
  }

  finish(): DuplicationMetrics {
    const { libraries, setSizes, lonePairs } = this;
    if (lonePairs > 0) for (const sizes of [setSizes.all, setSizes.nonOptical]) increase(sizes, 1, lonePairs);
    const rows = libraries.names.flatMap((name, number) => {
      const tallies = this.tallies.subarray(Tally.width * number, Tally.width * (number + 1));
      return tallies.some(Boolean) || libraries.isDeclared(number) ? [this.describe(name, number, tallies)] : [];
    });
    return { libraries: rows, setSizes };
  }

  private describe(library: string, number: number, tallies: Float64Array): LibraryDuplication {
    const duplicates = { ...this.duplicates[number], pairs: Math.floor(this.duplicates[number].pairs) };
    const [unpairedReads, pairs] = [tallies[Tally.unpaired], Math.floor(tallies[Tally.paired] / 2)];
    return {
      library,
      unpairedReads,
      pairs,
      secondaryOrSupplementaryReads: tallies[Tally.notPrimary],
      unmappedReads: tallies[Tally.unmapped],
      unpairedDuplicates: duplicates.unpaired,
      pairDuplicates: duplicates.pairs,
      opticalPairDuplicates: duplicates.optical,
      duplicateShare: (duplicates.unpaired + 2 * duplicates.pairs) / (unpairedReads + 2 * pairs || 1),
      estimatedSize: estimateLibrarySize(pairs - duplicates.optical, pairs - duplicates.pairs),
    };
  }
}

function increase(counts: Map<number, number>, key: number, amount: number): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}

/** The distinct molecules expected among so many pairs from a library of this size (Lander and Waterman). */
export function expectDistinct(size: number, pairs: number): number {
  return size * (1 - Math.exp(-pairs / size));
}

/** Solves that for the size, by bisection in as many steps as Picard takes. */
function estimateLibrarySize(pairs: number, distinct: number): number | undefined {
  if (distinct >= pairs || distinct <= 0) return undefined;
  const isTooSmall = (factor: number): boolean => expectDistinct(factor * distinct, pairs) < distinct;
  let [low, high] = [1, 100];
  while (isTooSmall(high)) high *= 10;
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (isTooSmall(middle)) low = middle;
    else high = middle;
  }
  return Math.floor((distinct * (low + high)) / 2);
}
