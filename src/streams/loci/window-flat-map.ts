import { checkWholeNumbers } from '../../model/check-options.js';
import type { GenomicRecord } from '../../model/record.js';
import type { Region } from '../../model/region.js';
import { emit, type LociStage, type LociValues, type Visit, type WithHeader } from './emit.js';
import { cutLocusBatches, type LocusBatchOptions } from './locus-batches.js';
import { type OpenSample, withSamples } from './open-sample.js';
import type { LociOptions } from './options.js';
import { type Located, nextLocus, SlidingWindow } from './sliding-window.js';

export interface WindowFlatMapOptions extends LociOptions {
  /** The window holds the records within this many bases of the locus. */
  readonly halfWindow?: number;
  /** The order of the contigs, for several samples that have no dictionary and don't all have the same ones. */
  readonly contigOrder?: readonly string[];
}

export interface WindowContent<R> {
  readonly records: readonly R[];
  /** Those that were not in the window at the last call. */
  readonly added: readonly R[];
}

/** One locus. `records` and `added` are those of all samples together. */
export interface LocusWindow<R> extends WindowContent<R> {
  readonly contig: string;
  /** 0-based. */
  readonly position: number;
  readonly samples: readonly WindowContent<R>[];
}

/** Calls a function at each locus where any sample has a record in the window. The samples must be sorted. */
export function windowFlatMap<In extends GenomicRecord, Out extends GenomicRecord>(
  visit: Visit<LocusWindow<In>, Out>,
  options: WindowFlatMapOptions & WithHeader<Out>,
): LociStage<In, Out>;
export function windowFlatMap<In extends GenomicRecord, T>(
  visit: Visit<LocusWindow<In>, T>,
  options?: WindowFlatMapOptions,
): LociValues<In, T>;
export function windowFlatMap<In extends GenomicRecord>(
  visit: Visit<LocusWindow<In>, unknown>,
  options: WindowFlatMapOptions & Partial<WithHeader<GenomicRecord>> = {},
): LociValues<In, unknown> {
  const { halfWindow, contigOrder, header } = options;
  checkWholeNumbers({ halfWindow });
  return (samples, context) =>
    withSamples(samples, options, context, (opened) =>
      emit(slide(opened, { halfWindow, contigOrder, signal: context?.signal }), visit, header, context?.signal),
    );
}

async function* slide<R extends GenomicRecord>(
  samples: readonly OpenSample<R>[],
  options: LocusBatchOptions<R>,
): AsyncGenerator<Iterable<LocusWindow<R>>> {
  let windows: SlidingWindow<R>[] = [];
  let contig: string | undefined;
  for await (const locusBatch of cutLocusBatches(samples, options)) {
    if (locusBatch.contig !== contig) windows = samples.map(() => new SlidingWindow<R>([], options));
    contig = locusBatch.contig;
    locusBatch.samples.forEach(({ held, carried }, index) => {
      windows[index].push(held.slice(carried).map(({ record }) => record));
    });
    yield visitLoci(windows, locusBatch);
  }
}

function* visitLoci<R extends Located>(
  windows: readonly SlidingWindow<R>[],
  region: Region,
): Generator<LocusWindow<R>> {
  const { contig, start, end } = region;
  for (let position = nextLocus(windows, start); position < end; position = nextLocus(windows, position + 1)) {
    const samples = windows.map((window) => {
      window.moveTo(position);
      return { records: window.records, added: window.added };
    });
    const all = (key: keyof WindowContent<R>): readonly R[] =>
      samples.length === 1 ? samples[0][key] : samples.flatMap((sample) => sample[key]);
    yield { contig, position, records: all('records'), added: all('added'), samples };
  }
}
