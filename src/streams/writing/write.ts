import { isBuiltIn } from '../../formatters/registry.js';
import type { Output } from '../../io/open-sink.js';
import { locate } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { canSplit } from '../kernels/block-batch-driver.js';
import { runKernel } from '../kernels/run-kernel.js';
import { peekHeader } from '../peek-header.js';
import { readerOf } from '../reading/capabilities.js';
import type { Sink, Source } from '../types.js';
import { withSignal } from '../with-signal.js';
import { encodeKernel } from './encode-kernel.js';
import type { Target } from './open-target.js';
import type { WriteOptions } from './options.js';
import { RecordWriter } from './record-writer.js';

/** Writes to a path, to `-` for stdout, or to a stream, which it ends. A file appears whole or not at all. */
export function write(output: Output, options: WriteOptions = {}): Sink<GenomicRecord> {
  return (source, context) => {
    const signals = [options.signal, context?.signal].filter((signal) => signal !== undefined);
    const signal = signals.length > 1 ? AbortSignal.any(signals) : signals[0];
    return writeAll(withSignal(source, signal), output, { ...options, signal });
  };
}

export async function writeAll(batches: Source, target: Target, options: WriteOptions): Promise<void> {
  const { header, source, name, close } = await peekHeader(batches);
  let writer: RecordWriter | undefined;
  try {
    writer = await RecordWriter.open(target, header, options);
    const { framed, form } = writer;
    const input = (await readerOf(source)?.prepare())?.input;
    const staysInOrder = writer.completesHeader && input?.format !== form.format;
    if (framed && isBuiltIn(form.format) && input && canSplit(input) && !staysInOrder) {
      const encoding = { file: writer.name, format: form.format.name, level: form.level };
      const results = runKernel(source, encodeKernel, encoding, { ...options, onKernelWarning: writer.warn });
      for await (const { bytes } of results) await framed.writeStored(bytes);
    } else {
      for await (const batch of source) await writer.write(batch);
    }
    await writer.finish();
  } catch (error) {
    await writer?.abort();
    throw locate(error, { file: name });
  } finally {
    close();
  }
}
