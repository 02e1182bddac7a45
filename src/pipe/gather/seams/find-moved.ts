import type { RecordKind } from '../../../model/record.js';
import type { Extent, Span } from '../../spec/chunk.js';
import { isOnTarget, isStray, owns } from '../../spec/chunk.js';
import { isOneForOne } from '../../spec/result.js';
import { extentOf } from '../rows.js';
import type { Side } from './side.js';
import { readOnContig } from './side.js';

/**
 * The records that one side wrote beyond the cut, and that are lost since the other side lacks them. It looks at strays,
 * and at all records if the tool writes one for each that it reads. Nothing is read unless there is a sign of any.
 */
export async function findMoved(
  sides: readonly Side[],
  both: Span,
  cut: number,
  flank: number,
  fedKind: RecordKind | undefined,
): Promise<Extent[]> {
  const [first, second] = sides.map(({ output }) => output?.placesChecksum);
  if (first !== undefined && first === second) return [];
  const isUneven = sides.some(({ run, output }) => output?.keptRecords !== run.outcome.records);
  const takesAll = isUneven && sides.every(({ run }) => isOneForOne(run.outcome, fedKind));
  const visit = async ({ stored }: Side, see: (record: Extent) => void): Promise<void> => {
    for await (const { records } of readOnContig(stored?.all, both.contig))
      for (const record of records) see(extentOf(record));
  };
  const moved: Extent[] = [];
  for (const [at, side] of sides.entries()) {
    if (!takesAll && side.output?.strays === undefined) continue;
    const other = sides[1 - at];
    const suspects = new Map<number, Extent>();
    await visit(side, (record) => {
      const isBeyond = at === 0 ? record.start >= cut : record.start < cut;
      const isSuspect = isStray(side.span, record, flank) || (takesAll && owns(other.span, record, false));
      if (isBeyond && isSuspect && isOnTarget(both, record)) suspects.set(record.start, record);
    });
    if (suspects.size > 0) await visit(other, ({ start }) => void suspects.delete(start));
    for (const record of suspects.values()) moved.push(record);
  }
  return moved;
}
