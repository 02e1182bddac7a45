import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import type { Source, StageContext } from '../types.js';
import type { Samples } from './open-sample.js';

const MOST_RECORDS = 4096;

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
): AsyncGenerator<T | Batch> {
  let isFirst = true;
  for await (const loci of groups) {
    const iterator = loci[Symbol.iterator]();
    for (let results = collect(iterator, visit); results.length > 0; results = collect(iterator, visit)) {
      isFirst = false;
      if (header === undefined) yield* results;
      else yield { header, records: results as GenomicRecord[] };
    }
  }
  if (isFirst && header !== undefined) yield { header, records: [] };
}

function collect<Locus, T>(loci: Iterator<Locus>, visit: Visit<Locus, T>): T[] {
  const results: T[] = [];
  while (results.length < MOST_RECORDS) {
    const next = loci.next();
    if (next.done) break;
    for (const result of visit(next.value) ?? []) results.push(result);
  }
  return results;
}
