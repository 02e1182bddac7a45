import { type Finder, isMatch, type Matches } from './matches.js';
import type { RightSpans } from './right-spans.js';
import { enlarge, type Slice, SpanTable } from './span-table.js';
import { END, ROW_WORDS, START } from './spans.js';

/**
 * Finds matches for queries whose starts ascend. The rows that may still match are linked in order of start. A query
 * walks them only up to its own end, and unlinks those that it has passed, so one long interval costs no one else.
 */
export class Sweep implements Finder {
  readonly table = new SpanTable();
  /** `links[row + 1]` is the row after `row`, and `links[0]` the first. */
  private links = new Int32Array(1);
  private ordinals = new Float64Array(0);
  private key: string | undefined;
  private slices: AsyncIterator<Slice> | undefined;
  /** The start of the last row loaded; Infinity once the contig has no more. */
  private horizon = Infinity;
  private passed = 0;
  private countAfterSweeping = 0;

  constructor(private readonly right: RightSpans) {}

  enter(key: string): void {
    if (key === this.key) return;
    this.key = key;
    this.slices = this.right.on(key);
    this.horizon = -Infinity;
    this.retain([]);
  }

  async load(): Promise<void> {
    const { table } = this;
    if (table.count >= 2 * this.countAfterSweeping) this.retain(this.liveRows());
    const next = await this.slices?.next();
    if (next === undefined || next.done) {
      this.horizon = Infinity;
      return;
    }
    const first = table.count;
    table.append(next.value);
    this.link(first, next.value.firstOrdinal - first);
    this.horizon = table.rows[(table.count - 1) * ROW_WORDS + START];
  }

  ordinalOf(row: number): number {
    return this.ordinals[row];
  }

  // A zero-length interval reaches one base further to each side, so each bound here has one base of slack.
  find(_contig: number, start: number, end: number, strand: number, matches: Matches): boolean {
    const isLoaded = this.horizon > end;
    const passed = start - 1;
    this.passed = passed;
    if (!isLoaded && !matches.isOneEnough) return false;
    const { links } = this;
    const { rows, count } = this.table;
    let link = 0;
    for (let row = links[0]; row < count && rows[row * ROW_WORDS + START] <= end; row = links[row + 1]) {
      if (rows[row * ROW_WORDS + END] < passed) {
        links[link] = links[row + 1];
        continue;
      }
      link = row + 1;
      if (!isMatch(rows, row, start, end, strand)) continue;
      matches.add(row);
      if (matches.isOneEnough) return true;
    }
    return isLoaded;
  }

  private liveRows(): number[] {
    const { links, passed } = this;
    const { rows, count } = this.table;
    const live: number[] = [];
    for (let row = links[0]; row < count; row = links[row + 1])
      if (rows[row * ROW_WORDS + END] >= passed) live.push(row);
    return live;
  }

  private retain(live: readonly number[]): void {
    const { links, ordinals } = this;
    this.table.keep(live);
    links[0] = 0;
    live.forEach((row, place) => {
      links[place + 1] = place + 1;
      ordinals[place] = ordinals[row];
    });
    this.countAfterSweeping = live.length;
  }

  private link(first: number, ordinalShift: number): void {
    const { count } = this.table;
    if (count > this.ordinals.length) {
      this.links = enlarge(this.links, new Int32Array(2 * count + 1));
      this.ordinals = enlarge(this.ordinals, new Float64Array(2 * count));
    }
    const { links, ordinals } = this;
    for (let row = first; row < count; row++) {
      links[row + 1] = row + 1;
      ordinals[row] = row + ordinalShift;
    }
  }
}
