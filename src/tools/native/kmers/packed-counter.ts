import { type ByteWriter, putDecimal } from '../../../model/byte-writer.js';
import { type CountRange, isInShard, type KmerCounter, type Shard } from './counter.js';
import { bitsFrom, COUNT_BASES, type KmerKind, LETTERS, wordsOf } from './layout.js';

export const LONGEST_PACKED = 32;
const FEWEST_SLOT_BITS = 6;
const MOST_SLOT_BITS = 26;
const SIGN = 1 << 31;
const MOST_LINE_BYTES = LONGEST_PACKED + 20;
/** The four letters of each byte of bases, as a little-endian word. */
const QUADS = Int32Array.from({ length: 256 }, (_, byte) =>
  [0, 2, 4, 6].reduce((word, shift) => (word << 8) | LETTERS.charCodeAt((byte >> shift) & 3), 0),
);

function hashOf(high: number, low: number): number {
  const mixed = Math.imul(high ^ (high >>> 16), 0x9e3779b1) ^ Math.imul(low ^ (low >>> 16), 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}

function reverseComplement(bases: number): number {
  let word = ((bases >>> 2) & 0x33333333) | ((bases & 0x33333333) << 2);
  word = ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
  word = ((word >>> 8) & 0x00ff00ff) | ((word & 0x00ff00ff) << 8);
  return ~((word >>> 16) | (word << 16));
}

/**
 * For k up to 32: a k-mer is two words, filled from the top. Its slot is the top of its hash or the next free one
 * after, never wrapping round, so the table is nearly in order already.
 */
export class PackedCounter implements KmerCounter {
  size = 0;
  isLargest = false;
  /** Two views of slots of 16 bytes: a count, which may pass 2^32, and then the k-mer. */
  private counts = new Float64Array(0);
  private keys = new Int32Array(0);
  /** The slots in use, and their hashes, for sorting. */
  private order = new Int32Array(0);
  private hashes = new Uint32Array(0);
  private slotBits = 0;
  private shard: Shard = { bits: 0, prefix: 0 };

  constructor(
    private readonly kind: KmerKind,
    private readonly mostKmers: number,
  ) {}

  reset(shard: Shard, expectedSize: number): void {
    const mostBits = Math.min(MOST_SLOT_BITS, Math.max(FEWEST_SLOT_BITS, Math.floor(Math.log2(2 * this.mostKmers))));
    if (this.size > 0) this.counts.fill(0, 0, 3 << this.slotBits);
    this.slotBits = Math.min(mostBits, Math.max(FEWEST_SLOT_BITS, Math.ceil(Math.log2(2 * expectedSize))));
    this.isLargest = this.slotBits === mostBits;
    this.shard = shard;
    this.size = 0;
    const slots = 1 << this.slotBits;
    // At most half the slots get used, so half as many again are room for any overflow past the last.
    if (this.counts.length >= 3 * slots + 2) return;
    this.counts = new Float64Array(3 * slots + 2);
    this.keys = new Int32Array(this.counts.buffer);
    this.order = new Int32Array(slots / 2 + 1);
    this.hashes = new Uint32Array(slots / 2 + 1);
  }

  add(words: Int32Array, start: number, end: number): number {
    const { counts, keys } = this;
    const { k, canonical } = this.kind;
    const { bits, prefix } = this.shard;
    const highMask = k >= 16 ? -1 : -1 << (32 - 2 * k);
    const lowMask = k <= 16 ? 0 : -1 << (64 - 2 * k);
    const spareBits = (64 - 2 * k) & 31;
    const slotShift = 32 - this.slotBits;
    const capacity = 1 << (this.slotBits - 1);
    let size = this.size;
    let at = start;
    while (at < end) {
      const kmerCount = words[at] >>> 24;
      const next = at + wordsOf(kmerCount, k);
      if (next > end) break;
      for (let base = COUNT_BASES; base < COUNT_BASES + kmerCount; base++) {
        const word = at + (base >> 4);
        const shift = (base & 15) << 1;
        let high = bitsFrom(words[word], words[word + 1], shift) & highMask;
        let low = bitsFrom(words[word + 1], words[word + 2], shift) & lowMask;
        if (canonical) {
          const tail = reverseComplement(high);
          const otherHigh = k > 16 ? bitsFrom(reverseComplement(low), tail, spareBits) : tail << spareBits;
          const otherLow = (tail << spareBits) & lowMask;
          const isLess =
            +((otherHigh ^ SIGN) < (high ^ SIGN)) | (+(otherHigh === high) & +((otherLow ^ SIGN) < (low ^ SIGN)));
          high ^= (high ^ otherHigh) & (0 - isLess);
          low ^= (low ^ otherLow) & (0 - isLess);
        }
        const hash = hashOf(high, low);
        if (!isInShard(hash, bits, prefix)) continue;
        for (let slot = ((hash << bits) >>> slotShift) << 1; ; slot += 2) {
          if (((keys[2 * slot + 2] ^ high) | (keys[2 * slot + 3] ^ low)) === 0 && counts[slot] > 0) {
            counts[slot]++;
            break;
          }
          if (counts[slot] > 0) continue;
          if (size === capacity) {
            this.size = size;
            return -1;
          }
          counts[slot] = 1;
          keys[2 * slot + 2] = high;
          keys[2 * slot + 3] = low;
          size++;
          break;
        }
      }
      at = next;
    }
    this.size = size;
    return at;
  }

  write(output: ByteWriter, { minCount, maxCount }: CountRange): void {
    const { counts, keys, order, size } = this;
    const { k } = this.kind;
    this.sort();
    for (let index = 0; index < size; index++) {
      const slot = order[index];
      const count = counts[slot];
      if (count < minCount || count > maxCount) continue;
      output.reserve(MOST_LINE_BYTES);
      const { view, length: at } = output;
      putLetters(view, at, keys[2 * slot + 2]);
      if (k > 16) putLetters(view, at + 16, keys[2 * slot + 3]);
      view.setUint8(at + k, 9);
      output.length = at + k + 1;
      if (count < 2 ** 31) output.length = putDecimal(view, at + k + 1, count | 0);
      else output.decimal(count);
      view.setUint8(output.length++, 10);
    }
  }

  private sort(): void {
    const { counts, keys, order, hashes, size } = this;
    for (let slot = 0, found = 0; found < size; slot += 2) {
      order[found] = slot;
      found += +(counts[slot] > 0);
    }
    for (let index = 0; index < size; index++) {
      const slot = order[index];
      const hash = hashOf(keys[2 * slot + 2], keys[2 * slot + 3]) >>> 0;
      let place = index;
      for (; place > 0 && hashes[place - 1] >= hash; place--) {
        const other = order[place - 1];
        const difference = keys[2 * other + 2] - keys[2 * slot + 2] || keys[2 * other + 3] - keys[2 * slot + 3];
        if (hashes[place - 1] === hash && difference < 0) break;
        hashes[place] = hashes[place - 1];
        order[place] = other;
      }
      hashes[place] = hash;
      order[place] = slot;
    }
  }
}

function putLetters(view: DataView, at: number, bases: number): void {
  view.setInt32(at, QUADS[bases >>> 24], true);
  view.setInt32(at + 4, QUADS[(bases >>> 16) & 255], true);
  view.setInt32(at + 8, QUADS[(bases >>> 8) & 255], true);
  view.setInt32(at + 12, QUADS[bases & 255], true);
}
