import type { Batch, GenomicRecord } from '../model/record.js';

export type Source<R extends GenomicRecord = GenomicRecord> = AsyncIterable<Batch<R>>;

/** What `stream.pipeline` and `stream.compose` pass to each function. */
export interface StageContext {
  readonly signal?: AbortSignal;
}

export type Stage<In extends GenomicRecord, Out extends GenomicRecord = In> = (
  source: Source<In>,
  context?: StageContext,
) => Source<Out>;

/** The end of a pipeline. */
export type Sink<R extends GenomicRecord, Result = void> = (
  source: Source<R>,
  context?: StageContext,
) => Promise<Result>;
