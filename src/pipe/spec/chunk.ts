import { formatRegion, type Region } from '../../model/region.js';
import type { FileSlice } from './file-slice.js';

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

export interface Chunk extends Work {
  readonly number: number;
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
