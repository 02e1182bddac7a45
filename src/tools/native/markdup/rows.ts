// The columns of the rows that stand for reads. Rows sort by their columns from the left, so in each layout the
// columns that make duplicates come first, and then those that choose the read to keep, in Picard's order.

/** A record's number in the input takes two columns. */
export const NUMBER_BASE = 2 ** 30;

export function numberAt(rows: Int32Array, at: number): number {
  return rows[at] * NUMBER_BASE + rows[at + 1];
}

/** A primary, mapped read. `template` is a 96-bit hash of what it shares with its mate. */
export const End = {
  template: 0,
  number: 3,
  contig: 5,
  /** Of its 5' end, as if it had not been clipped. */
  position: 6,
  /** Twice the library's number, plus 1 for the reverse strand. */
  side: 7,
  /** The score, negated so that the best sorts first. */
  rank: 8,
  /** Followed by x and y. All three are -1 where the name does not give them. */
  tile: 9,
  readGroup: 12,
  /** One of `Role`. */
  role: 13,
  width: 14,
} as const;

/** A stray has the flags of a paired read, but no contig for its mate. It competes as a fragment, and counts as paired. */
export const Role = { fragment: 0, stray: 1, first: 2, last: 3 } as const;

/** Contig, position and side, as in `End`. */
export const PLACE_WIDTH = 3;

/** A read without a mapped mate. */
export const Fragment = { place: 0, rank: 3, tile: 4, number: 7, role: 9, width: 10 } as const;

/** Two mates: the place of the leftmost, and then of the other. */
export const Pair = {
  left: 0,
  right: 3,
  rank: 6,
  tile: 7,
  leftNumber: 10,
  rightNumber: 12,
  /** Pairs can be optical duplicates only if this is equal: their read group, and the strand of their first read. */
  opticalClass: 14,
  width: 15,
} as const;
