import { UsageError } from '../../model/errors.js';
import { emitWarning, type Warn, withoutRepeats } from '../../model/warnings.js';
import { ContigPairing, type KnownSide } from './contig-pairing.js';
import { HeldSpans } from './held-spans.js';
import type { Finder } from './matches.js';
import type { JoinOptions } from './options.js';
import { RightSpans } from './right-spans.js';
import { RowSet } from './row-set.js';
import { RunOrder } from './run-order.js';
import { type Found, Scanner } from './scanner.js';
import type { SpanBlock } from './side.js';
import type { SpanIndex } from './span-index.js';
import { PAYLOAD_END, ROW_WORDS } from './spans.js';
import { Sweep } from './sweep.js';

export interface MatchPlan extends JoinOptions {
  readonly isOneEnough?: boolean;
  /** Whether `unmatched` will be called. */
  readonly wantsUnmatched?: boolean;
}

/** The right side: spans that are yet to be read, or that are in memory already. */
export type RightInput = AsyncIterator<SpanBlock> | HeldSpans;

/** The heart of every join: for each left span, the right ones that overlap it. Call `start` first, and `close` last. */
export class Matcher {
  readonly warn: Warn;
  private readonly pairing: ContigPairing;
  private readonly scanner: Scanner;
  private readonly matchedRows = new RowSet();
  private spans: RightSpans | HeldSpans;
  private index: SpanIndex | undefined;

  constructor(
    private readonly left: KnownSide,
    private readonly right: KnownSide,
    input: RightInput,
    private readonly plan: MatchPlan,
  ) {
    const variants = [left, right].find(({ header }) => header.kind === 'variant');
    if (plan.sameStrand && variants)
      throw new UsageError(`${variants.name}: variants have no strand for --same-strand`);
    this.warn = withoutRepeats(plan.onWarning ?? emitWarning);
    this.pairing = new ContigPairing(left, right, plan.aliases);
    this.scanner = new Scanner(plan, plan.isOneEnough ?? false);
    const { keyOf } = this.pairing;
    const order = new RunOrder(right, keyOf, plan.strategy === 'merge');
    this.spans = input instanceof HeldSpans ? input : new RightSpans(input, order, keyOf, plan.wantsUnmatched ?? false);
  }

  async start(): Promise<void> {
    const { spans, left, right } = this;
    const isStreaming = spans instanceof RightSpans && this.plan.strategy === 'merge';
    if (spans instanceof RightSpans) await (isStreaming ? spans.fill() : spans.readAll());
    const isRightKnown = !isStreaming || right.header.kind === 'alignment';
    if (left.header.kind === 'alignment' && isRightKnown) this.pairing.checkNames(this.warn);
  }

  /** Every left row comes once, in order. */
  async *match(blocks: AsyncIterable<SpanBlock>): AsyncGenerator<Found> {
    const { spans, plan, pairing } = this;
    const order = new RunOrder(this.left, pairing.keyOf, plan.strategy === 'merge');
    const maySweep = spans instanceof RightSpans && spans.order.isSorted && plan.strategy !== 'broadcast';
    const sweep = maySweep ? new Sweep(spans) : undefined;
    for await (const block of blocks) {
      plan.signal?.throwIfAborted();
      if (sweep !== undefined) order.follow(block);
      if (sweep !== undefined && order.isSorted) yield* this.sweepBlock(sweep, block);
      else yield* this.lookUpBlock(block);
    }
    if (this.spans instanceof RightSpans) await this.spans.finish();
    pairing.checkNames(this.warn);
    for (const { name, maxEnds, hasStrands } of plan.sameStrand ? [this.left, this.right] : []) {
      if (maxEnds.size > 0 && !hasStrands)
        this.warn(`${name}: no record has a strand, so none joins under --same-strand`);
    }
  }

  /** The payloads of the right records that nothing matched, in order. Each lasts until the next is asked for. */
  *unmatched(): Generator<Buffer> {
    const { spans } = this;
    const slices = spans instanceof RightSpans ? spans.all() : [spans.table.asSlice()];
    for (const { rows, payload, payloadBase, firstOrdinal } of slices) {
      this.plan.signal?.throwIfAborted();
      for (let row = 0, start = 0; row * ROW_WORDS < rows.length; row++) {
        const end = rows[row * ROW_WORDS + PAYLOAD_END] - payloadBase;
        if (!this.matchedRows.has(firstOrdinal + row)) yield payload.subarray(start, end);
        start = end;
      }
    }
  }

  close(): void {
    if (this.spans instanceof RightSpans) this.spans.close();
  }

  private async *sweepBlock(sweep: Sweep, block: SpanBlock): AsyncGenerator<Found> {
    const { runs, count } = block;
    // A block of records without positions has no run.
    for (let run = 0, row = 0; row < count; run++) {
      if (run < runs.length) sweep.enter(this.pairing.keyOf(runs[run].contig));
      for (const limit = runs[run + 1]?.from ?? count; row < limit; ) {
        const found = this.scan(sweep, block, row, limit);
        if (found.to > row) yield found;
        row = found.to;
        if (this.scanner.isStalled) await sweep.load();
      }
    }
  }

  private *lookUpBlock(block: SpanBlock): Generator<Found> {
    this.index ??= this.hold().indexBy(this.pairing.keyOf);
    const finder = this.index.finderFor(block.contigs.map(this.pairing.keyOf));
    for (let row = 0; row < block.count; ) {
      const found = this.scan(finder, block, row, block.count);
      yield found;
      row = found.to;
    }
  }

  private scan(finder: Finder, block: SpanBlock, from: number, limit: number): Found {
    const found = this.scanner.scan(finder, block, from, limit);
    const markCount = this.plan.wantsUnmatched ? found.bounds[found.to] : 0;
    for (let at = 0; at < markCount; at++) this.matchedRows.add(finder.ordinalOf(found.matches[at]));
    return found;
  }

  private hold(): HeldSpans {
    const { spans } = this;
    if (spans instanceof HeldSpans) return spans;
    const held = new HeldSpans(...spans.measure());
    for (const slice of spans.all()) held.add(slice);
    spans.close();
    this.spans = held;
    return held;
  }
}
