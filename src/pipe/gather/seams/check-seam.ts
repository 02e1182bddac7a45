import type { Feature } from '../../../model/feature/feature.js';
import type { RecordKind } from '../../../model/record.js';
import type { Extent } from '../../spec/chunk.js';
import { ENDLESS, halfOf, isOnTarget, joinSpans } from '../../spec/chunk.js';
import type { FileSlice } from '../../spec/file-slice.js';
import type { SeamDisagreement } from '../../spec/report.js';
import type { Settings } from '../../spec/settings.js';
import { checksum } from '../../store/read-slice.js';
import { clipTo } from '../clip.js';
import type { Pairing, Row } from '../rows.js';
import { extentOf, nameChanges, pairRows, prepareRows } from '../rows.js';
import type { Segment } from '../segment.js';
import { lastSpan } from '../segment.js';
import { findMoved } from './find-moved.js';
import {
  findBlocksAt,
  findUnseenGap,
  findUnseenIntervals,
  findUnsharedNeighbours,
  writesConsequences,
} from './find-unseen.js';
import type { Judgement, Overlap } from './judge-seam.js';
import { judgeSeam } from './judge-seam.js';
import type { Side } from './side.js';
import { openSides, readOnContig, sliceNear } from './side.js';

export type SeamRules = Pick<Settings, 'keep' | 'flank' | 'mend' | 'ignoreFields' | 'exactBlocks'> & {
  /** That of the input's records, if the tool is fed them. */
  readonly fedKind: RecordKind | undefined;
};

export interface SeamVerdict {
  /** Where the two are to meet. */
  readonly point: number;
  readonly joinsBlocks: boolean;
  /** What is left after that. */
  readonly disagreement?: SeamDisagreement;
  /** The range that has to be run again, if the rules ask for that. */
  readonly extent?: Pick<Extent, 'start' | 'end'>;
}

/** Of each side, to bound memory. Later rows are compared by checksum. */
const MOST_TEXT = 8 * 1024 * 1024;

/** Compares what two linked segments wrote around the point where they meet. */
export async function checkSeam(before: Segment, after: Segment, rules: SeamRules): Promise<SeamVerdict> {
  const { contig, ownStart: cut } = after.spans[0];
  const { flank, keep } = rules;
  const sides = await openSides(before, after);
  const [first, second] = sides;
  const both = joinSpans([lastSpan(before), after.spans[0]]);
  const overlap: Overlap = {
    cut,
    start: second.span.start > flank ? second.span.start - flank : -ENDLESS,
    end: first.span.end + flank < (both.contigLength ?? Infinity) ? first.span.end + flank : ENDLESS,
    flank,
    reach: findRadius(sides, cut, flank),
    leastPoint: lastSpan(before).ownStart + 1,
    mostPoint: after.spans[0].ownEnd - 1,
    kind: (first.output ?? second.output)?.kind ?? 'feature',
  };
  const zone = keep === 'clip' ? findSharedZone(overlap) : undefined;
  // Equal bytes near the cut don't show all that is asked of intervals, or where fields are mended.
  const isSame =
    (zone !== undefined || (overlap.kind !== 'feature' && rules.mend !== 'fields')) &&
    (await haveSameBytes(sides, cut));
  const slices = isSame ? [] : [sliceNear(first, 'tail'), sliceNear(second, 'head')];
  const compare = async ({ start, end }: Pick<Extent, 'start' | 'end'>): Promise<[Pairing, string]> => {
    const isNear = (record: Extent): boolean => record.start < end && record.end > start && isOnTarget(both, record);
    const [ours, theirs] = await Promise.all(
      [0, 1].map((at) => readRows(slices[at], contig, isNear, zone, rules.ignoreFields)),
    );
    return [pairRows(ours.rows, theirs.rows), ours.format ?? theirs.format ?? ''];
  };
  const radius = Math.max(flank, overlap.reach);
  const window = zone ?? { start: cut - radius, end: cut + radius };
  const [near, format] = await compare(window);
  const wider = zone === undefined ? widenOverSpanning(window, near, overlap) : undefined;
  const [pairing] = wider === undefined ? [near] : await compare(wider);
  const place = { contig, cut, format };
  if (zone !== undefined) {
    const { changed, unmatched } = pairing;
    return toVerdict(
      { point: cut, joinsBlocks: false, long: [], unmatched: unmatched.flat(), changed },
      [],
      [],
      place,
      rules,
    );
  }
  const judgement = judgeSeam(pairing, overlap, rules.mend === 'fields');
  const moved = await findMoved(sides, both, { cut, point: judgement.point }, flank, rules.fedKind);
  const unseen: Extent[] =
    overlap.kind === 'feature'
      ? findUnseenIntervals(pairing, sides, overlap)
      : [(await findUnseenGap(sides, both)) ?? []].flat();
  if (rules.mend === 'fields' && pairing.same.length === 0) unseen.push(...(await findUnsharedNeighbours(sides, cut)));
  if (rules.mend === 'fields' && first.isAtOwnCut && (await writesConsequences(second))) {
    unseen.push({ start: cut, end: cut + 1, isZeroLength: false });
  }
  if (rules.exactBlocks && judgement.joinsBlocks) unseen.push(...findBlocksAt(pairing, judgement.point));
  return toVerdict(judgement, moved, unseen, place, rules);
}

