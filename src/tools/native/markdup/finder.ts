import type { DuplicationCounts } from './metrics.js';
import { OpticalDuplicates } from './optical.js';
import { Pairing } from './pairing.js';
import { RowSorter } from './row-sorter.js';
import { End, Fragment, NUMBER_BASE, numberAt, Pair, PLACE_WIDTH, Role } from './rows.js';
import { compareRows, copyRow } from './sort-rows.js';

export interface FinderOptions {
  readonly memory: number;
  readonly opticalDistance: number;
  /** A name for a temporary file. */
  newPath(): string;
}

const PAIR_KEY_WIDTH = 2 * PLACE_WIDTH;

/** Takes the `End` rows of all reads, and gives the numbers of the duplicates in ascending order. */
export class DuplicateFinder {
  private readonly pairs: RowSorter;
  private readonly fragments: RowSorter;
  /** Where any read with a mapped mate ends, whether or not the mate is in the input. */
  private readonly pairedPlaces: RowSorter;
  private readonly apart: RowSorter;
  private readonly duplicates: RowSorter;
  private readonly pairing: Pairing;
  private readonly optical: OpticalDuplicates;

  constructor(
    private readonly counts: DuplicationCounts,
    { memory, opticalDistance, newPath }: FinderOptions,
  ) {
    this.pairs = new RowSorter(Pair.width, memory / 4, newPath);
    this.fragments = new RowSorter(Fragment.width, memory / 4, newPath);
    this.pairedPlaces = new RowSorter(PLACE_WIDTH, memory / 8, newPath);
    this.apart = new RowSorter(End.width, memory / 4, newPath);
    this.duplicates = new RowSorter(2, memory / 8, newPath);
    this.pairing = new Pairing(this.apart, this.pairs);
    this.optical = new OpticalDuplicates(opticalDistance);
  }

  /** The rows of one batch, which has so many records before it. */
  add(rows: Int32Array, recordsBefore: number): void {
    const { fragments, pairedPlaces } = this;
    const [high, low] = [Math.floor(recordsBefore / NUMBER_BASE), recordsBefore % NUMBER_BASE];
    for (let at = 0; at < rows.length; at += End.width) {
      const sum = low + rows[at + End.number + 1];
      rows[at + End.number] = sum < NUMBER_BASE ? high : high + 1;
      rows[at + End.number + 1] = sum < NUMBER_BASE ? sum : sum - NUMBER_BASE;
      if (rows[at + End.role] < Role.first) {
        const fragment = fragments.append();
        copyRow(rows, at + End.contig, fragments.rows, fragment, Fragment.number);
        copyRow(rows, at + End.number, fragments.rows, fragment + Fragment.number, 2);
        fragments.rows[fragment + Fragment.role] = rows[at + End.role];
      } else {
        copyRow(rows, at + End.contig, pairedPlaces.rows, pairedPlaces.append(), PLACE_WIDTH);
        this.pairing.add(rows, at);
      }
    }
  }

  /** Call once all rows are in. It yields after each small step, so that the caller can pause. */
  *decide(): Generator<void> {
    yield* this.pairing.finish();
    yield* this.decidePairs();
    yield* this.decideFragments();
  }

  /** Infinity after the last. */
  nextDuplicate(): number {
    const { duplicates } = this;
    return duplicates.next() ? numberAt(duplicates.rows, duplicates.at) : Infinity;
  }

  close(): void {
    for (const sorter of [this.pairs, this.fragments, this.pairedPlaces, this.apart, this.duplicates]) sorter.close();
  }

  /** Of pairs with the same two places, the first in order is kept. */
  private *decidePairs(): Generator<void> {
    const { pairs, optical } = this;
    const key = new Int32Array(PAIR_KEY_WIDTH);
    for (let hasRow = pairs.next(); hasRow; yield) {
      copyRow(pairs.rows, pairs.at, key, 0, PAIR_KEY_WIDTH);
      let size = 0;
      do {
        optical.add(pairs.rows, pairs.at);
        if (size++ > 0) {
          this.mark(pairs, Pair.leftNumber);
          this.mark(pairs, Pair.rightNumber);
        }
        hasRow = pairs.next();
      } while (hasRow && compareRows(pairs.rows, pairs.at, key, 0, PAIR_KEY_WIDTH) === 0);
      this.counts.addSet(libraryOf(key), size, optical.take());
    }
    pairs.close();
  }

  /** Of fragments with the same place, the first in order is kept, unless a paired read has that place too. */
  private *decideFragments(): Generator<void> {
    const { fragments, pairedPlaces } = this;
    const key = new Int32Array(PLACE_WIDTH).fill(-1);
    const comparePaired = (): number => compareRows(pairedPlaces.rows, pairedPlaces.at, key, 0, PLACE_WIDTH);
    for (let hasPaired = !fragments.isEmpty && pairedPlaces.next(); fragments.next(); yield) {
      const isRepeat = compareRows(fragments.rows, fragments.at, key, 0, PLACE_WIDTH) === 0;
      copyRow(fragments.rows, fragments.at, key, 0, PLACE_WIDTH);
      for (; hasPaired && comparePaired() < 0; yield) hasPaired = pairedPlaces.next();
      if (!isRepeat && !(hasPaired && comparePaired() === 0)) continue;
      this.mark(fragments, Fragment.number);
      this.counts.addFragmentDuplicate(libraryOf(key), fragments.rows[fragments.at + Fragment.role] === Role.stray);
    }
    fragments.close();
    pairedPlaces.close();
  }

  private mark({ rows, at }: RowSorter, column: number): void {
    copyRow(rows, at + column, this.duplicates.rows, this.duplicates.append(), 2);
  }
}

function libraryOf(place: Int32Array): number {
  return place[End.side - End.contig] >> 1;
}
