import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { blockSize } from '../../io/bgzf/block.js';
import { descriptorSink } from '../../io/file-sink.js';
import { toIoError } from '../../io/system-errors.js';
import { DataError, IoError } from '../../model/errors.js';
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
  /** Deletes files of its own that end by `offset`. */
  discard(offset: number, isNeeded: (file: string) => boolean): void;
  close(): void;
}

const SEGMENT_SIZE = 32 * 1024 * 1024;
const ENOUGH_FOR_A_BLOCK_HEADER = 256;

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

  discard(offset: number, isNeeded: (file: string) => boolean): void {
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

/** A BGZF file that holds its records just as they are wanted, so that nothing need be copied. */
export class InPlace implements Store {
  private readonly marks = new BlockMarks();
  private readonly segment: Segment;
  private readonly memory = Buffer.alloc(ENOUGH_FOR_A_BLOCK_HEADER);
  private descriptor: number | undefined;
  private position = 0;
  private offset = 0;

  constructor(
    private readonly path: string,
    private readonly size: number,
    storedPath: string,
  ) {
    this.segment = { file: storedPath, end: Infinity };
    this.descriptor = openSync(path, 'r');
  }

  async append(): Promise<void> {}

  toParts(ranges: RangeList): Part[] {
    const last = ranges.bounds.reduce((most, bound) => Math.max(most, bound), 0);
    this.walk(last);
    if (this.offset >= last) return this.marks.toParts(ranges);
    const location = { file: this.path, place: `byte ${this.position}` };
    throw new DataError('plain gzip follows BGZF. Write the file again with `lociflow view`', location);
  }

  endBy(limit: number): number | undefined {
    this.walk(limit);
    return this.position >= this.size && this.offset <= limit ? this.offset : undefined;
  }

  discard(): void {}

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** Steps from block to block by their sizes. It stops at a fault, which the scan names when it gets there. */
  private walk(limit: number): void {
    const { memory, descriptor } = this;
    while (descriptor !== undefined && this.offset <= limit && this.position < this.size) {
      const size = blockSize(memory.subarray(0, readSync(descriptor, memory, 0, memory.length, this.position)), 0);
      if (size <= 0 || readSync(descriptor, memory, 0, 4, this.position + size - 4) < 4) return;
      this.marks.add(this.offset, this.segment, this.position);
      this.position += size;
      this.offset += memory.readUInt32LE(0);
    }
  }
}
