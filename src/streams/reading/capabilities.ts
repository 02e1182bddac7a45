import type { GenomicRecord } from '../../model/record.js';
import type { Source } from '../types.js';
import { READER, type RecordReader } from './record-reader.js';

/**
 * A source that names the reader behind it. Its consumer may then read from that reader instead: on threads, by columns,
 * or twice. So a wrapper forwards it, as `[READER]: readerOf(source)`, only if it passes the batches on unchanged.
 */
export interface ReaderSource<R extends GenomicRecord> extends Source<R> {
  readonly [READER]: RecordReader<R> | undefined;
}

/** The reader whose batches these are. Without one, the batches can only be taken in order, on this thread. */
export function readerOf<R extends GenomicRecord>(source: Source<R>): RecordReader<R> | undefined {
  // Plain JavaScript may pass anything, and the caller has the better message for that.
  return (source as Partial<ReaderSource<R>> | undefined)?.[READER];
}
