import { UnsortedError } from '../../../model/errors.js';
import type { Header } from '../../../model/record.js';
import { SortOrderCheck } from '../../../model/sort-order.js';
import type { Variant } from '../../../model/variant/variant.js';

interface Held {
  readonly position: number;
  readonly record: Variant;
}

/** Puts records that have moved a little back in order. It holds those of the last `window` bases. */
export class Reorder {
  private readonly order: SortOrderCheck;
  private held: Held[] = [];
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
      this.held.push({ position, record });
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

  private release(): void {
    const held = this.held.sort((first, second) => first.position - second.position);
    let count = 0;
    for (; count < held.length && held[count].position <= this.settled; count++) this.ready.push(held[count].record);
    this.held = held.slice(count);
  }
}
