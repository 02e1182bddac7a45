import type { Source } from '../../streams/types.js';
import type { UnreadRange } from '../spec/chunk.js';
import type { SlicePart } from '../spec/file-slice.js';
import type { RangeList } from './range-list.js';

/** Where the records that were scanned can be read again, by their offsets in the inflated bytes of all of them. */
export interface Store {
  /** Whether the records stay in the file that they came from. */
  readonly isInPlace: boolean;
  /** That of the first record. */
  readonly firstOffset: number;
  /** Takes the blocks of the next records, which hold `size` bytes. */
  append(blocks: Buffer, size: number): Promise<void>;
  toParts(ranges: RangeList): SlicePart[];
  /** The offset at which all records end, if that is known to be at `limit` or before. */
  endBy(limit: number): number | undefined;
  /** Roughly how many bytes of records follow `offset`, or 0 if that is not known. */
  estimateSize(offset: number): number;
  /** Forgets what lies before `offset`, and deletes files of its own that end by it. */
  discard(offset: number, isNeeded: (file: string) => boolean): void;
  /** Gives nothing unless there is an index. */
  openSeeker?(flank: number): Promise<Seeker | undefined>;
  close(): void;
}

/** Passes over the middle of a core, where no record matters to a cut. */
export interface Seeker {
  /**
   * From `offset` on within a contig, given that no cut comes in the next `room` bytes.
   * It ends at or before every record that the flank of that cut could need.
   */
  seek(contig: string, offset: number, room: number): Seek | undefined;
}

export interface Seek {
  readonly unread: UnreadRange;
  /** Where reading goes on: the offset, the records from there, and the place for messages. */
  readonly offset: number;
  readonly records: Source;
  readonly place: string;
}
