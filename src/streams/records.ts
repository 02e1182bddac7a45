import type { GenomicRecord } from '../model/record.js';
import type { Source } from './types.js';

/** One record at a time. It is the handiest way to read, and slower than a loop over each batch. */
export async function* records<R extends GenomicRecord>(source: Source<R>): AsyncGenerator<R> {
  for await (const batch of source) for (const record of batch.records) yield record;
}
