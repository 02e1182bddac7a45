import { ByteWriter } from '../../model/byte-writer.js';
import type { Batch, GenomicRecord } from '../../model/record.js';
import { overlapEnd } from '../../model/region.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import type { OpenSample } from './open-sample.js';

// A record that spans more is copied, so that it doesn't keep its whole batch in memory while others come and go.
const LONG_SPAN = 2000;

/** A record, and the loci that may need it: from `first`, and before `limit`. */
export interface Held<R> {
  readonly record: R;
  readonly contig: string;
  readonly first: number;
  readonly limit: number;
}

/** One sample's sorted records: those that loci ahead still need, and the rest of the batch that was read last. */
export class SampleQueue<R extends GenomicRecord> {
  /** The contig at hand, as this sample names it. Absent while the others are on one that it lacks. */
  contig: string | undefined;
  readonly seenContigs: string[] = [];
  private open: Held<R>[] = [];
  private waiting: Held<R>[] = [];
  private next = 0;
  private hasEnded = false;
  private lastBytes: Buffer | undefined;
  private readonly batches: AsyncIterator<Batch<R>>;
  private readonly order: SortOrderCheck;

  constructor(
    readonly sample: OpenSample<R>,
    private readonly halfWindow: number,
    private readonly keep: (record: R) => boolean,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.batches = sample.source[Symbol.asyncIterator]();
    this.order = new SortOrderCheck(sample.header, sample.name);
  }

  /** Drops what is left of the contig at hand, and gives the next one that has records. */
  async finishContig(): Promise<string | undefined> {
    await this.firstNeeded(Infinity);
    this.contig = undefined;
    return this.waiting.at(this.next)?.contig;
  }

  /** Drops the records that end before `position`, and gives the first locus from there on that any other may be on. */
  async firstNeeded(position: number): Promise<number> {
    this.open = this.open.filter(({ limit }) => limit > position);
    if (this.open.length > 0) return position;
    do {
      for (; this.next < this.waiting.length; this.next++) {
        const { contig, first, limit } = this.waiting[this.next];
        if (contig !== this.contig) return Infinity;
        if (limit > position) return Math.max(position, first);
      }
    } while (await this.readBatch(position));
    return Infinity;
  }

  /** Reads on until all records on `position` have come, and gives the locus up to which that is so. */
  async knownUntil(position: number): Promise<number> {
    for (;;) {
      const last = this.waiting.at(-1);
      if (this.contig === undefined || (last !== undefined && last.contig !== this.contig)) return Infinity;
      if (last !== undefined && last.first > position) return last.first;
      if (!(await this.readBatch(position))) return Infinity;
    }
  }

  /** The records on any of these loci, the first `carried` of which an earlier `take` has given too. */
  peek(start: number, end: number): { held: Held<R>[]; carried: number } {
    const held = this.open.filter(({ limit }) => limit > start);
    const carried = held.length;
    for (let index = this.next; this.isBefore(index, end); index++) {
      if (this.waiting[index].limit > start) held.push(this.waiting[index]);
    }
    return { held, carried };
  }

  /** Moves past the records that `peek` gave for the loci before `end`. */
  take(held: Held<R>[], end: number): void {
    while (this.isBefore(this.next, end)) this.next++;
    this.open = held;
  }

  async close(): Promise<void> {
    await this.batches.return?.();
  }

  private isBefore(index: number, end: number): boolean {
    return index < this.waiting.length && this.waiting[index].first < end && this.waiting[index].contig === this.contig;
  }

  private async readBatch(position: number): Promise<boolean> {
    this.signal?.throwIfAborted();
    if (this.hasEnded) return false;
    // On the way to a far region, one long record must not make all those behind it pile up.
    this.waiting = this.waiting.slice(this.next).filter(({ limit }) => limit > position);
    this.next = 0;
    if (this.sample.isBorrowed) this.giveBack();
    const result = await this.batches.next();
    if (result.done) this.hasEnded = true;
    else this.hold(result.value.records);
    return !this.hasEnded;
  }

  /** Copies the records of the last batch that are needed still, into one buffer: one for each would double their size. */
  private giveBack(): void {
    const isLent = ({ record }: Held<R>): boolean => record.bytes === this.lastBytes;
    let size = 0;
    for (const list of [this.open, this.waiting]) {
      for (const held of list) if (isLent(held)) size += held.record.limit - held.record.offset;
    }
    const copies = new ByteWriter(size);
    const own = (held: Held<R>): Held<R> => {
      if (!isLent(held)) return held;
      const { record, contig, first, limit } = held;
      const offset = copies.length;
      copies.copy(record.bytes, record.offset, record.limit);
      return { record: this.sample.header.view(copies.bytes, offset, copies.length), contig, first, limit };
    };
    this.open = this.open.map(own);
    this.waiting = this.waiting.map(own);
  }

  private hold(records: readonly R[]): void {
    if (this.sample.isBorrowed) this.lastBytes = records[0]?.bytes;
    // An interval of no length reaches one base back. Allowing all that base keeps them in order.
    const reach = this.halfWindow + (this.sample.header.kind === 'alignment' ? 0 : 1);
    for (const record of records) {
      const { contig, start = 0 } = record;
      const isFirst = this.order.check(contig, start);
      if (contig === undefined) continue;
      if (isFirst) this.seenContigs.push(contig);
      if (!this.keep(record)) continue;
      const [first, limit] = [start - reach, overlapEnd(start, record.end ?? 0) + this.halfWindow];
      this.waiting.push({ record: limit - first > LONG_SPAN ? (record.detach() as R) : record, contig, first, limit });
    }
  }
}
