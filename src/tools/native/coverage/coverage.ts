import { checkWholeNumbers } from '../../../model/check-options.js';
import { UsageError } from '../../../model/errors.js';
import { type Feature, FeatureHeader } from '../../../model/feature/feature.js';
import { LineHeader } from '../../../model/line/header.js';
import type { Line } from '../../../model/line/line.js';
import type { GenomicRecord } from '../../../model/record.js';
import { checkTarget } from '../../../model/resolve-regions.js';
import { LineBuffer } from '../../../streams/line-buffer.js';
import type { TextOptions } from '../../../streams/loci/options.js';
import type { Source, Stage } from '../../../streams/types.js';
import { type CutoffTotals, runsByCutoff } from './cutoff.js';
import { type Depths, withDepths } from './depth-runs.js';
import type { DepthOptions } from './options.js';
import { writeRuns } from './run-lines.js';
import { meansByTarget, type Target } from './targets.js';
import { meansByWindow } from './windows.js';

export interface PerBaseCoverageOptions extends DepthOptions, TextOptions {}

export interface CoverageOptions extends PerBaseCoverageOptions {
  /** Gives the mean depth in windows of this size, or in each of these targets. */
  readonly by?: number | Iterable<Target>;
  /** Gives the runs below this depth, and those at it or above. */
  readonly cutoff?: number;
  /** Called after the last run of `cutoff`. */
  readonly onTotals?: (totals: CutoffTotals) => void;
}

/** The depth of sorted reads or intervals. By default it is a bedGraph of the covered runs. */
export function coverage(options: CoverageOptions = {}): Stage<GenomicRecord, Feature> {
  const { by, cutoff, starts } = options;
  checkWholeNumbers({ cutoff, by: typeof by === 'number' ? by : undefined }, 1);
  if (cutoff !== undefined && (by !== undefined || starts)) {
    throw new UsageError('cutoff gives runs of its own, and goes with neither by nor starts');
  }
  return (source, context) => withDepths(source, options, context, (depths) => report(depths, options));
}

/** Contig, 1-based position and depth for each locus that a record spans, as `samtools depth` prints them. */
export function perBaseCoverage(options: PerBaseCoverageOptions = {}): Stage<GenomicRecord, Line> {
  return (source, context) =>
    withDepths(source, { ...options, withGaps: true }, context, (depths) =>
      writeRuns(depths.runs, new LineBuffer(new LineHeader(), options), {
        ...lineOptions(depths, options),
        perBase: true,
      }),
    );
}

/** A region that was asked for gets its zeros, whether or not its contig has records. */
function lineOptions({ regions }: Depths, options: PerBaseCoverageOptions): PerBaseCoverageOptions {
  const areNamed = regions !== undefined && regions.limitedContigs === undefined;
  return areNamed && options.empty === 'used-contigs' ? { ...options, empty: 'all-contigs' } : options;
}

function report(depths: Depths, options: CoverageOptions): Source<Feature> {
  const { by, cutoff, starts = false } = options;
  const linesOf = (format: 'bed' | 'bedgraph'): LineBuffer<Feature> =>
    new LineBuffer(new FeatureHeader(format), options);
  if (cutoff !== undefined) return runsByCutoff(depths.runs, linesOf('bed'), cutoff, options.onTotals);
  if (by === undefined) return writeRuns(depths.runs, linesOf('bedgraph'), lineOptions(depths, options));
  if (typeof by === 'number') return meansByWindow(depths.runs, linesOf('bedgraph'), by, starts);
  const targets = Array.from(by, ({ contig, start, end, name }) => ({ contig, start, end, name }));
  targets.forEach(checkTarget);
  const hasNames = targets.some(({ name }) => name !== undefined);
  return meansByTarget(depths, linesOf(hasNames ? 'bed' : 'bedgraph'), targets, starts);
}
