import { type Finder, isMatch, type Matches } from './matches.js';
import type { SpanTable } from './span-table.js';
import { END, ROW_WORDS, START, STRAND_BITS, TAG } from './spans.js';

/** Subtrees this short are searched from end to end. */
const LEAF_SIZE = 8;

/**
 * Finds matches for queries in any order. Each contig's rows are sorted by start and read as a balanced tree,
 * in which the middle of each subtree knows how far the subtree reaches.
 */
export class SpanIndex {
  readonly table: SpanTable;
  private readonly groups = new Map<string, number>();
  /** Where each group of rows begins in `order`. */
  private readonly bounds: Int32Array;
  private readonly order: Int32Array;
  private readonly maxEnds: Uint32Array;

  /** `keys` has the key of each contig that the table's tags number. */
  constructor(table: SpanTable, keys: readonly string[]) {
    const { groups } = this;
    for (const key of keys) if (!groups.has(key)) groups.set(key, groups.size);
    this.table = table;
    this.bounds = new Int32Array(groups.size + 1);
    this.order = new Int32Array(table.count);
    this.maxEnds = new Uint32Array(table.count);
    this.distribute(keys.map((key) => groups.get(key) as number));
    const { rows } = table;
    for (let group = 0; group < groups.size; group++) {
      const [low, high] = [this.bounds[group], this.bounds[group + 1]];
      const byStart = (one: number, other: number): number =>
        rows[one * ROW_WORDS + START] - rows[other * ROW_WORDS + START] || one - other;
      this.order.subarray(low, high).sort(byStart);
      this.measure(low, high);
    }
  }

  /** For a block whose contigs have these keys. */
  finderFor(keys: readonly string[]): Finder {
    const { table, bounds } = this;
    const groups = keys.map((key) => this.groups.get(key) ?? -1);
    return {
      table,
      ordinalOf: (row) => row,
      find: (contig, start, end, strand, matches) => {
        const group = groups[contig];
        if (group >= 0) this.search(bounds[group], bounds[group + 1], start, end, strand, matches);
        return true;
      },
    };
  }

  private distribute(groupOf: readonly number[]): void {
    const { bounds, order } = this;
    const { rows, count } = this.table;
    const groupAt = (row: number): number => groupOf[rows[row * ROW_WORDS + TAG] >>> STRAND_BITS];
    for (let row = 0; row < count; row++) bounds[groupAt(row) + 1]++;
    for (let group = 1; group < bounds.length; group++) bounds[group] += bounds[group - 1];
    const next = bounds.slice();
    for (let row = 0; row < count; row++) order[next[groupAt(row)]++] = row;
  }

  private measure(low: number, high: number): number {
    if (low >= high) return 0;
    const middle = (low + high) >>> 1;
    const own = this.table.rows[this.order[middle] * ROW_WORDS + END];
    this.maxEnds[middle] = Math.max(own, this.measure(low, middle), this.measure(middle + 1, high));
    return this.maxEnds[middle];
  }

  /** Gives true when the query needs no more. The bounds have a base of slack, for zero-length intervals. */
  private search(first: number, high: number, start: number, end: number, strand: number, matches: Matches): boolean {
    const { order, maxEnds } = this;
    const { rows } = this.table;
    for (let low = first; low < high; ) {
      const middle = (low + high) >>> 1;
      if (maxEnds[middle] < start) return false;
      const isLeaf = high - low <= LEAF_SIZE;
      if (!isLeaf && this.search(low, middle, start, end, strand, matches)) return true;
      const last = isLeaf ? high - 1 : middle;
      for (let place = isLeaf ? low : middle; place <= last; place++) {
        const row = order[place];
        if (rows[row * ROW_WORDS + START] > end) return true;
        if (!isMatch(rows, row, start, end, strand)) continue;
        matches.add(row);
        if (matches.isOneEnough) return true;
      }
      low = last + 1;
    }
    return false;
  }
}
