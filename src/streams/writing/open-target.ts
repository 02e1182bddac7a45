import type { ByteSink } from '../../io/byte-sink.js';
import { type Output, openSink } from '../../io/open-sink.js';
import type { OutputForm, WriteOptions } from './options.js';

/** A sink that is given is the writer's to commit or abort. */
export type Target = Output | ByteSink;

export async function openTarget(target: Target, _form: OutputForm, _options: WriteOptions): Promise<ByteSink> {
  return typeof target !== 'string' && 'commit' in target ? target : openSink(target);
}
