import type { SequenceDictionary } from '../../../model/dictionary.js';
import type { LociOptions, ReadFilter } from '../../../streams/loci/options.js';
import type { Genome } from './contig-lengths.js';
import type { CoverageSummary } from './summary.js';

/** What counts towards depth. */
export interface CountingOptions extends ReadFilter {
  readonly minBaseQuality?: number;
  /** Whether a read covers the bases that it lacks by a deletion. Skipped bases, such as introns, never count. */
  readonly countDeletions?: boolean;
  /** A record counts once at each locus within this many bases of those that it covers. */
  readonly halfWindow?: number;
}

export interface DepthOptions extends CountingOptions, LociOptions {
  /** The contigs and their lengths, for an input whose header lacks them, as BED's does. */
  readonly dictionary?: SequenceDictionary;
  /** Adds a last column: how many records start at each locus, or in each window or target. */
  readonly starts?: boolean;
  /** Called after the last record, with what `plotCoverage` draws. */
  readonly onSummary?: (summary: CoverageSummary) => void;
}

/** What is tallied. Each channel is a step function of the position. */
export const Channel = {
  depth: 0,
  /** Where a record is present and does not count, as in a deletion. `samtools depth` prints a zero there. */
  gaps: 1,
  starts: 2,
} as const;

export interface KernelOptions extends CountingOptions {
  /** 1 for depth alone, 2 with gaps, 4 with starts. A change's key is its position times this, plus its channel. */
  readonly stride: 1 | 2 | 4;
  readonly withGaps: boolean;
  /** Whether a record covers all from its start to its end, and starts where its half window does. */
  readonly wholeSpans: boolean;
  readonly genome: Genome;
}
