import { UsageError } from '../../model/errors.js';
import { runKernel } from '../../streams/kernels/run-kernel.js';
import { recordSpanKernel } from '../store/record-spans.js';
import { chooseFormat } from '../store/stored-format.js';
import type { Inputs } from './inputs.js';

/** The size of all records as chunks hold them, from a pass of its own over the inputs. */
export async function measure(inputs: Inputs, feed: string | undefined): Promise<number> {
  if (inputs.reopen === undefined) {
    throw new UsageError(
      '--chunks needs a file, since a stream has no known size. Use --chunk-size or --chunk-records',
    );
  }
  const again = await inputs.reopen();
  let total = 0;
  try {
    for (const { header, source } of again.sources) {
      const [format] = await chooseFormat(header, [feed]);
      const options = { copy: { format: format.name, level: 0 }, groupsAll: false };
      for await (const { partial } of runKernel(source, recordSpanKernel, options)) total += partial.size;
    }
  } finally {
    again.close();
  }
  return total;
}
