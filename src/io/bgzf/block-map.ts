/** Where a block begins, in its file and in the inflated bytes. */
export interface BlockStart {
  readonly position: number;
  readonly offset: number;
}

/** Finds the block that holds a place in the file, or in the inflated bytes. Blocks are added in order. */
export class BlockMap<Block extends BlockStart = BlockStart> {
  private readonly blocks: Block[] = [];

  get last(): Block | undefined {
    return this.blocks.at(-1);
  }

  add(block: Block): void {
    this.blocks.push(block);
  }

  /** The last block that begins at or before a place, or else the first. There must be one. */
  lastBy(key: keyof BlockStart, value: number): Block {
    return this.blocks[this.indexBy(key, value)];
  }

  /** So that memory does not grow with the input. */
  forgetBefore(offset: number): void {
    this.blocks.splice(0, this.indexBy('offset', offset));
  }

  private indexBy(key: keyof BlockStart, value: number): number {
    let low = 0;
    for (let high = this.blocks.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (this.blocks[middle][key] <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
