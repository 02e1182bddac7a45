import type { AlignmentHeader } from '../../model/alignment/header.js';
import { Heap } from '../../model/heap.js';
import type { Batch, GenomicRecord } from '../../model/record.js';
import { emitWarning } from '../../model/warnings.js';
import { checkOrder, type OrderOptions } from '../sorting/sort.js';
import { withSortOrder } from '../sorting/sorted-header.js';
import type { Source } from '../types.js';
import { ContigChooser } from './contig-chooser.js';
import { JoinedInputs } from './join-inputs.js';
import { MergeCursor } from './merge-cursor.js';

export type MergeOptions = OrderOptions;

const BATCH_SIZE = 1024;

/** The records of sorted inputs in one order, under the union of their headers. Equal ones follow the inputs' order. */
export async function* merge<R extends GenomicRecord>(
  sources: readonly Source<R>[],
  options: MergeOptions = {},
): Source<R> {
  const { by = 'position', lexicographic = false, aliases, onWarning = emitWarning } = options;
  const joined = new JoinedInputs(sources, aliases, onWarning);
  let cursors: MergeCursor[] = [];
  try {
    await joined.open();
    checkOrder(joined.header, joined.inputs[0].name, by);
    if (joined.header.kind === 'alignment')
      joined.header = withSortOrder(joined.header as AlignmentHeader, by, lexicographic);
    cursors = joined.inputs.map(
      (input, number) => new MergeCursor(input, number, joined, { by, lexicographic, contigs: [] }),
    );
    for (const cursor of cursors) await cursor.refill();
    const chooser = new ContigChooser(joined.header, lexicographic, aliases);
    yield { header: joined.header, records: [] } as unknown as Batch<R>;
    for await (const records of mergeContigs(cursors, chooser, joined))
      yield { header: joined.header, records } as Batch as Batch<R>;
    joined.checkNames(cursors.map(({ contigs }) => contigs));
  } finally {
    for (const cursor of cursors) cursor.close();
    joined.close();
  }
}

async function* mergeContigs(
  cursors: readonly MergeCursor[],
  chooser: ContigChooser,
  joined: JoinedInputs,
): AsyncGenerator<GenomicRecord[]> {
  let records: GenomicRecord[] = [];
  const unfinished = (): MergeCursor[] => cursors.filter(({ record }) => record !== undefined);
  for (let open = unfinished(); open.length > 0; open = unfinished()) {
    const chosen = await chooser.choose(open);
    // The earliest input names the contig.
    joined.rename(chosen[0].record as GenomicRecord);
    const heap = new Heap(chosen, (first, second) => first.isBefore(second));
    for (let cursor = heap.first; cursor !== undefined; cursor = heap.first) {
      const { contig, record } = cursor;
      records.push(joined.rename(record as GenomicRecord));
      if ((cursor.advance() || (await cursor.refill())) && cursor.contig === contig) heap.settleFirst();
      else heap.removeFirst();
      if (records.length < BATCH_SIZE) continue;
      yield records;
      records = [];
    }
  }
  if (records.length > 0) yield records;
}
