import { closeSync, openSync, readSync } from 'node:fs';
import { blockSize, contentSize, MAX_BLOCK_SIZE } from '../../io/bgzf/block.js';
import { blockOf, type VirtualOffset, virtualOffset, withinBlock } from '../../io/indexes/virtual-offset.js';
import { DataError } from '../../model/errors.js';
import { BlockMarks, type Segment } from './block-marks.js';
import type { Part } from './excerpt.js';
import type { RangeList } from './range-list.js';
import type { Store } from './store.js';

const ENOUGH_FOR_A_BLOCK_HEADER = 256;
const SIZE_FIELD = 4;

/** Where a block begins, in the file and in the inflated bytes. */
interface Place {
  readonly position: number;
  readonly offset: number;
}

/** A BGZF file that holds its records just as they are wanted, so that nothing need be copied. */
export class InPlace implements Store {
  private readonly marks = new BlockMarks();
  private readonly segment: Segment;
  private readonly memory = Buffer.alloc(ENOUGH_FOR_A_BLOCK_HEADER);
  private descriptor: number | undefined;
  private peeked = { position: -1, size: 0 };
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

  discard(): void {}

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
    const { memory, descriptor } = this;
    if (descriptor === undefined) return undefined;
    if (this.peeked.position !== position) this.peek(descriptor, position, 0);
    const { size } = this.peeked;
    if (size <= 0 || this.peek(descriptor, position + size, SIZE_FIELD) < SIZE_FIELD) return undefined;
    return { position: position + size, offset: offset + contentSize(memory, SIZE_FIELD) };
  }

  /** Reads a block's header with the bytes before it, since the last field of one block adjoins the next. */
  private peek(descriptor: number, position: number, before: number): number {
    const count = readSync(descriptor, this.memory, 0, this.memory.length, position - before);
    this.peeked = { position, size: blockSize(this.memory.subarray(0, count), before) };
    return count;
  }
}
