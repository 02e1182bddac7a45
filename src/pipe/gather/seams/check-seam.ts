import type { Feature } from '../../../model/feature/feature.js';
import type { RecordKind } from '../../../model/record.js';
import type { Extent, Span } from '../../spec/chunk.js';
import { ENDLESS, halfOf, isOnTarget, isStray, joinSpans } from '../../spec/chunk.js';
import type { FileSlice } from '../../spec/file-slice.js';
import type { SeamDisagreement } from '../../spec/report.js';
import type { FilteredOutput, OnContigs } from '../../spec/result.js';
import { isOneForOne } from '../../spec/result.js';
import type { Settings } from '../../spec/settings.js';
import { checksum, readSlice } from '../../store/read-slice.js';
import { findOnContigs } from '../../workdir/read-outcomes.js';
import { clipTo } from '../clip.js';
import type { Row } from '../rows.js';
import { extentOf, nameChanges, pairRows, prepareRows } from '../rows.js';
import type { Segment, ToolRun } from '../segment.js';
import { lastSpan, spanOn } from '../segment.js';
import type { Judgement, Overlap } from './judge-seam.js';
import { judgeSeam } from './judge-seam.js';

export type SeamRules = Pick<Settings, 'keep' | 'flank' | 'mend' | 'ignoreFields'> & {
  /** That of the input's records, if the tool is fed them. */
  readonly fedKind: RecordKind | undefined;
};

export interface SeamVerdict {
  /** Where the two are to meet. */
  readonly point: number;
  readonly joinsBlocks: boolean;
  /** What is left after that, with the range that its records take. */
  readonly disagreement?: SeamDisagreement;
  readonly extent?: Pick<Extent, 'start' | 'end'>;
}

/** Of each side, to bound memory. Later rows are compared by checksum. */
const MOST_TEXT = 8 * 1024 * 1024;

/** One of the two runs at a seam. */
interface Side {
  readonly run: ToolRun;
  /** As it was run. */
  readonly span: Span;
  readonly output: FilteredOutput | undefined;
  /** Whether the seam is at the end of that span. */
  readonly isAtOwnCut: boolean;
}

/** Compares what two linked segments wrote around the point where they meet. */
export async function checkSeam(before: Segment, after: Segment, rules: SeamRules): Promise<SeamVerdict> {
  const { contig, ownStart: cut } = after.spans[0];
  const sides = [before, after].map(({ run }, at) => {
    const span = spanOn(run.outcome, contig);
    const isAtOwnCut =
      typeof run.id === 'number' &&
      cut === (at === 0 ? Math.min(span.ownEnd, span.targets ? span.end : Infinity) : span.ownStart);
    return { run, span, output: run.outcome.output, isAtOwnCut };
  });
  const agreed = { point: cut, joinsBlocks: false };
  const findsMoved = rules.keep === 'clip' ? undefined : chooseMovedTest(sides, cut, rules);
  if (findsMoved === undefined && (await haveSameBytes(sides, cut))) return agreed;
  const stored = await Promise.all(sides.map(({ output }) => output && findOnContigs(output)));
  if (sides.some(({ output }, at) => output !== undefined && stored[at] === undefined)) return agreed;
  const { flank, keep } = rules;
  const both = joinSpans([lastSpan(before), after.spans[0]]);
  const kind = (sides[0].output ?? sides[1].output)?.kind ?? 'feature';
  const overlap: Overlap = {
    cut,
    start: sides[1].span.start > flank ? sides[1].span.start - flank : -ENDLESS,
    end: sides[0].span.end + flank < (both.contigLength ?? Infinity) ? sides[0].span.end + flank : ENDLESS,
    flank,
    leastPoint: lastSpan(before).ownStart + 1,
    mostPoint: after.spans[0].ownEnd - 1,
    kind,
  };
  const near = stored.map((slices, at) => (sides[at].isAtOwnCut ? slices?.[at === 0 ? 'tail' : 'head'] : slices?.all));
  const isCounted = (record: Extent): boolean => isOnTarget(both, record);
  const zone = keep === 'clip' ? findSharedZone(overlap) : undefined;
  const reach = zone ?? { start: cut - flank, end: cut + flank };
  const isNear = (record: Extent): boolean => record.start < reach.end && record.end > reach.start && isCounted(record);
  const [ours, theirs] = await Promise.all(
    near.map((slice) => readRows(slice, contig, isNear, zone, rules.ignoreFields)),
  );
  const pairing = pairRows(ours.rows, theirs.rows);
  const judgement =
    zone === undefined
      ? judgeSeam(pairing, overlap, rules.mend === 'fields')
      : { ...agreed, long: [], unmatched: pairing.unmatched.flat(), changed: pairing.changed };
  const moved =
    findsMoved === undefined
      ? []
      : await findMoved(stored, contig, (record, side) => isCounted(record) && findsMoved(record, side));
  return toVerdict(judgement, moved, { contig, cut }, ours.format ?? theirs.format ?? '', rules);
}

