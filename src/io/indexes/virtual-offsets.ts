import { BlockMap } from '../bgzf/block-map.js';
import { type VirtualOffset, virtualOffset } from './virtual-offset.js';

/** Turns offsets in a run of blocks' joined content into virtual offsets. They must be asked for in order. */
export class VirtualOffsets {
  private readonly blocks = new BlockMap();
  private lastAsked = 0;
  private contentSize = 0;
  /** Where the last block with content ends in the file. */
  private fileEnd = 0;

  add(position: number, storedSize: number, contentSize: number): void {
    if (contentSize === 0) return;
    this.blocks.forgetBefore(this.lastAsked);
    this.blocks.add({ position, offset: this.contentSize });
    this.contentSize += contentSize;
    this.fileEnd = position + storedSize;
  }

  /** The end of a block is given as the start of the next, as htslib gives it. */
  at(offset: number): VirtualOffset {
    this.lastAsked = offset;
    if (offset >= this.contentSize) return virtualOffset(this.fileEnd);
    const block = this.blocks.lastBy('offset', offset);
    return virtualOffset(block.position, offset - block.offset);
  }
}
