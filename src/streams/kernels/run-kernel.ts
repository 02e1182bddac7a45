import { ByteWriter } from '../../model/byte-writer.js';
import { locate } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { emitWarning, type Warn } from '../../model/warnings.js';
import { peekHeader } from '../peek-header.js';
import { readerOf } from '../reading/capabilities.js';
import type { Source, StageContext } from '../types.js';
import { withSignal } from '../with-signal.js';
import { canSplit, runOnBlockBatches } from './block-batch-driver.js';
import type { Kernel, KernelResult } from './kernel.js';
import { runOnSections } from './section-driver.js';

export interface KernelOptions extends StageContext {
  /** The fields of a record that the kernel looks at, so that a columnar file decodes no others. */
  readonly fields?: readonly string[];
  /**
   * The kernel's partial results are lists, and for two batches it is as good to join them, with the second's output
   * written after the first's. Such a kernel is given smaller batches, which is faster.
   */
  readonly givesLists?: boolean;
  /** Takes the kernel's own warnings, which otherwise go where the reader's do. */
  readonly onKernelWarning?: Warn;
}

/** Yields the partial results in order: from all threads if the source has a reader that splits, else from this one. */
export async function* runKernel<Options, R extends GenomicRecord, Partial>(
  batches: Source<R>,
  kernel: Kernel<Options, R, Partial>,
  options: Options,
  { fields, signal, onKernelWarning, givesLists = false }: KernelOptions = {},
): AsyncGenerator<KernelResult<Partial>> {
  const source = withSignal(batches, signal);
  let results: AsyncIterable<KernelResult<Partial>>;
  let file: string | undefined;
  const reader = readerOf(source);
  if (reader !== undefined) {
    const { input } = await reader.prepare();
    file = input.source.name;
    const warn = onKernelWarning ?? input.context.warn;
    results = canSplit(input)
      ? reader.consume((reading) =>
          input.isFramed
            ? runOnBlockBatches(reading, input, kernel, options, warn, givesLists)
            : runOnSections(reading, input, kernel, options, warn, fields),
        )
      : runOnBatches(reader.batches(fields), kernel, options, warn);
  } else {
    results = runOnBatches(source, kernel, options, onKernelWarning ?? emitWarning);
  }
  try {
    for await (const result of results) {
      signal?.throwIfAborted();
      yield result;
    }
  } catch (error) {
    throw locate(error, { file });
  }
}

async function* runOnBatches<Options, R extends GenomicRecord, Partial>(
  batches: Source<R>,
  kernel: Kernel<Options, R, Partial>,
  options: Options,
  warn: Warn,
): AsyncGenerator<KernelResult<Partial>> {
  const { header, source, close } = await peekHeader(batches);
  try {
    const work = await kernel.run(options, header, warn);
    const output = new ByteWriter(Buffer.allocUnsafeSlow(64 * 1024));
    for await (const { records } of source) {
      output.clear();
      yield { partial: work(records, output), bytes: output.written() };
    }
  } finally {
    close();
  }
}
