import type { Reference } from '../../io/reference/reference.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { checkWholeNumbers } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { emit, type LociStage, type LociValues, type Visit, type WithHeader } from './emit.js';
import { withSamples } from './open-sample.js';
import type { LociOptions, PileupFilter } from './options.js';
import { type PileupElement, toElement } from './pileup-elements.js';
import { type LocusReads, walkReads } from './walk-reads.js';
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
        emit(
          walkReads(opened, reference, { ...options, withSkips: true, signal: context?.signal }),
          (reads) => visit(toPileup(reads)),
          options.header,
          context?.signal,
        ),
      ),
    );
}

function toPileup({ contig, position, referenceBase, samples }: LocusReads): Pileup {
  const bySample = samples.map((cursors) => cursors.map((cursor) => toElement(cursor, position, referenceBase)));
  const elements = bySample.length === 1 ? bySample[0] : ([] as PileupElement[]).concat(...bySample);
  return { contig, position, referenceBase, elements, samples: bySample };
}
