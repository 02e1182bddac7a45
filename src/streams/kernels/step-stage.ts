import type { Conversion } from '../../formatters/format.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { emitWarning } from '../../model/warnings.js';
import { readerOf } from '../reading/capabilities.js';
import type { Source, Stage } from '../types.js';
import { bindStep, type Step } from './step.js';

/** A step as a stage. Straight after a reader it becomes part of that reader, and runs on its threads. */
export function stepStage<Options, In extends GenomicRecord, Out extends GenomicRecord>(
  step: Step<Options, In, Out>,
  options: Options,
  fields?: readonly string[],
): Stage<In, Out> {
  async function* inOrder(source: Source<In>): Source<Out> {
    let prepared: { from: Header<In>; conversion: Conversion<In, Out> } | undefined;
    for await (const { header, records } of source) {
      if (prepared?.from !== header)
        prepared = { from: header, conversion: await step.run(options, header, emitWarning) };
      yield { header: prepared.conversion.header, records: prepared.conversion.apply(records) };
    }
  }
  return (source) => readerOf(source)?.through<Out>(bindStep(step, options, fields)) ?? inOrder(source);
}
