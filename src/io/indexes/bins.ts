/**
 * The hierarchy of bins (SAM specification, section 5.1.1; CSI specification). Level 0 is one bin for the whole
 * contig, and each further level cuts its parents in eight. Positions can pass 32 bits, so nothing here shifts them.
 */
export class BinScheme {
  /** The fixed scheme of BAI and TBI, which reaches 512 Mb. */
  static readonly standard: BinScheme = new BinScheme(14, 5);
  /** The width of the smallest bins. */
  readonly windowSize: number;
  /** The end of the last bin. */
  readonly reach: number;
  readonly binCount: number;

  constructor(
    readonly minShift: number,
    readonly depth: number,
  ) {
    this.windowSize = 2 ** minShift;
    this.reach = this.widthAt(0);
    this.binCount = firstBinAt(depth + 1);
  }

  /** The shallowest scheme with the standard windows that reaches `end`. */
  static reaching(end: number): BinScheme {
    let scheme = BinScheme.standard;
    while (scheme.reach < end) scheme = new BinScheme(scheme.minShift, scheme.depth + 1);
    return scheme;
  }

  /** The number of the false bin that holds a contig's counts. */
  get countsBin(): number {
    return this.binCount + 1;
  }

  widthAt(level: number): number {
    return this.windowSize * 8 ** (this.depth - level);
  }

  startOf(bin: number): number {
    const level = levelOf(bin);
    return (bin - firstBinAt(level)) * this.widthAt(level);
  }

  /** The first and last bin of each level that overlap an interval. */
  overlapping(start: number, end: number): [number, number][] {
    return Array.from({ length: this.depth + 1 }, (_, level) => {
      const binAt = (position: number): number => firstBinAt(level) + Math.floor(position / this.widthAt(level));
      return [binAt(start), binAt(Math.min(end, this.reach) - 1)];
    });
  }
}

export function firstBinAt(level: number): number {
  return (8 ** level - 1) / 7;
}

function levelOf(bin: number): number {
  let level = 0;
  while (bin >= firstBinAt(level + 1)) level++;
  return level;
}
