import type { RecordKind } from '../../../model/record.js';
import { halfOf } from '../../spec/chunk.js';
import { DEFAULT_FLANK } from '../../spec/settings.js';
import type { Pairing, Row } from '../rows.js';

/** A point at which one run's output is to give way to the next one's. */
export interface Overlap {
  readonly cut: number;
  /** Where the second run's input begins, and where the first's ends, flanks included. */
  readonly start: number;
  readonly end: number;
  readonly flank: number;
  /** How far from the cut records count: half a flank, or more at the seams of a bridge. */
  readonly reach: number;
  /** The range in which the two may meet instead. */
  readonly leastPoint: number;
  readonly mostPoint: number;
  readonly kind: RecordKind;
}

export interface Judgement {
  /** Where the two meet. */
  readonly point: number;
  readonly joinsBlocks: boolean;
  /** The records that neither run can be trusted with. Those of `long` were not seen whole by either. */
  readonly long: readonly Row[];
  readonly unmatched: readonly Row[];
  readonly changed: Pairing['changed'];
}

/** Which of the two runs was fed all of a record's place, with room to spare. */
type SeenBy = 'first' | 'second' | 'both' | 'neither';

interface Difference {
  readonly row: Row;
  /** 0 for the first run's. */
  readonly side: number;
  readonly seenBy: SeenBy;
  /** Of a record that both have. */
  readonly pair?: readonly [Row, Row];
}

/** Fewer records that agree are too little to splice by. */
const LEAST_AGREEING = 2;

/**
 * Finds where two runs can meet so that each record comes from one that saw all of it. They are expected to differ near
 * the edges of their inputs, so only the half flank on each side of the cut counts, and whatever spans the cut.
 */
export function judgeSeam(pairing: Pairing, overlap: Overlap, mendsFields: boolean): Judgement {
  const all = listDifferences(pairing, overlap);
  // The second run may begin a record of its own within one that it could not see the start of.
  const trusted = all.filter(({ seenBy, side, pair }) => seenBy === 'first' && side === 0 && pair === undefined);
  const trustedEnd = trusted.reduce((most, { row }) => Math.max(most, row.end), overlap.cut);
  // And the first may end one within a record that it could not see the end of.
  const trustedStart = all.reduce(
    (least, { row, seenBy, side, pair }) =>
      seenBy === 'second' && side === 1 && pair === undefined ? Math.min(least, row.start) : least,
    overlap.cut,
  );
  const isWithin = ({ row, pair }: Difference): boolean =>
    pair === undefined &&
    (row.start >= overlap.cut
      ? row.start < trustedEnd
      : row.start < trustedStart && row.end > trustedStart && trustedStart < overlap.cut);
  const counted = all.filter(
    (found) => spansCut(found.row, overlap) || isNearCut(found.row, overlap, mendsFields) || isWithin(found),
  );
  const others = counted.filter(({ row }) => row.blockGenotypes === undefined);
  const blocks = counted.filter(({ row }) => row.blockGenotypes !== undefined && spansCut(row, overlap));
  const areAll = (wanted: SeenBy): boolean => blocks.length > 0 && blocks.every(({ seenBy }) => seenBy === wanted);
  const point =
    areAll('first') && others.every(({ seenBy }) => seenBy !== 'second') && trustedEnd <= overlap.mostPoint
      ? trustedEnd
      : (findPoint(areAll('second') ? [...others, ...blocks] : others, overlap) ?? findPoint(others, overlap));
  // Two records across the cut, each from one run alone, may be the two ends of one.
  const hasOwn = (wanted: SeenBy, own: number): boolean =>
    others.some(({ seenBy, side, pair }) => seenBy === wanted && side === own && pair === undefined);
  const isUnsettled = point === undefined || (hasOwn('first', 0) && hasOwn('second', 1));
  const isLong = ({ seenBy }: Difference): boolean => seenBy === 'neither' || (isUnsettled && seenBy !== 'both');
  const long = others.filter(isLong).map(({ row }) => row);
  const seenByBoth = others.filter(({ seenBy }) => seenBy === 'both');
  const unmatched = seenByBoth.flatMap(({ row, pair }) => (pair === undefined ? [row] : []));
  const changed = seenByBoth.flatMap(({ pair }) => (pair === undefined ? [] : [pair]));
  // Fields that agree for a while may differ again further on, as a gene's do after an intron.
  const maySplice = long.length + unmatched.length > 0 && !(mendsFields && pairing.changed.length > 0);
  const agreed = maySplice ? findAgreedPoint(pairing, overlap) : undefined;
  const chosen = agreed ?? point ?? overlap.cut;
  // Past the rows that were compared, another sample's block may span the point.
  const isPastRows = blocks.length > 0 && Math.abs(chosen - overlap.cut) > overlap.flank;
  const joinsBlocks =
    isPastRows || all.some(({ row }) => row.blockGenotypes !== undefined && row.start < chosen && row.end > chosen);
  if (agreed === undefined) return { point: chosen, joinsBlocks, long, unmatched, changed };
  return { point: agreed, joinsBlocks, long: [], unmatched: [], changed };
}

