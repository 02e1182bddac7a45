import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { Heap } from '../../model/heap.js';
import type { Batch, GenomicRecord } from '../../model/record.js';
import { emitWarning } from '../../model/warnings.js';
import { checkOrder, type OrderOptions } from '../sorting/sort.js';
import { withSortOrder } from '../sorting/sorted-header.js';
import type { Source } from '../types.js';
import { CombinedInputs, type CombineOptions } from './combined-inputs.js';
import { ContigChooser } from './contig-chooser.js';
import { MergeCursor } from './merge-cursor.js';

export type MergeOptions = OrderOptions;

const BATCH_SIZE = 1024;

/** The records of sorted inputs in one order, under the union of their headers. Equal ones follow the inputs' order. */
export function merge<R extends GenomicRecord>(sources: readonly Source<R>[], options: MergeOptions = {}): Source<R> {
  return mergeInputs(sources, options);
}

/** @internal */
export async function* mergeInputs<R extends GenomicRecord>(
  sources: readonly Source<R>[],
  options: MergeOptions & CombineOptions,
): Source<R> {
  const { by = 'position', lexicographic = false, aliases, onWarning = emitWarning } = options;
  const combined = new CombinedInputs(sources, aliases, onWarning, options.keepsIds);
  let cursors: MergeCursor[] = [];
  try {
    await combined.open();
    checkOrder(combined.header, combined.inputs[0].name, by);
    if (combined.header.kind === 'alignment')
      combined.header = withSortOrder(combined.header as AlignmentHeader, by, lexicographic);
    cursors = combined.inputs.map(
      (input, number) => new MergeCursor(input, number, combined, { by, lexicographic, contigs: [] }),
    );
    for (const cursor of cursors) await cursor.refill();
    const chooser = new ContigChooser(combined.header, lexicographic, aliases);
    yield { header: combined.header, records: [] } as unknown as Batch<R>;
    for await (const records of mergeContigs(cursors, chooser, combined))
      yield { header: combined.header, records } as Batch as Batch<R>;
    combined.checkNames(cursors.map(({ contigs }) => contigs));
  } finally {
    for (const cursor of cursors) cursor.close();
    combined.close();
  }
}

async function* mergeContigs(
  cursors: readonly MergeCursor[],
  chooser: ContigChooser,
  combined: CombinedInputs,
): AsyncGenerator<GenomicRecord[]> {
  let records: GenomicRecord[] = [];
  const unfinished = (): MergeCursor[] => cursors.filter(({ record }) => record !== undefined);
  for (let open = unfinished(); open.length > 0; open = unfinished()) {
    const chosen = await chooser.choose(open);
    // The earliest input names the contig.
    combined.rename(chosen[0].record as GenomicRecord);
    const heap = new Heap(chosen, (first, second) => first.isBefore(second));
    for (let cursor = heap.first; cursor !== undefined; cursor = heap.first) {
      const { contig, record } = cursor;
      records.push(combined.rename(record as GenomicRecord));
      if ((cursor.advance() || (await cursor.refill())) && cursor.contig === contig) heap.settleFirst();
      else heap.removeFirst();
      if (records.length < BATCH_SIZE) continue;
      yield records;
      records = [];
    }
  }
  if (records.length > 0) yield records;
}
