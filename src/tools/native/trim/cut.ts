/** How many bases go from each end. */
export interface Cut {
  readonly left: number;
  readonly right: number;
}

export interface TrimOptions {
  /** Bases to take from the start of each read, as it was sequenced. */
  readonly head?: number;
  /** Bases to take from its end. */
  readonly tail?: number;
  /** Then takes from its end the suffix that falls furthest below this quality in sum, as BWA and cutadapt do. */
  readonly quality?: number;
  /** Trims only the alignments of this read group, and passes the others on as they are. */
  readonly readGroup?: string;
}

/** `qualityAt` counts from the left, and `isReverse` says that the read was sequenced from the right. */
export function findCut(
  { head = 0, tail = 0, quality }: TrimOptions,
  length: number,
  isReverse: boolean,
  qualityAt?: (index: number) => number,
): Cut {
  const start = Math.min(head, length);
  let end = Math.max(start, length - tail);
  if (quality !== undefined && qualityAt !== undefined) {
    for (let cycle = end - 1, shortfall = 0, worst = 0; cycle >= start && shortfall >= 0; cycle--) {
      shortfall += quality - qualityAt(isReverse ? length - 1 - cycle : cycle);
      if (shortfall <= worst) continue;
      worst = shortfall;
      end = cycle;
    }
  }
  return isReverse ? { left: length - end, right: start } : { left: start, right: length - end };
}