/**
 * One side's record across the cut stands only if the other side has none of its own within it. Gives the window that
 * shows those, if this one is too narrow, as it can be at the seam of a bridge.
 */
function widenOverSpanning(
  window: Pick<Extent, 'start' | 'end'>,
  { unmatched }: Pairing,
  overlap: Overlap,
): typeof window | undefined {
  const spanning = unmatched.flat().filter(({ start, end }) => start < overlap.cut && end > overlap.cut);
  const start = spanning.reduce((least, row) => Math.min(least, Math.max(row.start, overlap.start)), window.start);
  const end = spanning.reduce((most, row) => Math.max(most, Math.min(row.end, overlap.end)), window.end);
  return start < window.start || end > window.end ? { start, end } : undefined;
}

/** At the seam of a bridge, half of what it was fed beyond that. */
function findRadius([first, second]: readonly Side[], cut: number, flank: number): number {
  const beyond = [first.span.end - cut, cut - second.span.start].filter(
    (_, at) => typeof [first, second][at].run.id === 'string',
  );
  return halfOf(Math.max(flank, beyond.length === 0 ? 0 : Math.min(...beyond)));
}

async function haveSameBytes([first, second]: readonly Side[], cut: number): Promise<boolean> {
  const areNeighbours = first.isAtOwnCut && second.isAtOwnCut && first.span.end === cut && second.span.start === cut;
  // Older results have only some of the records that span a cut in these slices.
  const isOlder = [first, second].some(({ output }) => output !== undefined && output.onContigs === undefined);
  if (!areNeighbours || isOlder) return false;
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

async function readRows(
  slice: FileSlice | undefined,
  contig: string,
  isWanted: (record: Extent) => boolean,
  zone: Pick<Extent, 'start' | 'end'> | undefined,
  ignoreFields: readonly string[] | undefined,
): Promise<{ rows: Row[]; format?: string }> {
  const rows: Row[] = [];
  let size = 0;
  let format: string | undefined;
  for await (const { header, records } of readOnContig(slice, contig)) {
    format = header.textFormat;
    const wanted = records.filter((record) => isWanted(extentOf(record)));
    const toRows = await prepareRows(header, ignoreFields);
    for (const row of toRows(zone ? wanted.map((record) => clipTo(record as Feature, zone.start, zone.end)) : wanted)) {
      size += row.text?.length ?? 0;
      rows.push(size > MOST_TEXT ? { ...row, text: undefined } : row);
    }
  }
  return { rows, format };
}

function toVerdict(
  { point, joinsBlocks, long, unmatched, changed }: Judgement,
  moved: readonly Extent[],
  unseen: readonly Extent[],
  { format, ...place }: Pick<SeamDisagreement, 'contig' | 'cut'> & { readonly format: string },
  { ignoreFields, mend }: SeamRules,
): SeamVerdict {
  const found = { moved, long, present: unmatched, unseen, fields: changed.map(([row]) => row) };
  const cause = (Object.keys(found) as (keyof typeof found)[]).find((name) => found[name].length > 0);
  if (cause === undefined) return { point, joinsBlocks };
  const { start: position, end } = (found[cause] as readonly Extent[]).reduce((least, record) =>
    record.start < least.start ? record : least,
  );
  const lost = [...moved, ...long, ...unmatched, ...unseen];
  // What no chunk saw is found out at any flank, since nothing says that the flank is too narrow for it.
  const toMend = mend === 'off' ? unseen : mend === 'fields' ? [...lost, ...found.fields] : lost;
  const extent = toMend.reduce<SeamVerdict['extent']>(
    (hull, record) => ({
      start: Math.min(hull?.start ?? Infinity, record.start),
      end: Math.max(hull?.end ?? 0, record.end),
    }),
    undefined,
  );
  const fields = nameChanges(format, changed, ignoreFields);
  const disagreement = { ...place, position, end, unmatched: lost.length, changed: changed.length, fields, cause };
  return { point, joinsBlocks, disagreement, extent };
}
