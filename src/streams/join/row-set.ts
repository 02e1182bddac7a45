import { enlarge } from './span-table.js';

const WORD_BITS = 32;

/** One bit for each record of an input. */
export class RowSet {
  private words = new Int32Array(1024);

  add(ordinal: number): void {
    const word = Math.floor(ordinal / WORD_BITS);
    if (word >= this.words.length) this.words = enlarge(this.words, new Int32Array(2 * word));
    this.words[word] |= 1 << (ordinal % WORD_BITS);
  }

  has(ordinal: number): boolean {
    return ((this.words[Math.floor(ordinal / WORD_BITS)] ?? 0) & (1 << (ordinal % WORD_BITS))) !== 0;
  }
}
