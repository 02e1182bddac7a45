import { type Portable, portable } from '../../io/threads/portable.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';

/**
 * An analysis, as work on one batch that gives a partial result; its caller merges those in order.
 * Any thread may get any batch, so options and partial results are plain data, and nothing is carried from
 * batch to batch. The records last only for the call. Bulk results go into `output`, which crosses threads uncopied.
 */
export type Kernel<Options, R extends GenomicRecord, Partial> = Portable<
  (options: Options, header: Header<R>, warn: Warn) => Work<R, Partial> | Promise<Work<R, Partial>>
>;

export type Work<R extends GenomicRecord, Partial> = (records: readonly R[], output: ByteWriter) => Partial;

export function defineKernel<Options, R extends GenomicRecord, Partial>(
  url: string,
  name: string,
  prepare: Kernel<Options, R, Partial>['run'],
): Kernel<Options, R, Partial> {
  return portable(url, name, prepare);
}

export interface KernelResult<Partial> {
  readonly partial: Partial;
  /** What the kernel wrote, from the start of its memory. It is overwritten once the next result is asked for. */
  readonly bytes: Buffer;
}
