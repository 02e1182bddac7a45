import type { Reference } from '../../io/reference/reference.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { DifferenceCounts } from './differences.js';
import { cutLocusBatches, type LocusBatch } from './locus-batches.js';
import type { OpenSample } from './open-sample.js';
import { createPileupFilter, DEFAULT_MIN_BASE_QUALITY, type PileupFilter } from './options.js';
import { ReadCursor } from './read-cursor.js';
import { ReadWindow } from './read-window.js';

export interface WalkOptions extends PileupFilter {
  /** Only the loci where at least this many reads differ from the reference are visited. */
  readonly minDifferences?: number;
  /** Whether a read counts at the loci that it skips, as in an intron. */
  readonly withSkips: boolean;
  readonly signal: AbortSignal | undefined;
}

/** The reads that count at one locus. Their cursors are at it until the next locus is asked for. */
export interface LocusReads {
  readonly contig: string;
  readonly position: number;
  /** In upper case. It is `N` without a reference. */
  readonly referenceBase: string;
  readonly samples: readonly (readonly ReadCursor[])[];
}

/** The reads at each locus of open samples, a locus batch at a time. */
export async function* walkReads(
  samples: readonly OpenSample<Alignment>[],
  reference: Reference | undefined,
  options: WalkOptions,
): AsyncGenerator<Iterable<LocusReads>> {
  const { minBaseQuality = DEFAULT_MIN_BASE_QUALITY, minDifferences = 0, withSkips, signal } = options;
  const differences = new DifferenceCounts(minBaseQuality);
  let visiting: ReadCursor[][] = [];
  let counting: ReadCursor[][] = [];

  function* visitLoci({ contig, start, end }: LocusBatch<Alignment>, letters: Uint8Array): Generator<LocusReads> {
    const windows = visiting.map((cursors) => new ReadWindow(cursors, minBaseQuality, withSkips));
    const next = (from: number): number => {
      if (minDifferences === 0) return windows.reduce((first, window) => Math.min(first, window.nextLocus(from)), end);
      let position = from;
      while (position < end && differences.counts[position - start] < minDifferences) position++;
      return position;
    };
    for (let position = next(start); position < end; position = next(position + 1)) {
      const referenceBase = String.fromCharCode(letters[position - start] ?? 78).toUpperCase();
      yield { contig, position, referenceBase, samples: windows.map((window) => window.moveTo(position)) };
    }
  }

  // Only one locus is spelled out at a time, so depth is no reason to make a locus batch shorter.
  const cutting = { keep: createPileupFilter(options), usualVolume: Infinity, signal };
  for await (const locusBatch of cutLocusBatches(samples, cutting)) {
    const letters = (await reference?.fetch(locusBatch.contig, locusBatch.start, locusBatch.end)) ?? new Uint8Array(0);
    visiting = carryCursors(visiting, locusBatch);
    if (minDifferences > 0) {
      counting = carryCursors(counting, locusBatch);
      differences.reset(locusBatch, letters);
      for (const cursors of counting) for (const cursor of cursors) differences.add(cursor);
    }
    yield visitLoci(locusBatch, letters);
  }
}

/** A read keeps its cursor from one locus batch to the next, so that a long CIGAR is walked once. */
function carryCursors(before: readonly ReadCursor[][], locusBatch: LocusBatch<Alignment>): ReadCursor[][] {
  const { contig, start, samples } = locusBatch;
  return samples.map(({ held, carried }, sample) => {
    const cursors = carried === 0 ? [] : before[sample].filter(({ end }) => end > start);
    for (let index = carried; index < held.length; index++) cursors.push(new ReadCursor(held[index].record, contig));
    return cursors;
  });
}
