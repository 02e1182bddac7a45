import type { GenomicRecord } from '../model/record.js';
import type { Source, Stage } from '../streams/types.js';
import { withSignal } from '../streams/with-signal.js';
import { toBatches } from './gather/write-portions.js';
import { adoptSources } from './inputs.js';
import type { PipeOptions, PipeRunOptions } from './options.js';
import { countThreads, Run } from './run.js';
import { resolveSettings } from './settings.js';

/**
 * A stage that cuts sorted records into chunks, runs a tool on several at once, and gives its output in genome order.
 * `expect` decides the type of the records that come out.
 */
export function pipeThrough<Out extends GenomicRecord = GenomicRecord>(
  options: PipeOptions<Out> & PipeRunOptions,
): Stage<GenomicRecord, Out> {
  resolveSettings(options);
  const threads = countThreads(options);
  return async function* (source, context) {
    const signal = AbortSignal.any([options.signal, context?.signal].filter((given) => given !== undefined));
    const run = await Run.start(
      await adoptSources([withSignal(source, signal)], { onWarning: options.onWarning }, options),
      {
        ...options,
        signal,
      },
    );
    let failure: unknown = 'the output was not read to its end';
    try {
      yield* toBatches(run.portions(), threads) as Source<Out>;
      failure = undefined;
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      await run.end(failure);
    }
  };
}
