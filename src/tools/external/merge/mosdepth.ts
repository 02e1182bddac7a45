import { formatFixed } from '../../../model/numbers.js';

interface Total {
  length: number;
  bases: number;
  least: number;
  most: number;
}

/** mosdepth counts a greater depth as a little less than this. */
const DEEPEST = 400_000;
/** Above this depth it lists only those that occur. */
const ALWAYS_LISTED = 300;
const LEAST_SHARE = 8e-5;
const LEAST_COLUMN = 4;

const decimalsOf = (text: string): number => text.split('.')[1]?.length ?? 0;

/** Each part is a heading, one contig's rows, and its totals. */
export function* mergeSummary(parts: Iterable<string[]>): Generator<string> {
  const totals = new Map<string, Total>();
  let decimals = 0;
  for (const [heading, ...rows] of parts) {
    if (totals.size === 0) yield heading;
    const own = rows.splice(rows.at(-1)?.startsWith('total_region\t') ? -2 : -1);
    // mosdepth gives 0 as the least depth in the regions of the first contig that it reads, which here is every one.
    yield* rows.map((row, at) => (at === 0 ? row : row.split('\t').with(LEAST_COLUMN, 'NA').join('\t')));
    for (const [name, length, bases, mean, least, most] of own.map((row) => row.split('\t'))) {
      const total = totals.get(name) ?? { length: 0, bases: 0, least: Infinity, most: 0 };
      totals.set(name, total);
      decimals = decimalsOf(mean);
      if (Number(length) === 0) continue;
      total.length += Number(length);
      total.bases += Number(bases);
      total.least = Math.min(total.least, Number(least));
      total.most = Math.max(total.most, Number(most));
    }
  }
  for (const [name, { length, bases, least, most }] of totals) {
    yield [name, length, bases, formatFixed(length && bases / length, decimals), length && least, most].join('\t');
  }
}

/**
 * Each part is one contig's distribution, the same again as its total, and then `DEPTH BASES` for each depth. The
 * shares are rounded, so the total is made from those counts.
 */
export function* mergeDistribution(parts: Iterable<string[]>): Generator<string> {
  const bases = new Map<number, number>();
  let [decimals, sum, deepest] = [0, 0, 0];
  for (const lines of parts) {
    const rows = lines.filter((line) => line.includes('\t'));
    // A contig without reads has no part in the total.
    if (rows.length === 0) continue;
    decimals = decimalsOf(rows[0].split('\t')[2]);
    yield* rows.filter((row) => !row.startsWith('total\t'));
    for (const [found, count] of lines.slice(rows.length).map((line) => line.split(' ').map(Number))) {
      const depth = found > DEEPEST ? DEEPEST - 10 : found;
      bases.set(depth, (bases.get(depth) ?? 0) + count);
      deepest = Math.max(deepest, depth);
      sum += count;
    }
  }
  for (let depth = deepest, share = 0; depth >= 0 && sum > 0; depth--) {
    share += (bases.get(depth) ?? 0) / sum;
    const isListed = share >= LEAST_SHARE && (depth <= ALWAYS_LISTED || bases.has(depth));
    if (isListed) yield `total\t${depth}\t${formatFixed(share, decimals)}`;
  }
}
