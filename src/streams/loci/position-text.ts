import { FOUR_DIGITS, putDecimal, viewOf } from '../../model/byte-writer.js';
import { encodeText } from '../../model/text.js';

const BLOCK = 10_000;
const MOST_DIGITS = 16;

/**
 * Writes a fixed prefix and then a position. Neighbouring positions share all but their last four digits,
 * so the rest is kept as text, and copied four bytes at a time.
 */
export class PositionText {
  /** The room that `put` needs. */
  readonly room: number;
  private readonly head: DataView;
  private readonly prefixSize: number;
  private headSize: number;
  private blockStart = 0;

  constructor(prefix: string) {
    const bytes = encodeText(prefix);
    this.room = bytes.length + MOST_DIGITS + 4;
    this.head = viewOf(Buffer.concat([bytes], this.room));
    this.prefixSize = bytes.length;
    this.headSize = bytes.length;
  }

  /** Returns the offset after the text. */
  put(view: DataView, at: number, position: number): number {
    if (position < this.blockStart || position >= this.blockStart + BLOCK) this.enterBlock(position);
    const { head, headSize, blockStart } = this;
    for (let index = 0; index < headSize; index += 4) view.setInt32(at + index, head.getInt32(index, true), true);
    if (blockStart === 0) return putDecimal(view, at + headSize, position | 0);
    view.setInt32(at + headSize, FOUR_DIGITS[(position - blockStart) | 0], true);
    return at + headSize + 4;
  }

  private enterBlock(position: number): void {
    const block = Math.floor(position / BLOCK);
    this.blockStart = block * BLOCK;
    this.headSize = block === 0 ? this.prefixSize : putDecimal(this.head, this.prefixSize, block | 0);
  }
}
