import type { ContigKey } from '../../model/aliases.js';
import { SpanIndex } from './span-index.js';
import { type Slice, SpanTable } from './span-table.js';
import { ROW_WORDS, STRAND_BITS, STRAND_MASK, TAG } from './spans.js';

/** A whole side in memory, with a row for each record in the input's order. Its tags number `contigs`. */
export class HeldSpans {
  readonly table: SpanTable;
  private readonly contigs = new Map<string, number>();
  private numbered: { contigs: readonly string[]; numbers: readonly number[] } | undefined;
  private indexed: { keys: readonly string[]; index: SpanIndex } | undefined;

  constructor(capacity?: number, payloadCapacity?: number) {
    this.table = new SpanTable(capacity, payloadCapacity);
  }

  add(slice: Slice): void {
    const { table, contigs } = this;
    if (this.numbered?.contigs !== slice.contigs) {
      for (const name of slice.contigs) if (!contigs.has(name)) contigs.set(name, contigs.size);
      this.numbered = { contigs: slice.contigs, numbers: slice.contigs.map((name) => contigs.get(name) as number) };
    }
    const { numbers } = this.numbered;
    const first = table.count;
    table.append(slice);
    const { rows, count } = table;
    for (let at = first * ROW_WORDS + TAG; at < count * ROW_WORDS; at += ROW_WORDS) {
      rows[at] = (numbers[rows[at] >>> STRAND_BITS] << STRAND_BITS) | (rows[at] & STRAND_MASK);
    }
  }

  /** Call once all is added. The index is made again only if the contigs' keys differ from the last time. */
  indexBy(keyOf: ContigKey): SpanIndex {
    const keys = [...this.contigs.keys()].map(keyOf);
    if (!this.indexed?.keys.every((key, number) => key === keys[number])) {
      this.indexed = { keys, index: new SpanIndex(this.table, keys) };
    }
    return this.indexed.index;
  }
}