async function haveSameBytes([first, second]: readonly Side[], cut: number): Promise<boolean> {
  const areNeighbours = first.isAtOwnCut && second.isAtOwnCut && first.span.end === cut && second.span.start === cut;
  // Older results have only some of the records that span a cut in these slices.
  if (!areNeighbours || [first, second].some(({ output }) => output !== undefined && output.onContigs === undefined))
    return false;
  const slices = [first.output?.atLastCut, second.output?.atFirstCut];
  const sums = await Promise.all(slices.map((slice) => (slice === undefined ? 0 : checksum(slice))));
  return sums[0] === sums[1];
}

/** Where clipped intervals are compared: both runs were fed it, with half a flank to spare. It may be empty. */
function findSharedZone({ cut, start, end, flank }: Overlap): Pick<Extent, 'start' | 'end'> {
  const half = halfOf(flank);
  const [from, to] = [Math.max(cut - half, start + half), Math.min(cut + half, end - half)];
  return from < to ? { start: from, end: to } : { start: ENDLESS, end: -ENDLESS };
}

/**
 * Tells the records that one side wrote beyond the cut, and that are lost unless the other side has them: its strays,
 * and all of them if the tool writes one record for each that it reads. Undefined if there is no sign of any.
 */
function chooseMovedTest(
  sides: readonly Side[],
  cut: number,
  { flank, fedKind }: SeamRules,
): ((record: Extent, side: number) => boolean) | undefined {
  const [first, second] = sides.map(({ output }) => output?.placesChecksum);
  if (first !== undefined && first === second) return undefined;
  const isUneven = sides.some(({ run, output }) => output?.keptRecords !== run.outcome.records);
  const takesAll = isUneven && sides.every(({ run }) => isOneForOne(run.outcome, fedKind));
  if (!takesAll && sides.every(({ output }) => output?.strays === undefined)) return undefined;
  return (record, side) => {
    if (record.start < cut === (side === 0)) return false;
    const other = sides[1 - side].span;
    return (
      isStray(sides[side].span, record, flank) ||
      (takesAll && record.start >= other.ownStart && record.start < other.ownEnd)
    );
  };
}

async function findMoved(
  stored: readonly (OnContigs | undefined)[],
  contig: string,
  isSuspect: (record: Extent, side: number) => boolean,
): Promise<Pick<Extent, 'start' | 'end'>[]> {
  const visit = async (side: number, see: (record: Extent) => void): Promise<void> => {
    const slice = stored[side]?.all;
    for await (const { records } of slice === undefined ? [] : readSlice(slice)) {
      for (const record of records) if (record.contig === contig) see(extentOf(record));
    }
  };
  const moved: Extent[] = [];
  for (const side of [0, 1]) {
    const suspects = new Map<number, Extent>();
    await visit(side, (record) => void (isSuspect(record, side) && suspects.set(record.start, record)));
    if (suspects.size > 0) await visit(1 - side, ({ start }) => void suspects.delete(start));
    for (const record of suspects.values()) moved.push(record);
  }
  return moved;
}

async function readRows(
  slice: FileSlice | undefined,
  contig: string,
  isWanted: (record: Extent) => boolean,
  zone: Pick<Extent, 'start' | 'end'> | undefined,
  ignoreFields: readonly string[] | undefined,
): Promise<{ rows: Row[]; format?: string }> {
  if (slice === undefined) return { rows: [] };
  const reader = readSlice(slice);
  const header = await reader.header();
  const toRows = await prepareRows(header, ignoreFields);
  const rows: Row[] = [];
  let size = 0;
  for await (const { records } of reader) {
    const wanted = records.filter((record) => record.contig === contig && isWanted(extentOf(record)));
    for (const row of toRows(zone ? wanted.map((record) => clipTo(record as Feature, zone.start, zone.end)) : wanted)) {
      size += row.text?.length ?? 0;
      rows.push(size > MOST_TEXT ? { ...row, text: undefined } : row);
    }
  }
  return { rows, format: header.textFormat };
}

function toVerdict(
  { point, joinsBlocks, long, unmatched, changed }: Judgement,
  moved: readonly Pick<Extent, 'start' | 'end'>[],
  place: Pick<SeamDisagreement, 'contig' | 'cut'>,
  format: string,
  { ignoreFields, mend }: SeamRules,
): SeamVerdict {
  const changedRows = changed.map(([row]) => row);
  const causes = [
    ['moved', moved],
    ['long', long],
    ['present', unmatched],
    ['fields', changedRows],
  ] as const;
  const [cause, records] = causes.find(([, found]) => found.length > 0) ?? [];
  if (records === undefined) return { point, joinsBlocks };
  const first = records.reduce((least, record) => (record.start < least.start ? record : least));
  const lost = [...moved, ...long, ...unmatched];
  const extent = [...lost, ...(mend === 'fields' ? changedRows : [])].reduce(
    (hull, { start, end }) => ({ start: Math.min(hull.start, start), end: Math.max(hull.end, end) }),
    { start: first.start, end: first.end },
  );
  const fields = nameChanges(format, changed, ignoreFields);
  const disagreement = {
    ...place,
    position: first.start,
    end: first.end,
    unmatched: lost.length,
    changed: changed.length,
    fields,
    cause,
  };
  return { point, joinsBlocks, disagreement, extent };
}
