import { FOUR_DIGITS, putDecimal, viewOf } from '../../model/byte-writer.js';
import { encodeText } from '../../model/text.js';

const BLOCK = 10_000;
const KEPT_BYTES = 12;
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
  private blockStart = -BLOCK;
  private firstWord = 0;
  private secondWord = 0;
  private thirdWord = 0;
  private readonly digits = FOUR_DIGITS;

  constructor(prefix: string) {
    const bytes = encodeText(prefix);
    this.room = bytes.length + MOST_DIGITS + 4;
    this.head = viewOf(Buffer.concat([bytes], this.room));
    this.prefixSize = bytes.length;
    this.headSize = bytes.length;
  }

  /** Returns the offset after the text. */
  put(view: DataView, at: number, position: number): number {
    const rest = position - this.blockStart;
    if (!(rest >= 0 && rest < BLOCK)) return this.putAnew(view, at, position);
    view.setInt32(at, this.firstWord, true);
    view.setInt32(at + 4, this.secondWord, true);
    view.setInt32(at + 8, this.thirdWord, true);
    const { headSize } = this;
    if (headSize > KEPT_BYTES) this.putHead(view, at, KEPT_BYTES);
    view.setInt32(at + headSize, this.digits[rest | 0], true);
    return at + headSize + 4;
  }

  private putAnew(view: DataView, at: number, position: number): number {
    const { head, prefixSize } = this;
    const block = Math.floor(position / BLOCK);
    this.headSize = block === 0 ? prefixSize : putDecimal(head, prefixSize, block | 0);
    this.blockStart = block === 0 ? -BLOCK : block * BLOCK;
    this.firstWord = head.getInt32(0, true);
    this.secondWord = head.getInt32(4, true);
    this.thirdWord = head.getInt32(8, true);
    if (block > 0) return this.put(view, at, position);
    this.putHead(view, at, 0);
    return putDecimal(view, at + prefixSize, position | 0);
  }

  private putHead(view: DataView, at: number, from: number): void {
    const { head, headSize } = this;
    for (let index = from; index < headSize; index += 4) view.setInt32(at + index, head.getInt32(index, true), true);
  }
}
