import { UnsortedError } from '../../../model/errors.js';
import type { Header } from '../../../model/record.js';
import { SortOrderCheck } from '../../../model/sort-order.js';
import type { Variant } from '../../../model/variant/variant.js';

/** Puts records that have moved a little back in order. It holds those of the last `window` bases. */
export class Reorder {
  private readonly order: SortOrderCheck;
  /** In order, with their positions. */
  private readonly held: Variant[] = [];
  private readonly positions: number[] = [];
  private ready: Variant[] = [];
  /** Records at or before this position may have been let go. */
  private settled = -Infinity;

  constructor(
    header: Header<Variant>,
    private readonly window: number,
  ) {
    this.order = new SortOrderCheck(header);
  }

  /** Takes a record of the sorted input, and what became of it. */
  add(old: Variant, records: readonly Variant[]): void {
    const oldPosition = old.position;
    if (this.order.check(old.contig, oldPosition - 1)) this.endContig();
    for (const record of records) {
      const position = record === old ? oldPosition : record.position;
      if (position < this.settled) {
        const reason = `the variant moves ${oldPosition - position} bases left, too far to keep the output sorted`;
        throw new UnsortedError(`${reason}. Give a --window of at least that`, { place: old.place });
      }
      this.hold(record, position);
    }
    this.settled = oldPosition - this.window;
  }

  take(): Variant[] {
    this.release();
    const { ready } = this;
    this.ready = [];
    return ready;
  }

  endContig(): void {
    this.settled = Infinity;
    this.release();
    this.settled = -Infinity;
  }

  private hold(record: Variant, position: number): void {
    const { held, positions } = this;
    let at = held.length;
    for (; at > 0 && positions[at - 1] > position; at--) {
      held[at] = held[at - 1];
      positions[at] = positions[at - 1];
    }
    held[at] = record;
    positions[at] = position;
  }

  private release(): void {
    const { held, positions } = this;
    let count = 0;
    for (; count < held.length && positions[count] <= this.settled; count++) this.ready.push(held[count]);
    held.splice(0, count);
    positions.splice(0, count);
  }
}
