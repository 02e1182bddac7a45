import { readerOf } from '../reading/capabilities.js';
import type { Source } from '../types.js';
import type { KnownSide } from './contig-pairing.js';
import { IntervalIndex } from './interval-index.js';
import { Matcher, type MatchPlan } from './matcher.js';
import { checkJoinOptions } from './options.js';
import { Side, type SpanBlock } from './side.js';
import type { Payload } from './span-kernel.js';

export interface OpenJoin {
  readonly left: Side;
  readonly right: KnownSide;
  readonly matcher: Matcher;
  readonly withStrand: boolean;
}

export interface JoinPlan extends MatchPlan {
  readonly rightPayload: Payload;
  /** Sees each block of the right side as it is read. */
  readonly onRightBlock?: (block: SpanBlock) => void;
}

/** Opens both sides for `drive`, and lets go of them however it ends. */
export async function* runJoin<T>(
  leftSource: Source,
  rightSource: Source | IntervalIndex,
  plan: JoinPlan,
  drive: (join: OpenJoin) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const sources = rightSource instanceof IntervalIndex ? [leftSource] : [leftSource, rightSource];
  const opened: { close(): void }[] = sources.flatMap((source) => readerOf(source) ?? []);
  const track = <Closable extends { close(): void }>(closable: Closable): Closable => {
    opened.push(closable);
    return closable;
  };
  try {
    checkJoinOptions(plan);
    const withStrand = plan.sameStrand ?? false;
    const left = track(await Side.open(leftSource, 'the left side'));
    let [right, matcher]: [KnownSide?, Matcher?] = [];
    if (rightSource instanceof IntervalIndex) {
      right = rightSource.side;
      matcher = new Matcher(left, right, rightSource.spans, { ...plan, aliases: plan.aliases ?? rightSource.aliases });
    } else {
      const side = track(await Side.open(rightSource, 'the right side'));
      right = side;
      matcher = new Matcher(left, side, watch(side.spans({ payload: plan.rightPayload, withStrand }), plan), plan);
    }
    await track(matcher).start();
    yield* drive({ left, right, matcher, withStrand });
  } finally {
    for (const closable of opened.reverse()) closable.close();
  }
}

async function* watch(blocks: AsyncIterable<SpanBlock>, plan: JoinPlan): AsyncGenerator<SpanBlock> {
  for await (const block of blocks) {
    plan.signal?.throwIfAborted();
    plan.onRightBlock?.(block);
    yield block;
  }
}
