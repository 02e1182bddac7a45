import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { descriptorSink } from '../../io/file-sink.js';
import { toIoError } from '../../io/system-errors.js';
import { IoError } from '../../model/errors.js';
import { BlockMarks, type Segment } from './block-marks.js';
import type { Part } from './excerpt.js';
import type { RangeList } from './range-list.js';

/** Where the records that were scanned can be read again, by their offsets in one long run of inflated bytes. */
export interface Store {
  /** Takes the blocks of the next records, which hold `size` bytes. */
  append(blocks: Buffer, size: number): Promise<void>;
  toParts(ranges: RangeList): Part[];
  /** The offset at which all records end, if that is known to be at `limit` or before. */
  endBy(limit: number): number | undefined;
  /** Roughly how many bytes of records follow `offset`, or 0 if that is not known. */
  estimateSize(offset: number): number;
  /** Forgets what lies before `offset`, and deletes files of its own that end by it. */
  discard(offset: number, isNeeded: (file: string) => boolean): void;
  close(): void;
}

const SEGMENT_SIZE = 32 * 1024 * 1024;

/** A copy of the records, in a series of files, so that those that are done with can be deleted. */
export class Tape implements Store {
  private readonly marks = new BlockMarks();
  private segments: Segment[] = [];
  private segmentCount = 0;
  private descriptor: number | undefined;
  private position = 0;
  private offset = 0;
  private isClosed = false;

  constructor(
    private readonly folder: string,
    private readonly name: string,
  ) {}

  async append(blocks: Buffer, size: number): Promise<void> {
    if (this.isClosed) throw new IoError(this.folder, 'was closed while it was being written');
    if (this.descriptor === undefined || this.position >= SEGMENT_SIZE) this.beginSegment();
    const segment = this.segments[this.segments.length - 1];
    this.marks.add(this.offset, segment, this.position);
    await descriptorSink(this.descriptor as number, join(this.folder, segment.file)).write(blocks);
    this.position += blocks.length;
    this.offset += size;
    segment.end = this.offset;
  }

  toParts(ranges: RangeList): Part[] {
    return this.marks.toParts(ranges);
  }

  endBy(): undefined {
    return undefined;
  }

  estimateSize(): number {
    return 0;
  }

  discard(offset: number, isNeeded: (file: string) => boolean): void {
    this.marks.forgetBefore(offset);
    this.segments = this.segments.filter(({ file, end }, index, all) => {
      if (end > offset || index === all.length - 1 || isNeeded(file)) return true;
      rmSync(join(this.folder, file), { force: true });
      return false;
    });
  }

  close(): void {
    this.isClosed = true;
    this.endSegment();
  }

  private beginSegment(): void {
    this.endSegment();
    const file = `${this.name}.${this.segmentCount++}.bgz`;
    try {
      this.descriptor = openSync(join(this.folder, file), 'w');
    } catch (error) {
      throw toIoError(join(this.folder, file), error);
    }
    this.segments.push({ file, end: this.offset });
    this.position = 0;
  }

  private endSegment(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
