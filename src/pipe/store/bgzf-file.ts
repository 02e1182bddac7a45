import { closeSync, openSync, readSync } from 'node:fs';
import { blockSize, contentSize, MAX_BLOCK_SIZE } from '../../io/bgzf/block.js';
import type { BlockStart } from '../../io/bgzf/block-map.js';
import { blockOf, type VirtualOffset, virtualOffset, withinBlock } from '../../io/indexes/virtual-offset.js';
import { DataError } from '../../model/errors.js';
import type { SlicePart } from '../spec/file-slice.js';
import type { RangeList } from './range-list.js';
import { type BlockFile, SeekPoints } from './seek-points.js';
import type { Store } from './store.js';

/** Only the ends of blocks are needed, but one large read costs less than a small one for each. */
const WINDOW_SIZE = 4 * MAX_BLOCK_SIZE;

/** How many inflated bytes are looked at to learn how well a file is compressed. */
const SAMPLE_SIZE = 32 * 1024 * 1024;

/** A BGZF file that holds its records just as they are wanted, so that nothing need be copied. */
export class BgzfFile implements Store {
  readonly isInPlace = true;
  private readonly points = new SeekPoints();
  private readonly segment: BlockFile;
  private readonly memory = Buffer.allocUnsafeSlow(WINDOW_SIZE);
  private window: Buffer = Buffer.alloc(0);
  private windowPosition = 0;
  private descriptor: number | undefined;
  /** All blocks before it have been passed to `points`. */
  private front: BlockStart = { position: 0, offset: 0 };

  constructor(
    private readonly path: string,
    private readonly size: number,
    storedPath = path,
    readonly firstOffset = 0,
  ) {
    this.segment = { file: storedPath, end: Infinity };
    this.descriptor = openSync(path, 'r');
    this.points.add({ offset: 0, segment: this.segment, position: 0 });
  }

  async append(): Promise<void> {}

  toParts(ranges: RangeList): SlicePart[] {
    const last = ranges.bounds.reduce((most, bound) => Math.max(most, bound), 0);
    if (this.find('offset', last).offset + MAX_BLOCK_SIZE >= last) return this.points.toParts(ranges);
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
    this.points.forgetBefore(offset);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** The last block that begins at or before a place. It stops at a fault, which the scan names when it gets there. */
  private find(key: keyof BlockStart, value: number): BlockStart {
    let block = this.front[key] <= value ? this.front : this.points.lastBy(key, value);
    for (let next = this.next(block); next !== undefined && next[key] <= value; next = this.next(block)) {
      block = next;
      if (block.position <= this.front.position) continue;
      this.front = block;
      this.points.add({ ...block, segment: this.segment });
    }
    return block;
  }

  private next({ position, offset }: BlockStart): BlockStart | undefined {
    if (this.descriptor === undefined) return undefined;
    if (!this.holdsBlock(position)) this.readWindow(this.descriptor, position);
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

  private readWindow(descriptor: number, position: number): void {
    this.window = this.memory.subarray(0, readSync(descriptor, this.memory, 0, WINDOW_SIZE, position));
    this.windowPosition = position;
  }
}
