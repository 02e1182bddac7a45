import { closeSync, openSync, readSync } from 'node:fs';
import { blockSize, contentSize, MAX_BLOCK_SIZE } from '../../io/bgzf/block.js';
import { blockOf, type VirtualOffset, virtualOffset, withinBlock } from '../../io/indexes/virtual-offset.js';
import { DataError } from '../../model/errors.js';
import { BlockMarks, type Segment } from './block-marks.js';
import type { Part } from './excerpt.js';
import type { RangeList } from './range-list.js';
import type { Store } from './store.js';

/** Only the ends of blocks are needed, but one large read costs less than a small one for each. */
const WINDOW_SIZE = 4 * MAX_BLOCK_SIZE;

/** How many inflated bytes are looked at to learn how well a file is compressed. */
const SAMPLE_SIZE = 32 * 1024 * 1024;

/** Where a block begins, in the file and in the inflated bytes. */
interface Place {
  readonly position: number;
  readonly offset: number;
}

/** A BGZF file that holds its records just as they are wanted, so that nothing need be copied. */
export class InPlace implements Store {
  private readonly marks = new BlockMarks();
  private readonly segment: Segment;
  private readonly memory = Buffer.allocUnsafeSlow(WINDOW_SIZE);
  private window: Buffer = Buffer.alloc(0);
  private windowPosition = 0;
  private descriptor: number | undefined;
  /** All blocks before it are marked. */
  private front: Place = { position: 0, offset: 0 };

  constructor(
    private readonly path: string,
    private readonly size: number,
    storedPath: string,
  ) {
    this.segment = { file: storedPath, end: Infinity };
    this.descriptor = openSync(path, 'r');
    this.marks.add(0, this.segment, 0);
  }

  async append(): Promise<void> {}

  toParts(ranges: RangeList): Part[] {
    const last = ranges.bounds.reduce((most, bound) => Math.max(most, bound), 0);
    if (this.find('offset', last).offset + MAX_BLOCK_SIZE >= last) return this.marks.toParts(ranges);
    const location = { file: this.path, place: `byte ${this.front.position}` };
    throw new DataError('plain gzip follows BGZF. Write the file again with `lociflow view`', location);
  }

  endBy(limit: number): number | undefined {
    const { position, offset } = this.find('offset', limit);
    return position >= this.size ? offset : undefined;
  }

  estimateSize(offset: number): number {
    const [first, last] = [this.find('offset', offset), this.find('offset', offset + SAMPLE_SIZE)];
    if (last.position === first.position) return 0;
    return ((this.size - first.position) * (last.offset - first.offset)) / (last.position - first.position);
  }

  /** Undefined past the last record. */
  toVirtual(offset: number): VirtualOffset | undefined {
    const block = this.find('offset', offset);
    return this.next(block) && virtualOffset(block.position, Math.floor(offset - block.offset));
  }

  /** Undefined where no block begins. */
  toOffset(virtual: VirtualOffset): number | undefined {
    const { position, offset } = this.find('position', blockOf(virtual));
    return position === blockOf(virtual) ? offset + withinBlock(virtual) : undefined;
  }

  discard(offset: number): void {
    this.marks.forgetBefore(offset);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** The last block that begins at or before a place. It stops at a fault, which the scan names when it gets there. */
  private find(key: keyof Place, value: number): Place {
    let block = this.front[key] <= value ? this.front : this.marks.lastBy(key, value);
    for (let next = this.next(block); next !== undefined && next[key] <= value; next = this.next(block)) {
      block = next;
      if (block.position <= this.front.position) continue;
      this.front = block;
      this.marks.add(block.offset, this.segment, block.position);
    }
    return block;
  }

  private next({ position, offset }: Place): Place | undefined {
    if (this.descriptor === undefined) return undefined;
    if (!this.holdsBlock(position)) this.read(this.descriptor, position);
    if (!this.holdsBlock(position)) return undefined;
    const size = blockSize(this.window, position - this.windowPosition);
    return {
      position: position + size,
      offset: offset + contentSize(this.window, position - this.windowPosition + size),
    };
  }

  private holdsBlock(position: number): boolean {
    const at = position - this.windowPosition;
    const size = at < 0 ? 0 : blockSize(this.window, at);
    return size > 0 && at + size <= this.window.length;
  }

  private read(descriptor: number, position: number): void {
    this.window = this.memory.subarray(0, readSync(descriptor, this.memory, 0, WINDOW_SIZE, position));
    this.windowPosition = position;
  }
}
