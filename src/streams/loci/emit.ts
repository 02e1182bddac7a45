import { setImmediate } from 'node:timers/promises';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import type { Source, StageContext } from '../types.js';
import type { Samples } from './open-sample.js';

const MOST_RECORDS = 4096;
/** Signals and timers wait for the event loop, which a deep pile or a slow function could hold up for minutes. */
const MOST_BUSY_MILLISECONDS = 50;
const LOCI_PER_CLOCK_READING = 4;

/** What a function gives for one locus: any number of things. */
export type Visit<Locus, T> = (locus: Locus) => Iterable<T> | undefined;

/** A stage that also takes a list of samples. */
export type LociStage<In extends GenomicRecord, Out extends GenomicRecord> = (
  samples: Samples<In>,
  context?: StageContext,
) => Source<Out>;

export type LociValues<In extends GenomicRecord, T> = (
  samples: Samples<In>,
  context?: StageContext,
) => AsyncIterable<T>;

export interface WithHeader<Out extends GenomicRecord> {
  /** With a header, what the function gives are records, and they come in batches that any stage takes. */
  readonly header: Header<Out>;
}

/** Calls `visit` at each locus, and gives the results one by one, or as batches if they have a header. */
export async function* emit<Locus, T>(
  groups: AsyncIterable<Iterable<Locus>>,
  visit: Visit<Locus, T>,
  header: Header | undefined,
  signal: AbortSignal | undefined,
): AsyncGenerator<T | Batch> {
  let isFirst = true;
  let deadline = performance.now() + MOST_BUSY_MILLISECONDS;
  for await (const loci of groups) {
    const iterator = loci[Symbol.iterator]();
    let results: T[] = [];
    for (let hasMore = true; hasMore; ) {
      hasMore = collect(iterator, visit, results, deadline);
      if (results.length >= (hasMore ? MOST_RECORDS : 1)) {
        isFirst = false;
        if (header === undefined) yield* results;
        else yield { header, records: results as GenomicRecord[] };
        results = [];
      }
      if (performance.now() < deadline) continue;
      await setImmediate();
      signal?.throwIfAborted();
      deadline = performance.now() + MOST_BUSY_MILLISECONDS;
    }
  }
  if (isFirst && header !== undefined) yield { header, records: [] };
}

/** Adds to `results` until they are many, or the deadline has passed. False once there are no more loci. */
function collect<Locus, T>(loci: Iterator<Locus>, visit: Visit<Locus, T>, results: T[], deadline: number): boolean {
  for (let count = 1; results.length < MOST_RECORDS; count++) {
    const next = loci.next();
    if (next.done) return false;
    for (const result of visit(next.value) ?? []) results.push(result);
    if (count % LOCI_PER_CLOCK_READING === 0 && performance.now() >= deadline) break;
  }
  return true;
}
