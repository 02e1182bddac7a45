import { formatFixed } from '../../../model/numbers.js';

export interface InsertSizes {
  /** The rows of the section `IS`, without their name. */
  readonly rows: number[][];
  /** For the section `SN`, by label. */
  readonly figures: Readonly<Record<string, string | number>>;
}

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/**
 * `reads` has, by insert size, the reads of all pairs and of inward, outward and other ones. The mean and the deviation
 * are of the shortest inserts, up to the size that takes them past `share` of all.
 */
export function describeInserts(reads: ReadonlyMap<number, readonly number[]>, share: number): InsertSizes {
  const longest = [...reads.keys()].reduce((most, size) => Math.max(most, size), -1);
  const all = Array.from({ length: longest + 1 }, (_, size) => {
    const kinds = [1, 2, 3].map((kind) => Math.floor((reads.get(size)?.[kind] ?? 0) / 2));
    return [size, sumOf(kinds), ...kinds];
  });
  const [total, inward, outward, other] = [1, 2, 3, 4].map((column) => sumOf(all.map((row) => row[column])));
  let [pairs, end] = [0, 0];
  for (const [size, count] of all) {
    if (count > 0) end = size + 1;
    pairs += count;
    if (pairs / total > share) break;
  }
  const rows = all.slice(0, end);
  const mean = sumOf(rows.map(([size, count]) => size * count)) / (pairs || 1);
  // samtools leaves inserts of size 0 out of the deviation alone.
  const variance = sumOf(rows.slice(1).map(([size, count]) => (count * (size - mean) * (size - mean)) / pairs));
  const figures = {
    'insert size average:': formatFixed(mean, 1),
    'insert size standard deviation:': formatFixed(Math.sqrt(variance), 1),
    'inward oriented pairs:': inward,
    'outward oriented pairs:': outward,
    'pairs with other orientation:': other,
  };
  return { rows, figures };
}
