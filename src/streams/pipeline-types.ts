import type { PipelineOptions } from 'node:stream';
import type { GenomicRecord } from '../model/record.js';
import type { RecordReader } from './reading/record-reader.js';
import type { Sink, Stage } from './types.js';

// Node's own signatures check that stages fit, but don't hand a source's record type on to the callback in
// `filter((read) => …)`. These do. They apply only to a pipeline that begins with a reader of this package.
declare module 'node:stream/promises' {
  function pipeline<A extends GenomicRecord, B extends GenomicRecord, Result>(
    source: RecordReader<A>,
    first: Stage<A, B>,
    sink: Sink<B, Result>,
    options?: PipelineOptions,
  ): Promise<Result>;
  function pipeline<A extends GenomicRecord, B extends GenomicRecord, C extends GenomicRecord, Result>(
    source: RecordReader<A>,
    first: Stage<A, B>,
    second: Stage<B, C>,
    sink: Sink<C, Result>,
    options?: PipelineOptions,
  ): Promise<Result>;
  function pipeline<
    A extends GenomicRecord,
    B extends GenomicRecord,
    C extends GenomicRecord,
    D extends GenomicRecord,
    Result,
  >(
    source: RecordReader<A>,
    first: Stage<A, B>,
    second: Stage<B, C>,
    third: Stage<C, D>,
    sink: Sink<D, Result>,
    options?: PipelineOptions,
  ): Promise<Result>;
  function pipeline<
    A extends GenomicRecord,
    B extends GenomicRecord,
    C extends GenomicRecord,
    D extends GenomicRecord,
    E extends GenomicRecord,
    Result,
  >(
    source: RecordReader<A>,
    first: Stage<A, B>,
    second: Stage<B, C>,
    third: Stage<C, D>,
    fourth: Stage<D, E>,
    sink: Sink<E, Result>,
    options?: PipelineOptions,
  ): Promise<Result>;
  function pipeline<
    A extends GenomicRecord,
    B extends GenomicRecord,
    C extends GenomicRecord,
    D extends GenomicRecord,
    E extends GenomicRecord,
    F extends GenomicRecord,
    Result,
  >(
    source: RecordReader<A>,
    first: Stage<A, B>,
    second: Stage<B, C>,
    third: Stage<C, D>,
    fourth: Stage<D, E>,
    fifth: Stage<E, F>,
    sink: Sink<F, Result>,
    options?: PipelineOptions,
  ): Promise<Result>;
}
