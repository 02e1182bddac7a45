import { UsageError } from '../../model/errors.js';
import { runKernel } from '../../streams/kernels/run-kernel.js';
import type { Inputs } from '../inputs.js';
import type { Settings } from '../settings.js';
import { outlineKernel } from '../store/outline-kernel.js';
import { chooseFormat } from '../store/scan.js';

/** The size of all records as chunks hold them, from a pass of its own over the inputs. */
export async function measure(inputs: Inputs, { feed }: Settings): Promise<number> {
  if (inputs.reopen === undefined) {
    throw new UsageError(
      '--chunks needs a file, since a stream has no known size. Use --chunk-size or --chunk-records',
    );
  }
  const again = await inputs.reopen();
  let total = 0;
  try {
    for (const { header, source } of again.lanes) {
      const [format] = await chooseFormat(header, [feed]);
      const options = { copy: { format: format.name, level: 0 }, groupsAll: false };
      for await (const { partial } of runKernel(source, outlineKernel, options)) total += partial.size;
    }
  } finally {
    again.close();
  }
  return total;
}
