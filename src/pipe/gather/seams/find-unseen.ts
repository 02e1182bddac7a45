import type { Variant } from '../../../model/variant/variant.js';
import type { Extent, Span } from '../../spec/chunk.js';
import { isOnTarget } from '../../spec/chunk.js';
import type { FileSlice } from '../../spec/file-slice.js';
import { readSliceHeader } from '../../store/read-slice.js';
import { hasNoAllele, isReferenceBlock } from '../reference-blocks.js';
import type { Pairing, Row } from '../rows.js';
import { extentOf } from '../rows.js';
import type { Overlap } from './judge-seam.js';
import type { Side } from './side.js';
import { readOnContig, sliceNear } from './side.js';

// Two runs that agree may both be wrong, where neither saw all that a record stands for.

/**
 * Intervals that the tool has from a list of its own, since they reach past all records that either side was fed.
 * Equal counts in such a gene may each be of other reads.
 */
export function findUnseenIntervals(
  { same }: Pairing,
  [first, second]: readonly Side[],
  { start, end }: Overlap,
): Row[] {
  const isPastRecords = (row: Row): boolean => row.start < second.span.reachStart || row.end > first.span.reachEnd;
  return same.flatMap(([row]) => (row.start < start && row.end > end && isPastRecords(row) ? [row] : []));
}

/**
 * The place of the last record before a cut and the first after it, if a reference block ends or begins there and no run
 * saw both. Some callers, such as freebayes, write one block over bases without reads, and others leave them out.
 */
export async function findUnseenGap([first, second]: readonly Side[], both: Span): Promise<Extent | undefined> {
  if (first.output?.kind !== 'variant') return undefined;
  const { contig } = both;
  let last: Variant | undefined;
  for await (const variant of listVariants(sliceNear(first, 'tail'), contig))
    if (variant.end >= (last?.end ?? 0)) last = variant;
  let next: Variant | undefined;
  for await (next of listVariants(sliceNear(second, 'head'), contig)) break;
  if (last === undefined || next === undefined || last.end >= next.start) return undefined;
  if (![last, next].some((variant) => isReferenceBlock(variant.columns()))) return undefined;
  if (!isOnTarget(both, { start: last.end, end: next.start, isZeroLength: false })) return undefined;
  for (const { stored } of [first, second]) if (await leavesGaps(stored?.all, contig)) return undefined;
  return { start: last.start, end: next.end, isZeroLength: false };
}

/** The point where two runs meet, and the reference blocks across it, of which each run saw a part. */
export function findBlocksAt({ changed, unmatched }: Pairing, point: number): Extent[] {
  const blocks = [...changed.flat(), ...unmatched.flat()].filter(
    ({ blockGenotypes, start, end }) => blockGenotypes !== undefined && start < point && end > point,
  );
  return [{ start: point, end: point + 1, isZeroLength: false }, ...blocks];
}

async function leavesGaps(slice: FileSlice | undefined, contig: string): Promise<boolean> {
  let last: Variant | undefined;
  for await (const variant of listVariants(slice, contig)) {
    if (last !== undefined && last.end < variant.start && [last, variant].every((one) => hasNoAllele(one.columns())))
      return true;
    if (variant.end >= (last?.end ?? 0)) last = variant;
  }
  return false;
}

async function* listVariants(slice: FileSlice | undefined, contig: string): AsyncGenerator<Variant> {
  for await (const { records } of readOnContig(slice, contig)) yield* records as readonly Variant[];
}

/** For two runs that have no record in common, and so agree on nothing: the nearest record of each, or else the cut. */
export async function findUnsharedNeighbours([first, second]: readonly Side[], cut: number): Promise<Extent[]> {
  if (![first, second].every(({ stored }) => stored?.all.parts.length)) return [];
  const found: Extent[] = [{ start: cut, end: cut + 1, isZeroLength: false }];
  for (const [side, end] of [
    [first, 'tail'],
    [second, 'head'],
  ] as const) {
    for await (const { records } of readOnContig(side.isAtOwnCut ? side.stored?.[end] : undefined, side.span.contig)) {
      found.push(...records.slice(0, 1).map(extentOf));
    }
  }
  return found;
}

/** Whether a run annotates variants with their consequences, which can depend on a variant many exons away. */
export async function writesConsequences({ output, isAtOwnCut }: Side): Promise<boolean> {
  if (!isAtOwnCut || output?.kind !== 'variant') return false;
  return (await readSliceHeader(output.kept)).lines.some((line) => /^##INFO=<ID=(?:BCSQ|CSQ|ANN),/.test(line));
}
