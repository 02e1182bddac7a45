import { checkChoice } from '../../model/check-options.js';
import type { GenomicRecord, Placed } from '../../model/record.js';
import type { Source } from '../types.js';
import type { IntervalIndex } from './interval-index.js';
import { type OpenJoin, runJoin } from './open-join.js';
import type { JoinOptions } from './options.js';
import type { Found } from './scanner.js';
import { payloadStart } from './spans.js';

export const JOIN_TYPES = ['inner', 'left', 'right', 'full'] as const;

/** Which sides keep the records that overlap nothing. */
export type JoinType = (typeof JOIN_TYPES)[number];

export type JoinedPair<Left, Right, Type extends JoinType = 'inner'> = readonly [
  left: Type extends 'right' | 'full' ? Left | undefined : Left,
  right: Type extends 'left' | 'full' ? Right | undefined : Right,
];

export type JoinedGroup<Left, Right, Type extends JoinType = 'inner'> = readonly [
  left: Type extends 'right' | 'full' ? Left | undefined : Left,
  right: readonly Right[],
];

const UNMATCHED_PER_BATCH = 4096;

export function keepsLeft(type: string): boolean {
  return type === 'left' || type === 'full';
}

export function keepsRight(type: string): boolean {
  return type === 'right' || type === 'full';
}

/** Each left record with all that overlap it, in batches. To group by the other side, swap the two. */
export async function* groupJoin<
  Left extends GenomicRecord,
  Right extends GenomicRecord,
  Type extends JoinType = 'inner',
>(
  left: Source<Left>,
  right: Source<Right> | IntervalIndex<Right>,
  options: JoinOptions & { readonly type?: Type } = {},
): AsyncGenerator<JoinedGroup<Left, Placed<Right>, Type>[]> {
  const { type = 'inner' } = options;
  checkChoice('type', type, JOIN_TYPES);
  const plan = { ...options, rightPayload: 'record', wantsUnmatched: keepsRight(type) } as const;
  const groups = runJoin(left, right, plan, (opened) => findGroups(opened, type));
  yield* groups as AsyncIterable<JoinedGroup<Left, Placed<Right>, Type>[]>;
}

type AnyGroup = JoinedGroup<GenomicRecord, GenomicRecord, 'full'>;

async function* findGroups({ left, right, matcher, withStrand }: OpenJoin, type: JoinType): AsyncGenerator<AnyGroup[]> {
  // The bytes are copied, since their memory is used again.
  const restore = (payload: Buffer): GenomicRecord => right.header.view(Buffer.from(payload), 0, payload.length);
  for await (const found of matcher.match(left.spansWithRecords(withStrand))) {
    const { rows, payload } = found.right;
    const restoreRow = (row: number): GenomicRecord =>
      restore(payload.subarray(payloadStart(rows, row), payloadStart(rows, row + 1)));
    const groups = mapRows(
      found,
      (record, from, to): AnyGroup => [record, Array.from(found.matches.subarray(from, to), restoreRow)],
    );
    yield keepsLeft(type) ? groups : groups.filter(([, matches]) => matches.length > 0);
  }
  let unmatched: AnyGroup[] = [];
  for (const payload of keepsRight(type) ? matcher.unmatched() : []) {
    if (unmatched.push([undefined, [restore(payload)]]) < UNMATCHED_PER_BATCH) continue;
    yield unmatched;
    unmatched = [];
  }
  if (unmatched.length > 0) yield unmatched;
}

function mapRows<T>(
  { left, from, to, bounds }: Found,
  make: (record: GenomicRecord, from: number, to: number) => T,
): T[] {
  const records = left.batch?.records.slice(from, to) ?? [];
  return records.map((record, index) => make(record, bounds[from + index], bounds[from + index + 1]));
}

/**
 * The pairs of records that overlap, in batches: in the left side's order, and for each by the right one's start.
 * Right records that overlap nothing come last, where the type keeps them.
 */
export async function* join<Left extends GenomicRecord, Right extends GenomicRecord, Type extends JoinType = 'inner'>(
  left: Source<Left>,
  right: Source<Right> | IntervalIndex<Right>,
  options: JoinOptions & { readonly type?: Type } = {},
): AsyncGenerator<JoinedPair<Left, Placed<Right>, Type>[]> {
  for await (const groups of groupJoin(left, right, options)) {
    const pairs = groups.flatMap(([record, matches]) =>
      (matches.length > 0 ? matches : [undefined]).map((match) => [record, match] as const),
    );
    yield pairs as JoinedPair<Left, Placed<Right>, Type>[];
  }
}

/** Each left record with the number of records that overlap it, in batches. */
export function countJoin<Left extends GenomicRecord>(
  left: Source<Left>,
  right: Source | IntervalIndex,
  options: JoinOptions = {},
): AsyncGenerator<(readonly [left: Left, count: number])[]> {
  return runJoin(
    left,
    right,
    { ...options, rightPayload: 'none' },
    async function* ({ left: side, matcher, withStrand }) {
      for await (const found of matcher.match(side.spansWithRecords(withStrand))) {
        yield mapRows(found, (record, from, to) => [record as Left, to - from] as const);
      }
    },
  );
}
