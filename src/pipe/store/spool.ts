import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { descriptorSink } from '../../io/file-sink.js';
import { toIoError } from '../../io/system-errors.js';
import { IoError } from '../../model/errors.js';
import type { SlicePart } from '../spec/file-slice.js';
import type { RangeList } from './range-list.js';
import type { BlockFile } from './seek-points.js';
import { SeekPoints } from './seek-points.js';
import type { Store } from './store.js';

const SEGMENT_SIZE = 32 * 1024 * 1024;

/** A copy of the records, in a series of files, so that those that are done with can be deleted. */
export class Spool implements Store {
  readonly isInPlace = false;
  readonly firstOffset = 0;
  private readonly points = new SeekPoints();
  private segments: BlockFile[] = [];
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
    this.points.add({ offset: this.offset, segment, position: this.position });
    await descriptorSink(this.descriptor as number, join(this.folder, segment.file)).write(blocks);
    this.position += blocks.length;
    this.offset += size;
    segment.end = this.offset;
  }

  toParts(ranges: RangeList): SlicePart[] {
    return this.points.toParts(ranges);
  }

  endBy(): undefined {
    return undefined;
  }

  estimateSize(): number {
    return 0;
  }

  discard(offset: number, isNeeded: (file: string) => boolean): void {
    this.points.forgetBefore(offset);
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
