import type { Reference } from '../../io/reference/reference.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { checkWholeNumbers } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { DifferenceCounts } from './differences.js';
import { emit, type LociStage, type LociValues, type Visit, type WithHeader } from './emit.js';
import { cutLocusBatches, type LocusBatch } from './locus-batches.js';
import { type OpenSample, withSamples } from './open-sample.js';
import { createPileupFilter, DEFAULT_MIN_BASE_QUALITY, type LociOptions, type PileupFilter } from './options.js';
import { type PileupElement, toElements } from './pileup-elements.js';
import { ReadCursor } from './read-cursor.js';
import { nextLocus, SlidingWindow } from './sliding-window.js';
import { withReference } from './with-reference.js';

export interface PileupReadOptions extends LociOptions, PileupFilter {
  /** A FASTA file's path or URL, or one that is open. */
  readonly reference?: string | Reference;
}

export interface PileupFlatMapOptions extends PileupReadOptions {
  /**
   * Visits only the loci where at least this many elements have another base than the reference, or an indel after it.
   * A caller that sets it never pays for the elements of the others.
   */
  readonly minDifferences?: number;
}

/** The reads at one locus. */
export interface Pileup {
  readonly contig: string;
  /** 0-based. */
  readonly position: number;
  /** In upper case. It is `N` without a reference. */
  readonly referenceBase: string;
  /** Those of all samples together. */
  readonly elements: readonly PileupElement[];
  readonly samples: readonly (readonly PileupElement[])[];
}

/** Calls a function at each locus that any read of any sample spans. The samples must be sorted. */
export function pileupFlatMap<Out extends GenomicRecord>(
  visit: Visit<Pileup, Out>,
  options: PileupFlatMapOptions & WithHeader<Out>,
): LociStage<Alignment, Out>;
export function pileupFlatMap<T>(visit: Visit<Pileup, T>, options?: PileupFlatMapOptions): LociValues<Alignment, T>;
export function pileupFlatMap(
  visit: Visit<Pileup, unknown>,
  options: PileupFlatMapOptions & Partial<WithHeader<GenomicRecord>> = {},
): LociValues<Alignment, unknown> {
  checkWholeNumbers({ minDifferences: options.minDifferences });
  if (options.minDifferences && options.reference === undefined)
    throw new UsageError('minDifferences needs a reference');
  return (samples, context) =>
    withSamples(samples, options, context, (opened) =>
      withReference(opened, options.reference, (reference) =>
        emit(pileUp(opened, reference, options, context?.signal), visit, options.header),
      ),
    );
}

/** The pileups of open samples, a locus batch at a time. */
async function* pileUp(
  samples: readonly OpenSample<Alignment>[],
  reference: Reference | undefined,
  options: PileupFlatMapOptions,
  signal: AbortSignal | undefined,
): AsyncGenerator<Iterable<Pileup>> {
  const { minBaseQuality = DEFAULT_MIN_BASE_QUALITY, minDifferences = 0 } = options;
  const differences = new DifferenceCounts(minBaseQuality);

  function* visitLoci(locusBatch: LocusBatch<Alignment>, letters: Uint8Array): Generator<Pileup> {
    const { contig, start, end } = locusBatch;
    const windows = toCursors(locusBatch).map((cursors) => new SlidingWindow(cursors));
    const next = (from: number): number => {
      if (minDifferences === 0) return nextLocus(windows, from);
      let position = from;
      while (position < end && differences.counts[position - start] < minDifferences) position++;
      return position;
    };
    for (let position = next(start); position < end; position = next(position + 1)) {
      const referenceBase = String.fromCharCode(letters[position - start] ?? 78).toUpperCase();
      const bySample = windows.map((window) => {
        window.moveTo(position);
        return toElements(window.records, position, referenceBase, minBaseQuality);
      });
      const elements = bySample.length === 1 ? bySample[0] : ([] as PileupElement[]).concat(...bySample);
      yield { contig, position, referenceBase, elements, samples: bySample };
    }
  }

  for await (const locusBatch of cutLocusBatches(samples, { keep: createPileupFilter(options), signal })) {
    const letters = (await reference?.fetch(locusBatch.contig, locusBatch.start, locusBatch.end)) ?? new Uint8Array(0);
    if (minDifferences > 0) {
      differences.reset(locusBatch, letters);
      for (const cursors of toCursors(locusBatch)) for (const cursor of cursors) differences.add(cursor);
    }
    yield visitLoci(locusBatch, letters);
  }
}

function toCursors({ contig, samples }: LocusBatch<Alignment>): ReadCursor[][] {
  return samples.map(({ held }) => held.map(({ record }) => new ReadCursor(record, contig)));
}
