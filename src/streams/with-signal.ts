import type { GenomicRecord } from '../model/record.js';
import { readerOf } from './reading/capabilities.js';
import type { Source } from './types.js';

/** The same batches, but a wait for one ends when the signal aborts. A source keeps its reader. */
export function withSignal<R extends GenomicRecord>(source: Source<R>, signal: AbortSignal | undefined): Source<R> {
  if (signal === undefined) return source;
  return readerOf(source)?.closeOn(signal) ?? untilAborted(source, signal);
}

async function* untilAborted<T>(source: AsyncIterable<T>, signal: AbortSignal): AsyncGenerator<T> {
  const iterator = source[Symbol.asyncIterator]();
  let interrupt: ((reason: unknown) => void) | undefined;
  const onAbort = (): void => interrupt?.(signal.reason);
  signal.addEventListener('abort', onAbort);
  try {
    for (;;) {
      signal.throwIfAborted();
      const next = await new Promise<IteratorResult<T>>((resolve, reject) => {
        interrupt = reject;
        iterator.next().then(resolve, reject);
      });
      if (next.done) return;
      yield next.value;
    }
  } finally {
    signal.removeEventListener('abort', onAbort);
    const returned = iterator.return?.();
    // After an abort the return may queue behind a read that never ends.
    if (signal.aborted) returned?.catch(() => {});
    else await returned;
  }
}
