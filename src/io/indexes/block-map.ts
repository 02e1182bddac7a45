import { type VirtualOffset, virtualOffset } from './virtual-offset.js';

/** Turns offsets in a run of blocks' joined content into virtual offsets. They must be asked for in order. */
export class BlockMap {
  private blocks: { readonly position: number; readonly start: number; readonly end: number }[] = [];
  private current = 0;
  private contentSize = 0;
  /** Where the last block with content ends in the file. */
  private fileEnd = 0;

  add(position: number, storedSize: number, contentSize: number): void {
    if (contentSize === 0) return;
    if (this.current > this.blocks.length / 2) [this.blocks, this.current] = [this.blocks.slice(this.current), 0];
    this.blocks.push({ position, start: this.contentSize, end: this.contentSize + contentSize });
    this.contentSize += contentSize;
    this.fileEnd = position + storedSize;
  }

  /** The end of a block is given as the start of the next, as htslib gives it. */
  at(offset: number): VirtualOffset {
    while (this.current < this.blocks.length && this.blocks[this.current].end <= offset) this.current++;
    const block = this.blocks[this.current];
    return block === undefined ? virtualOffset(this.fileEnd) : virtualOffset(block.position, offset - block.start);
  }
}
