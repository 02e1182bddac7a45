import { moveRead } from '../../formatters/bam/alignment-pool.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import { entryEnd, keyEnd, recordEnd } from './entries.js';
import type { KeyOptions } from './keys.js';
import { type Run, RunMerger } from './runs.js';
import { describeOrder } from './sorted-header.js';

const BATCH_BYTES = 256 * 1024;
const BATCH_ROOM = BATCH_BYTES + 16 * 1024;

export interface ReadSortedOptions {
  readonly keys: KeyOptions;
  readonly lendsMemory: boolean;
  readonly signal: AbortSignal | undefined;
}

/** Merges the runs into batches, of which there is one at least. */
export function* readSorted(runs: readonly Run[], unsorted: Header, options: ReadSortedOptions): Iterable<Batch> {
  // Writers of sequences hold a read until its mate comes.
  const lent = options.lendsMemory && unsorted.kind !== 'sequence' ? new ByteWriter(BATCH_ROOM) : undefined;
  const spares = lent !== undefined && unsorted.kind === 'alignment' ? [] : undefined;
  const merger = new RunMerger(runs);
  try {
    const { header, apply } = describeOrder(unsorted, options.keys);
    for (let hasMore = true; hasMore; ) {
      options.signal?.throwIfAborted();
      const output = lent ?? new ByteWriter(BATCH_ROOM);
      const records: GenomicRecord[] = [];
      hasMore = fillBatch(merger, unsorted, output, records, spares);
      yield { header, records: apply(records) };
    }
  } finally {
    merger.close();
  }
}

/** Returns whether there may be more. `spares` are reads that are done with, and are used again. */
function fillBatch(
  merger: RunMerger,
  header: Header,
  output: ByteWriter,
  records: GenomicRecord[],
  spares: Alignment[] | undefined,
): boolean {
  for (output.clear(); output.length < BATCH_BYTES; ) {
    const entry = merger.next();
    if (entry === undefined) return false;
    const { bytes, view, at } = entry;
    const start = output.length;
    const end = start + recordEnd(bytes, at) - keyEnd(bytes, at);
    output.copyFrom(view, keyEnd(bytes, at), entryEnd(bytes, at));
    const spare = spares !== undefined && records.length < spares.length ? spares[records.length] : undefined;
    const record = spare ? moveRead(spare, output.bytes, start, end) : header.view(output.bytes, start, end);
    if (spare === undefined) spares?.push(record as Alignment);
    if (output.length > end) (record as Alignment).samLine = { bytes: output.bytes, offset: end, limit: output.length };
    records.push(record);
  }
  return true;
}
