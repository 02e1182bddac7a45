import type { ContigKey } from '../../model/aliases.js';
import type { RunOrder } from './run-order.js';
import type { SpanBlock } from './side.js';
import type { Slice } from './span-table.js';
import { payloadStart, ROW_BYTES, ROW_WORDS } from './spans.js';
import { createScratch, Spool } from './spool.js';

/** A slice that was spooled. */
interface Spooled extends Omit<Slice, 'rows' | 'payload'> {
  readonly rowsAt: number;
  readonly count: number;
  readonly payloadAt: number;
  readonly payloadSize: number;
}

/**
 * Gives the right side's spans contig by contig, in any order of contigs. What has to be passed over on the way
 * to a contig is spooled, so two inputs need not agree on the order, and neither has to seek.
 */
export class RightSpans {
  private readonly spool = new Spool();
  private readonly rowScratch = createScratch();
  private readonly payloadScratch = createScratch();
  /** In the input's order. */
  private readonly spooled: Spooled[] = [];
  private readonly spooledByKey = new Map<string, Spooled[]>();
  /** The runs of the latest block that have not been given or spooled, last first. */
  private waiting: { key: string; slice: Slice }[] = [];
  private readonly seenKeys = new Set<string>();
  private count = 0;

  /** With `keepsAll`, `all` gives everything that was read. */
  constructor(
    private readonly blocks: AsyncIterator<SpanBlock>,
    readonly order: RunOrder,
    private readonly keyOf: ContigKey,
    private readonly keepsAll: boolean,
  ) {}

  /** Reads to the end, and spools everything. */
  async readAll(): Promise<void> {
    while (await this.fill()) this.spoolNext();
  }

  /** Reads to the end, since a record out of order anywhere could be a match that was missed. */
  async finish(): Promise<void> {
    if (this.keepsAll) await this.readAll();
    else while (await this.fill()) this.waiting = [];
  }

  /** One contig's slices, of a sorted side. Each lasts until the next is asked for. */
  async *on(key: string): AsyncGenerator<Slice> {
    for (const spooled of this.spooledByKey.get(key) ?? []) yield this.fetch(spooled);
    while (await this.fill()) {
      const next = this.waiting[this.waiting.length - 1];
      if (next.key !== key && this.seenKeys.has(key)) return;
      if (next.key !== key || this.keepsAll) this.spoolNext();
      else this.takeNext();
      if (next.key === key) yield next.slice;
    }
  }

  *all(): Generator<Slice> {
    for (const spooled of this.spooled) yield this.fetch(spooled);
  }

  /** The rows and the bytes of payload that `all` gives. */
  measure(): [number, number] {
    return [this.count, this.spooled.reduce((sum, { payloadSize }) => sum + payloadSize, 0)];
  }

  close(): void {
    this.spool.close();
    this.blocks.return?.().catch(() => {});
  }

  /** Reads on, unless runs are waiting. It gives false at the end. */
  async fill(): Promise<boolean> {
    if (this.waiting.length > 0) return true;
    const { done, value: block } = await this.blocks.next();
    if (done) return false;
    this.order.follow(block);
    const runs = this.order.isSorted ? (block as SpanBlock).runs : [{ contig: '', from: 0 }];
    this.waiting = runs
      .map(({ contig, from }, index) => ({
        key: this.keyOf(contig),
        slice: cut(block, from, runs[index + 1]?.from ?? block.count, this.count),
      }))
      .reverse();
    this.count += block.count;
    return true;
  }

  private takeNext(): { key: string; slice: Slice } {
    const next = this.waiting.pop() as { key: string; slice: Slice };
    this.seenKeys.add(next.key);
    return next;
  }

  private spoolNext(): void {
    const { key, slice } = this.takeNext();
    const { rows, payload, ...rest } = slice;
    const rowsAt = this.spool.append(new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength));
    const payloadAt = this.spool.append(payload);
    const spooled = { ...rest, rowsAt, count: rows.length / ROW_WORDS, payloadAt, payloadSize: payload.length };
    this.spooled.push(spooled);
    const known = this.spooledByKey.get(key);
    if (known === undefined) this.spooledByKey.set(key, [spooled]);
    else known.push(spooled);
  }

  private fetch({ rowsAt, count, payloadAt, payloadSize, ...rest }: Spooled): Slice {
    const bytes = this.spool.read(rowsAt, count * ROW_BYTES, this.rowScratch);
    const rows = new Uint32Array(bytes.buffer, bytes.byteOffset, count * ROW_WORDS);
    return { ...rest, rows, payload: this.spool.read(payloadAt, payloadSize, this.payloadScratch) };
  }
}

function cut({ rows, payload, contigs }: SpanBlock, from: number, to: number, countBefore: number): Slice {
  const payloadBase = payloadStart(rows, from);
  return {
    rows: rows.subarray(from * ROW_WORDS, to * ROW_WORDS),
    payload: payload.subarray(payloadBase, payloadStart(rows, to)),
    payloadBase,
    contigs,
    firstOrdinal: countBefore + from,
  };
}