function spansCut({ start, end }: Row, { cut, start: fedFrom }: Overlap): boolean {
  return start < cut && end > Math.max(cut, fedFrom);
}

/**
 * An interval that begins there may be cut short by the first run's edge, and a block always ends with its evidence.
 * Where fields are mended, the edges count too: it may be the other run that is wrong there.
 */
function isNearCut(row: Row, { cut, start, end, flank, reach, kind }: Overlap, countsEdges: boolean): boolean {
  const edge = countsEdges && reach <= flank ? 0 : halfOf(flank);
  const radius = countsEdges ? Math.max(reach, flank) : reach;
  const [from, to] = [Math.max(cut - radius, start + edge), Math.min(cut + radius, end - edge)];
  return row.blockGenotypes === undefined && row.start >= from && (kind === 'feature' ? row.end <= to : row.start < to);
}

function listDifferences({ changed, unmatched }: Pairing, overlap: Overlap): Difference[] {
  const half = halfOf(overlap.flank);
  const edges = unmatched.map((rows, side) => {
    const differing = [...rows, ...changed.map((pair) => pair[side])];
    return { starts: new Set(differing.map(({ start }) => start)), ends: new Set(differing.map(({ end }) => end)) };
  });
  const findSeenBy = (row: Row, side: number, isPaired: boolean): SeenBy => {
    const { start, end } = row;
    // The fields of a small variant or a short read don't come from its extent.
    const isSmall = overlap.kind !== 'feature' && row.blockGenotypes === undefined && end - start <= DEFAULT_FLANK;
    if (!spansCut(row, overlap) || (isPaired && isSmall)) return 'both';
    // Nearer to an edge than half a flank, a record's bound is taken for true only if the other run has it too.
    const byFirst = end < overlap.end && (end <= overlap.end - half || edges[1 - side].ends.has(end));
    const bySecond = start > overlap.start && (start >= overlap.start + half || edges[1 - side].starts.has(start));
    return byFirst ? (bySecond ? 'both' : 'first') : bySecond ? 'second' : 'neither';
  };
  return [
    ...changed.map((pair) => ({ row: pair[0], side: 0, seenBy: findSeenBy(pair[0], 0, true), pair })),
    ...unmatched.flatMap((rows, side) => rows.map((row) => ({ row, side, seenBy: findSeenBy(row, side, false) }))),
  ];
}

/** The cut, or the start of the first record that only the second run saw whole. Undefined if no one point serves all. */
function findPoint(differences: readonly Difference[], { cut, leastPoint }: Overlap): number | undefined {
  const point = differences.reduce(
    (least, { row, seenBy }) => (seenBy === 'second' ? Math.min(least, row.start) : least),
    cut,
  );
  const fits = differences.every(({ row, seenBy }) => seenBy !== 'first' || row.start < point);
  return fits && (point === cut || point >= leastPoint) ? point : undefined;
}

/**
 * For a tool that is wrong for longer than half a flank after it begins, or before it ends: all records then differ from
 * that edge on, and agree from some point. A difference amid agreement has another cause, and either run may be wrong.
 */
function findAgreedPoint({ same, changed, unmatched }: Pairing, overlap: Overlap): number | undefined {
  const { cut, start, end, flank, leastPoint, mostPoint } = overlap;
  // The rows reach the edges only where those are a flank away.
  if (start !== cut - flank || end !== cut + flank) return undefined;
  const agreeing = [...same, ...changed].map(([row]) => row).filter((row) => row.start >= start && row.end <= end);
  const starts = [...new Set(agreeing.map((row) => row.start))].sort((one, other) => one - other);
  if (starts.length < LEAST_AGREEING) return undefined;
  const [first, last] = [starts[0], starts[starts.length - 1]];
  const differing = unmatched.flat();
  const [before, after] = [differing.filter((row) => row.end <= first), differing.filter((row) => row.start > last)];
  const half = halfOf(flank);
  const reachesEdges =
    (before.length === 0 || before.some((row) => row.start < cut - half)) &&
    (after.length === 0 || after.some((row) => row.end > cut + half));
  const point = Math.min(Math.max(cut, first), last);
  const isValid = reachesEdges && before.length + after.length === differing.length;
  return isValid && point >= leastPoint && point <= mostPoint ? point : undefined;
}
