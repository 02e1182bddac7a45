import type { RecordKind } from '../../model/record.js';
import type { ToolFailure } from '../errors.js';
import type { Work } from '../plan/chunk.js';
import type { Excerpt } from '../store/excerpt.js';

/** One run of the tool. */
export interface Try {
  /** No two tries of one worker overlap in time. */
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

/** What a try wrote, sorted into what it owns and what it doesn't. */
export interface Sifted {
  readonly kind: RecordKind;
  readonly kept: Excerpt;
  /** All that it wrote within half a flank of a cut. */
  readonly atFirstCut: Excerpt;
  readonly atLastCut: Excerpt;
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

/** A chunk, or a part of one that was split. */
export interface Piece extends Omit<Work, 'feeds'> {
  /** `refused` is for unplaced reads that a tool made no sense of, or could not take as a region. */
  readonly status: 'complete' | 'partial' | 'skipped' | 'empty' | 'refused';
  /** Absent if the tool wrote nothing. */
  readonly output?: Sifted;
  readonly leftInputUnread?: boolean;
  readonly warnings?: readonly string[];
  readonly failure?: ToolFailure;
}

export interface ChunkResult {
  readonly number: number;
  readonly tries: readonly Try[];
  readonly pieces: readonly Piece[];
}
