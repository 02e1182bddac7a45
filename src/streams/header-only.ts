import type { GenomicRecord } from '../model/record.js';
import { peekHeader } from './peek-header.js';
import type { Source } from './types.js';

/** The header without the records, which are not read. */
export async function* headerOnly<R extends GenomicRecord>(source: Source<R>): Source<R> {
  const { header, close } = await peekHeader(source);
  close();
  yield { header, records: [] };
}
