import type { Output } from '../io/open-sink.js';
import type { Input } from '../io/open-source.js';
import { LineHeader } from '../model/line/header.js';
import { checkApart } from './driver/collector.js';
import type { PipeFilesOptions } from './driver/options.js';
import { checkOutput, resolveWriting } from './driver/output.js';
import { PlanWriter } from './driver/plan-writer.js';
import { resolveOptions } from './driver/resolve-options.js';
import { Run } from './driver/run.js';
import { writeOutputs } from './gather/write-outputs.js';
/** All of `lociflow pipe`: it opens the inputs and writes the output itself, and so can copy blocks to it as they are. */
export async function pipeFiles(
  inputs: Input | readonly Input[],
  output: Output,
  options: PipeFilesOptions,
): Promise<void> {
  const setup = resolveOptions(options);
  const writing = resolveWriting(output, options);
  await checkOutput(output, writing);
  checkApart(output, setup.settingsFor().collectTo);
  setup.executorKind.prepare?.();
  const run = new Run(await PlanWriter.openFiles(inputs, setup), setup, writing.optionsFor(new LineHeader()).index);
  try {
    await writeOutputs(run.outputs(writing), output, writing.optionsFor, setup.threads);
  } catch (error) {
    await run.end(error);
    throw error;
  }
  await run.end();
}
