import { overlapEnd, overlapStart } from '../../model/region.js';
import { ANY_STRAND, type Finder, Matches } from './matches.js';
import type { JoinOptions } from './options.js';
import type { SpanBlock } from './side.js';
import { END, NOWHERE, ROW_WORDS, type Spans, START, STRAND_BITS, STRAND_MASK, TAG } from './spans.js';

/** The matches of some consecutive left rows. All of it lasts only until the next is asked for. */
export interface Found {
  readonly left: SpanBlock;
  readonly from: number;
  readonly to: number;
  /** Left row `row` has the matches from `bounds[row]` up to `bounds[row + 1]`. */
  readonly bounds: Int32Array;
  /** Rows of `right`. */
  readonly matches: Int32Array;
  readonly right: Spans;
}

const ENOUGH_MATCHES = 32 * 1024;

/** Puts each left row to a finder. */
export class Scanner {
  /** Whether the last scan stopped because the finder needs more of the right side. */
  isStalled = false;
  private readonly matches: Matches;
  private bounds = new Int32Array(0);
  private readonly flank: number;
  private readonly isStranded: boolean;

  constructor({ flank = 0, sameStrand = false }: JoinOptions, isOneEnough: boolean) {
    this.matches = new Matches(isOneEnough);
    this.flank = flank;
    this.isStranded = sameStrand;
  }

  /** It may stop before `limit`. */
  scan(finder: Finder, left: SpanBlock, from: number, limit: number): Found {
    if (this.bounds.length <= limit) this.bounds = new Int32Array(2 * limit + 1);
    const to = this.fill(finder, left.rows, from, limit);
    return { left, from, to, bounds: this.bounds, matches: this.matches.rows, right: finder.table };
  }

  private fill(finder: Finder, rows: Uint32Array, from: number, limit: number): number {
    const { matches, bounds, flank, isStranded } = this;
    matches.count = 0;
    bounds[from] = 0;
    let isStalled = false;
    let row = from;
    for (; row < limit && matches.count < ENOUGH_MATCHES; row++) {
      const tag = rows[row * ROW_WORDS + TAG];
      const strand = isStranded ? tag & STRAND_MASK : ANY_STRAND;
      if (tag !== NOWHERE && !(isStranded && strand === ANY_STRAND)) {
        const start = rows[row * ROW_WORDS + START];
        const end = rows[row * ROW_WORDS + END];
        isStalled = !finder.find(
          tag >>> STRAND_BITS,
          overlapStart(start, end) - flank,
          overlapEnd(start, end) + flank,
          strand,
          matches,
        );
        if (isStalled) break;
      }
      bounds[row + 1] = matches.count;
    }
    this.isStalled = isStalled;
    return row;
  }
}
