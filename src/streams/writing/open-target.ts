import type { ByteSink } from '../../io/byte-sink.js';
import { type Output, openSink } from '../../io/open-sink.js';
import type { OutputForm, WriteOptions } from './options.js';

/** A sink that is given is the writer's to commit or abort. */
export type Target = Output | ByteSink;

export async function openTarget(target: Target, form: OutputForm, options: WriteOptions): Promise<ByteSink> {
  const indexing = options.index ? await import('../indexing/indexing-sink.js') : undefined;
  indexing?.checkCanIndex(form, options);
  if (options.partitionSize !== undefined) {
    return (await import('./open-partitions.js')).openPartitions(target, form, options.partitionSize);
  }
  const sink = typeof target !== 'string' && 'commit' in target ? target : await openSink(target);
  return indexing?.withIndexing(sink, form, options) ?? sink;
}
