import type { ContigKey } from '../../model/aliases.js';
import { quote, UnsortedError } from '../../model/errors.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import type { KnownSide } from './contig-pairing.js';
import type { SpanSummary } from './spans.js';

/** Follows whether a side is sorted, by the first and last record of each run. */
export class RunOrder {
  isSorted = true;
  private readonly order: SortOrderCheck;
  private readonly names = new Map<string, string>();

  /** With `isRequired`, records out of order are an error. */
  constructor(
    private readonly side: KnownSide,
    private readonly keyOf: ContigKey,
    private readonly isRequired: boolean,
  ) {
    this.order = new SortOrderCheck(side.header, side.name);
  }

  follow({ runs }: SpanSummary): void {
    try {
      for (const { contig, firstStart, lastStart } of this.isSorted ? runs : []) {
        if (this.order.check(contig, firstStart)) this.enter(contig);
        this.order.check(contig, lastStart);
      }
    } catch (error) {
      if (this.isRequired || !(error instanceof UnsortedError)) throw error;
      this.isSorted = false;
    }
  }

  private enter(contig: string): void {
    const earlier = this.names.get(this.keyOf(contig));
    this.names.set(this.keyOf(contig), contig);
    if (earlier === undefined) return;
    throw new UnsortedError(
      `${quote(earlier)} and ${quote(contig)} are one contig, sorted apart. Use one name for it`,
      { file: this.side.name },
    );
  }
}
