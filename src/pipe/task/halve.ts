import { peekHeader } from '../../streams/peek-header.js';
import { ChunkBuilder } from '../plan/chunk-builder.js';
import { Reaches } from '../plan/reaches.js';
import { coresOf, type Span, type Work } from '../spec/chunk.js';
import { resolveSlice } from '../spec/file-slice.js';
import type { Tool } from '../spec/placeholders.js';
import { feedsOnce } from '../spec/placeholders.js';
import type { Settings } from '../spec/settings.js';
import { readSlice } from '../store/read-slice.js';
import { Scan } from '../store/scan.js';

const LEAST_BASES = 1000;

type HalvingRules = Tool & Pick<Settings, 'keep' | 'flank' | 'minChunkSize'>;

/** Assigns a record of an input to the two halves. */
type Assign = (record: Scan, input: number) => void;

/** The two halves of a chunk, with their records copied into `folder`; or undefined if they would be too small. */
export async function halve(work: Work, settings: HalvingRules, folder: string): Promise<[Work, Work] | undefined> {
  const spans = work.spans.length === 0 ? [[], []] : halveSpans(work.spans, settings.minChunkSize ?? LEAST_BASES);
  // Unplaced reads of several inputs have nothing to do with each other. Other records are cut side by side.
  const leading = work.isUnplaced ? work.records : work.records / work.feeds.length;
  if (spans === undefined || (work.spans.length === 0 && leading < 2 * (settings.minChunkSize ?? 1))) return undefined;
  const builders = spans.map(() => new ChunkBuilder(work.feeds.length));
  const reaches = spans.map(() => new Reaches());
  const wanted = Math.floor(leading / 2);
  const isSideBySide = work.spans.length === 0 && !work.isUnplaced && work.feeds.length > 1;
  const sharedCut = isSideBySide ? await findSharedCut(work, wanted) : undefined;
  const assign =
    work.spans.length === 0
      ? assignInOrder(builders, wanted, sharedCut)
      : assignByRegion(builders, reaches, spans, settings);
  const scans: Scan[] = [];
  for (const [input, feed] of work.feeds.entries()) {
    const options = { folder, name: String(input), format: feed.format, groupsAll: work.spans.length === 0 };
    const scan = await Scan.open(await peekHeader(readSlice(feed)), options);
    scans.push(scan);
    await scan.visitAll((record) => assign(record, input)).finally(() => scan.close());
  }
  if (work.spans.length === 0 && builders.some(({ records }) => records === 0)) return undefined;
  const [first, second] = builders.map(({ feeds, fedRecords, records, bytes }, half) => ({
    spans: spans[half].map((span) => reaches[half].applyTo(span)),
    firstRecord: work.firstRecord === undefined ? undefined : work.firstRecord + half * builders[0].records,
    isUnplaced: work.isUnplaced,
    feeds: feeds.map((ranges, input) => resolveSlice(folder, scans[input].slice(ranges))),
    fedRecords,
    records,
    bytes,
  }));
  return [first, second];
}

function halveSpans(spans: readonly Span[], least: number): Span[][] | undefined {
  if (spans.length > 1) return [spans.slice(0, spans.length >> 1), spans.slice(spans.length >> 1)];
  const [span] = spans;
  const cores = coresOf(span);
  let left = Math.floor(cores.reduce((sum, { start, end }) => sum + end - start, 0) / 2);
  if (left < least) return undefined;
  let at = 0;
  for (; left > cores[at].end - cores[at].start; at++) left -= cores[at].end - cores[at].start;
  const cut = cores[at].start + left;
  const before = [...cores.slice(0, at), { ...cores[at], end: cut }];
  const after = [{ ...cores[at], start: cut }, ...cores.slice(at + 1)].filter(({ start, end }) => start < end);
  const bounds = (half: typeof cores): number[] | undefined =>
    span.targets && half.flatMap(({ start, end }) => [start, end]);
  const isTargetEnd = after[0].start > cut;
  return [
    [{ ...span, end: cut, ownEnd: isTargetEnd ? cut + 1 : cut, targets: bounds(before) }],
    [{ ...span, start: after[0].start, ownStart: cut, targets: bounds(after) }],
  ];
}

function assignByRegion(
  builders: readonly ChunkBuilder[],
  reaches: readonly Reaches[],
  halves: readonly Span[][],
  settings: HalvingRules,
): Assign {
  const byContig = halves.map((spans) => new Map<string | undefined, Span>(spans.map((span) => [span.contig, span])));
  const isFedOnce = feedsOnce(settings);
  const feed = (half: number, record: Scan, input: number): void => {
    builders[half].feed(input, record.offset, record.size);
    reaches[half].add(record);
  };
  return (record, input) => {
    const { contig, start, end, size } = record;
    const [first, second] = byContig.map((spans) => spans.get(contig));
    const isCut = first !== undefined && second !== undefined;
    // As in the plan, a record that is fed once and starts at a target's end goes with the next target.
    const owner = first === undefined || (isCut && start >= (isFedOnce ? first.end : first.ownEnd)) ? 1 : 0;
    const { ownStart, ownEnd } = (first && owner === 0 ? first : second) as Span;
    if (start >= ownStart && start < ownEnd) builders[owner].own(size);
    feed(owner, record, input);
    if (!isCut || isFedOnce) return;
    const isNear = owner === 0 ? end > second.start - settings.flank : start < first.end + settings.flank;
    if (isNear) feed(1 - owner, record, input);
  };
}

/** The least number of records, from `wanted` on, after which no input has a template that goes on. */
async function findSharedCut({ feeds }: Work, wanted: number): Promise<number> {
  const inTemplates = new Set<number>();
  for (const feed of feeds) {
    const scan = await Scan.overSlice(feed, true);
    const note = ({ count, isAttached }: Scan): void => {
      if (isAttached && count > wanted) inTemplates.add(count - 1);
    };
    await scan.visitAll(note).finally(() => scan.close());
  }
  let cut = wanted;
  while (inTemplates.has(cut)) cut++;
  return cut;
}

/** Inputs that are side by side are each cut after `sharedCut` records. Others count as one. */
function assignInOrder(builders: readonly ChunkBuilder[], wanted: number, sharedCut: number | undefined): Assign {
  let lastOfFirstHalf = sharedCut ?? 0;
  let total = 0;
  return ({ count, isAttached, offset, size }, input) => {
    const number = sharedCut === undefined ? ++total : count;
    if (sharedCut === undefined && number === lastOfFirstHalf + 1 && (number <= wanted || isAttached))
      lastOfFirstHalf = number;
    const builder = builders[number <= lastOfFirstHalf ? 0 : 1];
    builder.feed(input, offset, size);
    builder.own(size);
  };
}
