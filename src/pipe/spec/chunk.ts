import { formatRegion, type Region } from '../../model/region.js';
import type { FileSlice } from './file-slice.js';
import type { Settings } from './settings.js';

/** Stands for infinity, which JSON lacks. */
export const ENDLESS = Number.MAX_SAFE_INTEGER;

/** A chunk's share of one contig. */
export interface Span extends Region {
  /** Under targets, the starts and ends of their parts in it. Otherwise all of it is the core. */
  readonly targets?: readonly number[];
  /**
   * Output that starts here belongs to it. These tile the contig, over its ends and over chunks that are not run.
   * Where a target ends, two share a position: the first keeps zero-length intervals there, the second all else.
   */
  readonly ownStart: number;
  readonly ownEnd: number;
  /** How far the records that it is given reach. */
  readonly reachStart: number;
  readonly reachEnd: number;
  readonly contigLength?: number;
}

/** Records in the middle of a core that the planner passed over, between two virtual offsets in decimal. */
export interface UnreadRange {
  readonly contig: string;
  readonly start: string;
  readonly end: string;
}

/** What one run of the tool gets. */
export interface Work {
  /** None for records that have no position, or whose position is not used. */
  readonly spans: readonly Span[];
  /** Where there are no spans: the number of the first record, from 0. Unplaced reads are numbered on their own. */
  readonly firstRecord?: number;
  /** Whether these are the reads at the end of a sorted input. */
  readonly isUnplaced?: boolean;
  /** One for each input that the tool gets apart. */
  readonly feeds: readonly FileSlice[];
  /** The records in the feeds, and those of them that start in its cores, with their size. */
  readonly fedRecords: number;
  readonly records: number;
  readonly bytes: number;
  /** The unread ranges. Their records are fed, but are not yet checked, nor counted above. */
  readonly leaps?: readonly UnreadRange[];
}

/** The number of a planned chunk, or the name of one that was derived from planned ones to mend or verify a cut. */
export type ChunkId = number | string;

export const DERIVED_NAME = /^(?:mend|verify)-[\w-]+$/;

/** The settings in which a derived chunk may differ from its plan. */
export type Overrides = Partial<
  Pick<Settings, 'keep' | 'flank' | 'timeout' | 'onTimeout' | 'columns' | 'sum' | 'headerLines'>
>;

export interface Chunk extends Work {
  /** A derived chunk has that of the first chunk that it is made from, and a name. */
  readonly number: number;
  readonly name?: string;
  readonly overrides?: Overrides;
  /** Of the feeds' records, in a folder that may be resumed. */
  readonly checksums?: readonly number[];
}

export function coresOf({ contig, start, end, targets = [start, end] }: Span): Region[] {
  const cores: Region[] = [];
  for (let at = 0; at < targets.length; at += 2) cores.push({ contig, start: targets[at], end: targets[at + 1] });
  return cores;
}

export function withFlanks(core: Region, span: Span, flank: number): Region {
  const limit = Math.max(span.contigLength ?? Infinity, span.end);
  return { contig: core.contig, start: Math.max(0, core.start - flank), end: Math.min(limit, core.end + flank) };
}

/** Whether its files are named and indexed as sorted ones. The header alone is, so that one command serves any input. */
export function isSortedByRegion(
  { spans, fedRecords }: Work,
  { chunkRecords }: Pick<Settings, 'chunkRecords'>,
): boolean {
  return spans.length > 0 || (fedRecords === 0 && chunkRecords === undefined);
}

export function describeWork({ spans, firstRecord = 0, records, isUnplaced }: Omit<Work, 'feeds'>): string {
  if (spans.length > 3)
    return `${formatRegion(spans[0])} and ${spans.length - 1} more contigs, to ${spans.at(-1)?.contig}`;
  if (spans.length > 0) return spans.map(formatRegion).join(' ');
  if (records === 0) return 'the header alone';
  return `${isUnplaced ? 'unplaced reads' : 'records'} ${firstRecord + 1}-${firstRecord + records}`;
}

/** Seams are compared this far to each side of a cut. */
export function halfOf(flank: number): number {
  return Math.floor(flank / 2);
}

/** One span for some that follow each other on a contig. */
export function joinSpans(spans: readonly Span[]): Span {
  const [first, last] = [spans[0], spans[spans.length - 1]];
  const targets: number[] = [];
  for (const { start, end } of spans.flatMap(coresOf).sort((one, other) => one.start - other.start)) {
    if (start <= (targets.at(-1) ?? -1)) targets[targets.length - 1] = Math.max(end, targets[targets.length - 1]);
    else targets.push(start, end);
  }
  const { end, ownEnd, reachEnd } = last;
  return { ...first, end, ownEnd, reachEnd, targets: first.targets && targets };
}

/** A record's place. Its start is 0 or more, and it is at least one base long. */
export interface Extent {
  readonly start: number;
  readonly end: number;
  /** Whether it really lies between two bases, and so overlaps a target that ends where it starts. */
  readonly isZeroLength: boolean;
}

/** Whether an output record on the span's contig belongs to it. */
export function owns(span: Span, record: Extent, isClipped: boolean): boolean {
  const last = isClipped ? record.end - 1 : record.start;
  return last >= span.ownStart && record.start < span.ownEnd && isOnTarget(span, record);
}

export function isOnTarget({ targets, end: spanEnd, ownEnd }: Span, record: Extent): boolean {
  if (targets === undefined) return true;
  const start = record.isZeroLength ? record.start - 1 : record.start;
  if (start >= spanEnd) return ownEnd === ENDLESS;
  let low = 0;
  for (let high = targets.length / 2; low < high; ) {
    const middle = (low + high) >>> 1;
    if (targets[2 * middle + 1] > start) high = middle;
    else low = middle + 1;
  }
  return targets[2 * low] < record.end;
}

/** Whether an output record lies away from all that the chunk was given: the tool moved it, or has it from elsewhere. */
export function isStray({ start, end, reachStart, reachEnd }: Span, record: Extent, flank: number): boolean {
  return record.end <= Math.min(start - flank, reachStart) || record.start >= Math.max(end + flank, reachEnd);
}

/** Its cores with their flanks. At a contig's end that is all that follows. */
export function listFedRegions(span: Span, flank: number): Region[] {
  const limit = span.contigLength ?? Infinity;
  return coresOf(span).map(({ contig, start, end }) => ({
    contig,
    start: Math.max(0, start - flank),
    end: end + flank >= limit || (end === span.end && span.ownEnd === ENDLESS) ? ENDLESS : end + flank,
  }));
}
