export interface Modifications {
  /** The `MM` tag. */
  readonly positions: string;
  /** The `ML` tag. */
  readonly likelihoods: readonly number[];
}

const GROUP = /^([ACGTUN])[-+]([a-z]+|\d+|[A-Z])[.?]?$/;

/** The base modifications within a range of the read, whose bases are given as they were sequenced. */
export function sliceModifications(
  { positions, likelihoods }: Modifications,
  bases: string,
  start: number,
  end: number,
): Modifications | undefined {
  const kept: number[] = [];
  let text = '';
  let next = 0;
  for (const group of positions.split(';').filter(Boolean)) {
    const [title, ...skips] = group.split(',');
    const [, base, codes] = GROUP.exec(title) ?? [];
    if (base === undefined || skips.some((skip) => !/^\d+$/.test(skip))) return undefined;
    const valuesEach = /\d/.test(codes) ? 1 : codes.length;
    const [first, limit] = [countBefore(bases, start, base), countBefore(bases, end, base)];
    let [rank, lastKept] = [-1, first - 1];
    text += title;
    for (const skip of skips) {
      rank += Number(skip) + 1;
      next += valuesEach;
      if (rank < first || rank >= limit) continue;
      text += `,${rank - lastKept - 1}`;
      lastKept = rank;
      kept.push(...likelihoods.slice(next - valuesEach, next));
    }
    text += ';';
  }
  return { positions: text, likelihoods: kept };
}

function countBefore(bases: string, end: number, base: string): number {
  if (base === 'N') return end;
  const letter = base === 'U' ? 'T' : base;
  let count = 0;
  for (let at = 0; at < end; at++) if (bases[at] === letter) count++;
  return count;
}
