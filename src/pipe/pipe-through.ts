import type { GenomicRecord } from '../model/record.js';
import type { Source, Stage } from '../streams/types.js';
import { withSignal } from '../streams/with-signal.js';
import type { PipeRunOptions } from './driver/options.js';
import { PlanWriter } from './driver/plan-writer.js';
import { resolveOptions } from './driver/resolve-options.js';
import { Run } from './driver/run.js';
import { toBatches } from './gather/write-outputs.js';
import { adoptSources } from './plan/inputs.js';
import type { PipeOptions } from './spec/options.js';
import { findInputRevision } from './workdir/create-plan.js';

/**
 * A stage that cuts sorted records into chunks, runs a tool on several at once, and gives its output in genome order.
 * `expect` decides the type of the records that come out.
 */
export function pipeThrough<Out extends GenomicRecord = GenomicRecord>(
  options: PipeOptions<Out> & PipeRunOptions,
): Stage<GenomicRecord, Out> {
  const setup = resolveOptions(options);
  return async function* (source, context) {
    const signal = AbortSignal.any([setup.signal, context?.signal].filter((given) => given !== undefined));
    const inputs = await adoptSources(
      [withSignal(source, signal)],
      { onWarning: setup.warn },
      setup.settingsFor(),
      findInputRevision(setup.workDir),
    );
    const run = new Run(await PlanWriter.open(inputs, setup), { ...setup, signal });
    let failure: unknown = 'the output was not read to its end';
    try {
      yield* toBatches(run.outputs(), setup.threads) as Source<Out>;
      failure = undefined;
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      await run.end(failure);
    }
  };
}
