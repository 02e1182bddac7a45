import type { RecordKind } from '../../../model/record.js';
import type { Extent, Span } from '../../spec/chunk.js';
import { isOnTarget, isStray, owns } from '../../spec/chunk.js';
import type { FileSlice } from '../../spec/file-slice.js';
import { isOneForOne } from '../../spec/result.js';
import { extentOf } from '../rows.js';
import type { Side } from './side.js';
import { readOnContig, sliceNear } from './side.js';

/** Of each side, to bound memory. A tool that moves more than these has moved some of these. */
const MOST_SUSPECTS = 100_000;

/**
 * The records that one side wrote beyond the point where the two meet, and that the other side lacks. It looks at strays,
 * and at all records if the tool writes one for each that it reads. Nothing is read unless there is a sign of any.
 */
export async function findMoved(
  sides: readonly Side[],
  both: Span,
  { cut, point }: { readonly cut: number; readonly point: number },
  flank: number,
  fedKind: RecordKind | undefined,
): Promise<Extent[]> {
  const [first, second] = sides.map(({ output }) => output?.placesChecksum);
  if (first !== undefined && first === second) return [];
  const isUneven = sides.some(({ run, output }) => output?.keptRecords !== run.outcome.records);
  // As many may have come in as have left. Other kinds are dearer to read, and the count at the end shows their loss.
  const takesAll = (isUneven || fedKind === 'feature') && sides.every(({ run }) => isOneForOne(run.outcome, fedKind));
  const visit = async (slice: FileSlice | undefined, see: (record: Extent) => void): Promise<void> => {
    for await (const { records } of readOnContig(slice, both.contig))
      for (const record of records) see(extentOf(record));
  };
  const moved: Extent[] = [];
  for (const [at, side] of sides.entries()) {
    if (!takesAll && side.output?.strays === undefined) continue;
    const other = sides[1 - at];
    const suspects = new Map<number, Extent>();
    await visit(point === cut ? sliceNear(side, at === 0 ? 'tail' : 'head') : side.stored?.all, (record) => {
      const isBeyond = at === 0 ? record.start >= point : record.start < point;
      const isSuspect =
        isStray(side.span, record, flank) || (takesAll && sides.some(({ span }) => owns(span, record, false)));
      if (isBeyond && isSuspect && suspects.size < MOST_SUSPECTS && isOnTarget(both, record))
        suspects.set(record.start, record);
    });
    for (const slice of new Set([sliceNear(other, at === 0 ? 'head' : 'tail'), other.stored?.all]))
      if (suspects.size > 0) await visit(slice, ({ start }) => void suspects.delete(start));
    for (const record of suspects.values()) moved.push(record);
  }
  return moved;
}
