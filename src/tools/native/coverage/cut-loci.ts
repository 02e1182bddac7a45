import { checkWholeNumbers } from '../../../model/check-options.js';
import type { GenomicRecord } from '../../../model/record.js';
import type { Region } from '../../../model/region.js';
import type { LociOptions, ReadFilter } from '../../../streams/loci/options.js';
import type { Source, StageContext } from '../../../streams/types.js';
import { withDepths } from './depth-runs.js';
import type { Runs } from './runs.js';

export interface CutLociOptions extends LociOptions, ReadFilter {
  readonly maxRecords: number;
  /** A record overlaps the loci within this many bases of it. */
  readonly halfWindow?: number;
}

export interface LociSet {
  /** Ascending. They hold only loci that some record overlaps. */
  readonly regions: readonly Region[];
  /** How many records overlap the set. One that spans the gap between two of `options.regions` counts twice. */
  readonly recordCount: number;
  /** Whether this is a interval where each locus alone is past the limit, so that no cut can help. */
  readonly isTooDeep: boolean;
}

interface OpenSet {
  regions: { contig: string; start: number; end: number }[];
  recordCount: number;
  isTooDeep: boolean;
}

/** Cuts the covered loci, in order, into as few sets as can be, each overlapped by at most `maxRecords` records. */
export function cutLoci(
  options: CutLociOptions,
): (source: Source<GenomicRecord>, context?: StageContext) => AsyncIterable<LociSet> {
  checkWholeNumbers({ maxRecords: options.maxRecords ?? Number.NaN }, 1);
  const counting = { ...options, starts: true, wholeSpans: true };
  return (source, context) => withDepths(source, counting, context, ({ runs }) => cutRuns(runs, options.maxRecords));
}

async function* cutRuns(source: AsyncIterable<Runs>, most: number): AsyncGenerator<LociSet> {
  let open: OpenSet | undefined;
  for await (const { contig, from, to, depths, starts, count } of source) {
    for (let index = 0; index < count; index++) {
      const [depth, started, isTooDeep] = [depths[index], starts[index], depths[index] > most];
      for (let position = from[index]; position < to[index] && depth > 0; ) {
        const last = open?.regions.at(-1);
        const touches = last?.contig === contig && last.end === position;
        const added = touches ? started : depth;
        if (
          open?.isTooDeep !== isTooDeep ||
          (isTooDeep ? last !== undefined && !touches : open.recordCount + added > most)
        ) {
          if (open !== undefined) yield open;
          open = { regions: [], recordCount: 0, isTooDeep };
          continue;
        }
        // Where records start, each base adds to the count, and a cut may be due after any of them.
        const end = started > 0 ? position + 1 : to[index];
        if (touches) last.end = end;
        else open.regions.push({ contig, start: position, end });
        open.recordCount += added;
        position = end;
      }
    }
  }
  if (open !== undefined) yield open;
}
