import type { RecordKind } from '../../model/record.js';
import type { Region } from '../../model/region.js';
import type { Work } from './chunk.js';
import type { ToolFailure } from './errors.js';
import type { FileSlice } from './file-slice.js';
import type { Heading } from './table-heading.js';
import type { ToolWarning } from './tool-warnings.js';

/** One run of the tool. */
export interface Attempt {
  /** No two attempts of one worker overlap in time. */
  readonly worker: string;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  readonly endedAt: number;
  /** The chunk's region, or a part of it after a split. */
  readonly region: string;
  readonly command: string;
  readonly status: 'done' | 'failed' | 'timed-out';
  /** Why it was not done. */
  readonly reason?: string;
  /** Bytes, of the tool with its children. Absent where it can't be measured, as for a tool that ends at once. */
  readonly peakMemory?: number;
  /** Milliseconds, user and system, of the tool with its children. */
  readonly cpuTime?: number;
  /** The last 4 kB. */
  readonly stderr: string;
  /** The lines of all its stderr that look like warnings or errors. Absent if there are none. */
  readonly warnings?: readonly ToolWarning[];
}

/** What an attempt wrote, sorted into what it owns and what it doesn't. */
export interface FilteredOutput {
  readonly kind: RecordKind;
  readonly kept: FileSlice;
  /** All that it wrote within half a flank of a cut, or across it. If two neighbours' are equal, their seam agrees. */
  readonly atFirstCut: FileSlice;
  readonly atLastCut: FileSlice;
  /** Absent under `keep: 'all'`, and in a result from before seams were mended. */
  readonly onContigs?: OnContigs;
  /** Only for a table. */
  readonly heading?: Heading;
  readonly writtenRecords: number;
  readonly keptRecords: number;
  readonly strays?: Strays;
  /** Under targets, the first intervals that reach past the flanks of its own, and lie in no record that it was fed. */
  readonly overhangs?: readonly Region[];
  /** Of the places of all variants or intervals, in any order. Chunks share it if the tool reports on a list of its own. */
  readonly placesChecksum?: number;
}

/** What a tool wrote on its chunk's contigs, sorted, whoever owns it. */
export interface OnContigs {
  readonly all: FileSlice;
  /** As much of it as lies where the chunk before, or the next one, was fed too, or else the nearest record. */
  readonly head: FileSlice;
  readonly tail: FileSlice;
}

/** Records that lie where the tool was given nothing. They are left out. */
export interface Strays {
  readonly count: number;
  /** The first of them that is on another contig, unless that is a record of the whole contig. */
  readonly moved?: string;
  /** Some of their contigs that are not the chunk's. */
  readonly contigs: readonly string[];
}

export function listSlices({ kept, atFirstCut, atLastCut, onContigs }: FilteredOutput): FileSlice[] {
  return [kept, atFirstCut, atLastCut, ...Object.values(onContigs ?? {})];
}

/** How a chunk ended, or a half of one that was split. */
export interface Outcome extends Omit<Work, 'feeds'> {
  /** `refused` is for unplaced reads that a tool made no sense of, or could not take as a region. */
  readonly status: 'complete' | 'partial' | 'skipped' | 'empty' | 'refused';
  /** Absent if the tool wrote nothing. */
  readonly output?: FilteredOutput;
  readonly leftInputUnread?: boolean;
  readonly warnings?: readonly string[];
  readonly failure?: ToolFailure;
  /** For one that a timeout left short, if its input was kept. */
  readonly rerunScript?: string;
}

/** As `result.json` holds it. */
export interface ChunkResult {
  readonly number: number;
  readonly tries: readonly Attempt[];
  readonly pieces: readonly Outcome[];
  /** The latest `since` of the plan's named files, and the keys of those that changed while it ran. */
  readonly stampedAt?: number;
  readonly changedFiles?: readonly string[];
  /** The same for each collected file. */
  readonly collected?: readonly (readonly Outcome[])[];
}

/** Whether the tool wrote one record for each that it was fed, as a filter or a caller would only by chance. */
export function isOneForOne({ output, status, spans, fedRecords }: Outcome, fedKind: RecordKind | undefined): boolean {
  const isAsMany =
    output === undefined ? fedRecords === 0 : output.kind === fedKind && output.writtenRecords === fedRecords;
  return isAsMany && status === 'complete' && spans[0]?.targets === undefined;
}

export function timeOfAttempts(attempts: readonly Attempt[]): number {
  return attempts.reduce((sum, { startedAt, endedAt }) => sum + Math.max(0, endedAt - startedAt), 0);
}
