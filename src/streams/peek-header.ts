import { UsageError } from '../model/errors.js';
import type { GenomicRecord, Header } from '../model/record.js';
import { readerOf } from './reading/capabilities.js';
import type { Source } from './types.js';

export interface PeekedSource<R extends GenomicRecord> {
  readonly header: Header<R>;
  /** All the batches still. It keeps its reader, so that kernels can run on threads. */
  readonly source: Source<R>;
  /** The input's name, where the source has a reader. */
  readonly name: string | undefined;
  /** Lets go of the input, in case `source` is not read to its end. */
  close(): void;
}

export async function peekHeader<R extends GenomicRecord>(source: Source<R>): Promise<PeekedSource<R>> {
  const reader = readerOf(source);
  if (reader !== undefined) {
    const { name } = (await reader.prepare()).input.source;
    return { header: await reader.header(), source, name, close: () => reader.close() };
  }
  const iterator = source[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) throw new UsageError('a stream of records must carry at least one batch, for its header');
  const close = (): void => void iterator.return?.().catch(() => {});
  async function* again(): Source<R> {
    try {
      yield first.value;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { header: first.value.header, source: again(), name: undefined, close };
}
