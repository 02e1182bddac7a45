import type { Region } from '../../../model/region.js';
import type { Runs } from './runs.js';

const MOST_BINS = 1000;

export interface DepthBin {
  readonly bases: number;
  readonly sum: number;
  readonly min: number;
  readonly max: number;
}

export interface CoverageSummary {
  /** Pairs of a depth and the number of bases that have it, by ascending depth. */
  readonly histogram: readonly (readonly [number, number])[];
  /** For each contig with records or regions, from its first locus to its last, with the number of loci that were looked at. */
  readonly contigs: readonly (Region & { readonly bases: number })[];
  /** Those loci end to end, in up to 1,000 bins of one size. The last may be short. */
  readonly bins: readonly DepthBin[];
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

class Summarizer {
  private readonly histogram = new Map<number, number>();
  private readonly contigs: Mutable<CoverageSummary['contigs'][number]>[] = [];
  private bins: Mutable<DepthBin>[] = [];
  private binSize = 1;

  add({ contig, from, to, depths, count }: Runs): void {
    if (count === 0) return;
    if (this.contigs.at(-1)?.contig !== contig) this.contigs.push({ contig, start: from[0], end: 0, bases: 0 });
    const extent = this.contigs[this.contigs.length - 1];
    extent.end = to[count - 1];
    for (let index = 0; index < count; index++) {
      const bases = to[index] - from[index];
      extent.bases += bases;
      this.histogram.set(depths[index], (this.histogram.get(depths[index]) ?? 0) + bases);
      for (let left = bases; left > 0; ) left -= this.fillBin(left, depths[index]);
    }
  }

  result(): CoverageSummary {
    const histogram = [...this.histogram].sort(([first], [second]) => first - second);
    return { histogram, contigs: this.contigs, bins: this.bins };
  }

  private fillBin(wanted: number, depth: number): number {
    if (this.bins.length === 0 || this.bins[this.bins.length - 1].bases === this.binSize) {
      if (this.bins.length === MOST_BINS) this.joinBins();
      this.bins.push({ bases: 0, sum: 0, min: depth, max: depth });
    }
    const bin = this.bins[this.bins.length - 1];
    const bases = Math.min(wanted, this.binSize - bin.bases);
    bin.bases += bases;
    bin.sum += bases * depth;
    bin.min = Math.min(bin.min, depth);
    bin.max = Math.max(bin.max, depth);
    return bases;
  }

  private joinBins(): void {
    this.binSize *= 2;
    this.bins = Array.from({ length: MOST_BINS / 2 }, (_, index) => {
      const [left, right] = this.bins.slice(2 * index, 2 * index + 2);
      const range = { min: Math.min(left.min, right.min), max: Math.max(left.max, right.max) };
      return { bases: this.binSize, sum: left.sum + right.sum, ...range };
    });
  }
}

/** Passes runs on, and sums them up on the way. Contigs without records are left out, unless they were asked for. */
export async function* summarize(
  source: AsyncIterable<Runs>,
  withEmptyContigs: boolean,
  onSummary: (summary: CoverageSummary) => void,
): AsyncGenerator<Runs> {
  const summarizer = new Summarizer();
  for await (const runs of source) {
    if (runs.hasRecords || withEmptyContigs) summarizer.add(runs);
    yield runs;
  }
  onSummary(summarizer.result());
}
