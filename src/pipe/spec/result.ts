import type { RecordKind } from '../../model/record.js';
import type { Work } from './chunk.js';
import type { ToolFailure } from './errors.js';
import type { FileSlice } from './file-slice.js';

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
  /** The last 4 kB. */
  readonly stderr: string;
}

/** What an attempt wrote, sorted into what it owns and what it doesn't. */
export interface FilteredOutput {
  readonly kind: RecordKind;
  readonly kept: FileSlice;
  /** All that it wrote within half a flank of a cut. */
  readonly atFirstCut: FileSlice;
  readonly atLastCut: FileSlice;
  readonly writtenRecords: number;
  readonly keptRecords: number;
  /** Records that start where the tool was given nothing. They are left out. */
  readonly strays?: Strays;
}

export interface Strays {
  readonly count: number;
  readonly first: string;
  /** Some of their contigs that are not the chunk's. */
  readonly contigs: readonly string[];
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
}

/** As `result.json` holds it. */
export interface ChunkResult {
  readonly number: number;
  readonly tries: readonly Attempt[];
  readonly pieces: readonly Outcome[];
}
