import { overlapEnd, overlapStart } from '../../model/region.js';
import { enlarge, type SpanTable } from './span-table.js';
import { END, ROW_WORDS, START, STRAND_MASK, TAG } from './spans.js';

export const ANY_STRAND = 0;

/** Rows of a table that matched, for one query after another. */
export class Matches {
  rows: Int32Array = new Int32Array(1024);
  count = 0;

  /** With `isOneEnough`, a query stops at its first match. */
  constructor(readonly isOneEnough = false) {}

  add(row: number): void {
    if (this.count === this.rows.length) this.rows = enlarge(this.rows, new Int32Array(2 * this.count));
    this.rows[this.count++] = row;
  }
}

/** One strategy's way to the right side's spans. */
export interface Finder {
  readonly table: SpanTable;
  /** The number in the whole input of a row of the table. */
  ordinalOf(row: number): number;
  /**
   * Adds the rows that overlap, by start and then in the input's order. `contig` is a number in the left block.
   * It adds nothing and gives false if more of the right side has to be loaded first.
   */
  find(contig: number, start: number, end: number, strand: number, matches: Matches): boolean;
}

export function isMatch(rows: Uint32Array, row: number, start: number, end: number, strand: number): boolean {
  const at = row * ROW_WORDS;
  const from = rows[at + START];
  const to = rows[at + END];
  const doesOverlap = overlapStart(from, to) < end && overlapEnd(from, to) > start;
  return doesOverlap && (strand === ANY_STRAND || strand === (rows[at + TAG] & STRAND_MASK));
}
