import { createContigLookup } from '../../model/contig-names.js';
import type { Contig } from '../../model/dictionary.js';
import type { GenomicRecord } from '../../model/record.js';
import type { Region } from '../../model/region.js';
import type { OpenSample } from './open-sample.js';
import type { EmptyLoci } from './options.js';
import { SampleContigs } from './sample-contigs.js';
import { type Held, SampleQueue } from './sample-queue.js';

const MOST_LOCI = 32 * 1024;
/** In pairs of a record and a locus. */
const USUAL_VOLUME = 192 * 1024;
// Where records are piled very deep, a locus batch of fewer loci would cost more to hand over than to work through.
const FEWEST_LOCI = 16;

/** Some loci in a row, with all the records on them: work that needs nothing else. */
export interface LocusBatch<R> extends Region {
  /** Loci before this one are wanted even without records. */
  readonly wantedEnd: number;
  /** For each sample its records in order, the first `carried` of which were in the locus batch before as well. */
  readonly samples: readonly { readonly held: readonly Held<R>[]; readonly carried: number }[];
}

export interface LocusBatchOptions<R> {
  readonly halfWindow?: number;
  readonly keep?: (record: R) => boolean;
  readonly empty?: EmptyLoci;
  readonly contigOrder?: readonly string[];
  /** The pairs of a record and a locus that a locus batch should not exceed. */
  readonly usualVolume?: number;
  readonly signal?: AbortSignal;
}

/** Cuts sorted samples into locus batches, within the first one's regions. The cuts depend on how records arrive. */
export async function* cutLocusBatches<R extends GenomicRecord>(
  samples: readonly OpenSample<R>[],
  {
    halfWindow = 0,
    keep = () => true,
    empty = 'none',
    contigOrder,
    usualVolume = USUAL_VOLUME,
    signal,
  }: LocusBatchOptions<R>,
): AsyncGenerator<LocusBatch<R>> {
  const order = new SampleContigs(samples, contigOrder);
  const { header, aliases } = samples[0];
  const { regions } = samples.find((sample) => sample.regions !== undefined) ?? samples[0];
  // The order of contigs that no region is on does not matter.
  const isWanted = (record: R): boolean => regions?.on(record.contig as string).length !== 0 && keep(record);
  const queues = samples.map((sample) => new SampleQueue(sample, halfWindow, regions ? isWanted : keep, signal));
  const numberOf = createContigLookup(header.dictionary, aliases);
  let nextUnused = 0;

  async function* cutContig({ name, length }: Contig): AsyncGenerator<LocusBatch<R>> {
    const wantedEnd = empty === 'none' ? 0 : (length ?? 0);
    for (const { start, end } of regions?.on(name) ?? [{ start: 0, end: Infinity }]) {
      const limit = halfWindow > 0 ? Math.min(end, length ?? Infinity) : end;
      yield* cutRegion(queues, { contig: name, start, end: limit }, wantedEnd, usualVolume);
    }
  }
  async function* cutUnusedContigs(limit: number): AsyncGenerator<LocusBatch<R>> {
    for (; empty === 'all-contigs' && nextUnused < limit; nextUnused++) {
      yield* cutContig(header.dictionary.contigs[nextUnused]);
    }
    nextUnused = Math.max(nextUnused, limit + 1);
  }

  try {
    for (;;) {
      const heads: (string | undefined)[] = [];
      for (const queue of queues) heads.push(await queue.finishContig());
      const name = order.choose(heads);
      if (name === undefined) break;
      const number = numberOf(name) ?? -1;
      yield* cutUnusedContigs(number);
      heads.forEach((head, index) => {
        if (head !== undefined && order.keyOf(head) === order.keyOf(name)) queues[index].contig = head;
      });
      const own = samples[heads.indexOf(name)].header.dictionary;
      yield* cutContig(header.dictionary.get(number) ?? own.get(name) ?? { name });
    }
    yield* cutUnusedContigs(header.dictionary.size);
    order.checkNames(queues.map(({ seenContigs }) => seenContigs));
  } finally {
    for (const queue of queues) await queue.close();
  }
}

async function* cutRegion<R extends GenomicRecord>(
  queues: readonly SampleQueue<R>[],
  region: Region,
  wantedEnd: number,
  usualVolume: number,
): AsyncGenerator<LocusBatch<R>> {
  let width = MOST_LOCI;
  for (let position = region.start; position < region.end; ) {
    let start = position < wantedEnd ? position : Infinity;
    for (const queue of queues) start = Math.min(start, await queue.firstNeeded(position));
    if (start >= region.end) return;
    let end = Math.min(start + width, region.end, start < wantedEnd ? wantedEnd : Infinity);
    for (const queue of queues) end = Math.min(end, await queue.knownUntil(start));
    const peek = (): ReturnType<SampleQueue<R>['peek']>[] => queues.map((queue) => queue.peek(start, end));
    let samples = peek();
    width = Math.min(2 * width, MOST_LOCI);
    while (end - start > FEWEST_LOCI && measure(samples, start, end) > usualVolume) {
      width = (end - start) >> 1;
      end = start + width;
      samples = peek();
    }
    if (start >= wantedEnd) end = Math.min(end, lastLimit(samples, start + 1));
    for (const [index, queue] of queues.entries()) queue.take(samples[index].held, end);
    yield { contig: region.contig, start, end, wantedEnd, samples };
    position = end;
  }
}

function lastLimit<R>(samples: LocusBatch<R>['samples'], least: number): number {
  return samples.reduce((last, { held }) => held.reduce((most, { limit }) => Math.max(most, limit), last), least);
}

function measure<R>(samples: LocusBatch<R>['samples'], start: number, end: number): number {
  let volume = 0;
  for (const { held } of samples) {
    volume += end - start;
    for (const { first, limit } of held) volume += Math.min(limit, end) - Math.max(first, start);
  }
  return volume;
}
