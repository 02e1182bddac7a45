import { DataError } from '../../model/errors.js';
import { deflateBackend } from './backend.js';
import { blockSize, contentSize } from './block.js';
import type { Inflater } from './deflate-backend.js';

/** Inflates whole blocks into `target`, checking each CRC. `position` is their offset in the file, for errors. */
export function inflateBlocks(blocks: Buffer, target: Buffer, position: number): void {
  new BlockInflater(blocks, target, position).inflate(0, Infinity);
}

/** The same, a few blocks at a time. */
export class BlockInflater {
  private readonly inflateBlock: Inflater;
  private at = 0;

  constructor(
    private readonly blocks: Buffer,
    target: Buffer,
    private readonly position: number,
  ) {
    this.inflateBlock = deflateBackend().inflater(blocks, target);
  }

  get isDone(): boolean {
    return this.at >= this.blocks.length;
  }

  /** Puts the next blocks at `start` in the target, until they make `enough` bytes. Returns how many they make. */
  inflate(start: number, enough: number): number {
    const { blocks, inflateBlock } = this;
    let made = 0;
    while (this.at < blocks.length && made < enough) {
      const end = this.at + blockSize(blocks, this.at);
      const size = contentSize(blocks, end);
      if (end <= this.at || !inflateBlock(this.at, end, start + made, size)) {
        const reason = 'corrupt BGZF block: its data does not match its CRC and size. Get a fresh copy of the file';
        throw new DataError(reason, { place: `byte ${this.position + this.at}` });
      }
      made += size;
      this.at = end;
    }
    return made;
  }
}
