import type { ByteWriter } from '../../../model/byte-writer.js';
import {
  BIN_BITS,
  BIN_COUNT,
  bitsFrom,
  COUNT_BASES,
  type KmerKind,
  LETTERS,
  MOST_KMERS,
  PADDING_WORDS,
  wordsOf,
} from './layout.js';

const NOT_A_BASE = 4;
const CODES = Uint8Array.from({ length: 256 }, (_, byte) => {
  const code = (LETTERS + LETTERS.toLowerCase()).indexOf(String.fromCharCode(byte));
  return code < 0 ? NOT_A_BASE : code & 3;
});
const SEGMENT_KMERS = 2048;
const LONGEST_MINIMIZER = 9;
// Shorter windows would make super-k-mers of one or two k-mers.
const SHORTEST_WINDOW = 9;

/** Without a branch, which would be mispredicted half the time. */
function least(first: number, second: number): number {
  const difference = (first - second) | 0;
  return (second + (difference & (difference >> 31))) | 0;
}

/** Cuts sequences into super-k-mers, and writes them as one run. */
export class Cutter {
  private readonly k: number;
  private readonly m: number;
  private readonly canonical: boolean;
  /** Of the m-mer that ends at each base of a segment: below 2^30, or -1 if it has a letter that is no base. */
  private readonly hashes: Int32Array;
  private readonly suffixMinima: Int32Array;
  /** Where the minimizer changes, and to what. */
  private readonly changes = new Int32Array(2 * SEGMENT_KMERS + 4);
  /** All bases so far, after one spare word. */
  private packed: Int32Array = new Int32Array(1 << 15);
  private packedSize = 1;
  /** For each super-k-mer: its first base in `packed`, then its bin and count. */
  private cuts: Int32Array = new Int32Array(1 << 17);
  private cutsSize = 0;
  private readonly binSizes = new Int32Array(BIN_COUNT);

  constructor({ k, canonical }: KmerKind) {
    this.k = k;
    this.m = Math.max(1, Math.min(LONGEST_MINIMIZER, k - SHORTEST_WINDOW + 1));
    this.canonical = canonical;
    this.hashes = new Int32Array(SEGMENT_KMERS + 2 * k);
    this.suffixMinima = new Int32Array(SEGMENT_KMERS + 2 * k);
  }

  add(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at + this.k <= end; at += SEGMENT_KMERS) {
      const length = Math.min(end - at, SEGMENT_KMERS + this.k - 1);
      this.packed = withRoom(this.packed, this.packedSize + (length >> 4) + 4);
      this.cuts = withRoom(this.cuts, this.cutsSize + 2 * SEGMENT_KMERS);
      this.packAndHash(bytes, at, length);
      this.noteCuts(this.findChanges(length - this.k + 1));
      this.packedSize += (length + 15) >> 4;
    }
  }

  /** Writes all that was added, if there is any, to an empty output. */
  writeRun(output: ByteWriter): void {
    const { binSizes } = this;
    if (this.cutsSize > 0) {
      const size = binSizes.reduce((sum, binSize) => sum + binSize, BIN_COUNT + 1);
      output.reserve(4 * (size + PADDING_WORDS));
      output.length = 4 * (size + PADDING_WORDS);
      const run = new Int32Array(output.bytes.buffer, output.bytes.byteOffset, size);
      // Each bin's entry moves from its start to its end as it fills, and that is the start of the next.
      run[0] = BIN_COUNT + 1;
      for (let bin = 0, at = BIN_COUNT + 1; bin < BIN_COUNT; at += binSizes[bin++]) run[bin + 1] = at;
      this.scatter(run);
    }
    binSizes.fill(0);
    this.packedSize = 1;
    this.cutsSize = 0;
  }

  private packAndHash(bytes: Uint8Array, start: number, length: number): void {
    const { hashes, packed, packedSize, m, canonical } = this;
    const mask = (1 << (2 * m)) - 1;
    const faultMask = (1 << m) - 1;
    const topShift = 2 * m - 2;
    // With k this small there are few k-mers, and one bin holds them all.
    const multiplier = m === 1 ? 0 : 0x9e3779b1 | 0;
    let forward = 0;
    let reverse = 0;
    let faults = 0;
    for (let index = 0; index < length; index++) {
      const code = CODES[bytes[start + index]];
      forward = (forward << 2) | (code & 3);
      faults = (faults << 1) | (code >> 2);
      packed[packedSize + (index >> 4)] = forward;
      let mmer = forward & mask;
      if (canonical) {
        reverse = (reverse >> 2) | ((~code & 3) << topShift);
        mmer = least(mmer, reverse);
      }
      hashes[index] = (Math.imul(mmer ^ 0x1b4e9, multiplier) >>> 2) | ((0 - (faults & faultMask)) >> 31);
    }
    packed[packedSize + ((length - 1) >> 4)] = forward << (2 * (-length & 15));
  }

  /** A window spans two blocks of its own size, so its minimum is that of a suffix of one and a prefix of the next. */
  private findChanges(kmerCount: number): number {
    const { hashes, suffixMinima, changes } = this;
    const window = this.k - this.m + 1;
    let size = 0;
    let last = -2;
    for (let block = 0, first = this.m - 1; block < kmerCount; block += window, first += window) {
      for (let index = window - 1, suffix = 1 << 30; index >= 0; index--) {
        suffix = least(suffix, hashes[first + index]);
        suffixMinima[index] = suffix;
      }
      const count = Math.min(window, kmerCount - block);
      for (let index = 0, prefix = 1 << 30; index < count; index++) {
        const minimum = least(suffixMinima[index], prefix);
        prefix = least(prefix, hashes[first + window + index]);
        changes[size] = block + index;
        changes[size + 1] = minimum;
        const difference = minimum ^ last;
        size += ((difference | (0 - difference)) >> 31) & 2;
        last = minimum;
      }
    }
    changes[size] = kmerCount;
    return size;
  }

  private noteCuts(size: number): void {
    const { changes, cuts, binSizes, k } = this;
    const firstBase = this.packedSize << 4;
    let at = this.cutsSize;
    for (let change = 0; change < size; change += 2) {
      if (changes[change + 1] < 0) continue;
      const bin = Math.imul(changes[change + 1], 0x85ebca6b) >>> (32 - BIN_BITS);
      for (let start = changes[change], end = changes[change + 2]; start < end; start += MOST_KMERS) {
        const count = least(end - start, MOST_KMERS);
        cuts[at++] = firstBase + start;
        cuts[at++] = (bin << 8) | count;
        binSizes[bin] += wordsOf(count, k);
      }
    }
    this.cutsSize = at;
  }

  private scatter(run: Int32Array): void {
    const { cuts, cutsSize, packed, k } = this;
    for (let cut = 0; cut < cutsSize; cut += 2) {
      const from = (cuts[cut] - COUNT_BASES) >> 4;
      const shift = ((cuts[cut] - COUNT_BASES) & 15) << 1;
      const count = cuts[cut + 1] & 255;
      const entry = (cuts[cut + 1] >> 8) + 1;
      const at = run[entry];
      const words = wordsOf(count, k);
      run[entry] = at + words;
      run[at] = (count << 24) | (bitsFrom(packed[from], packed[from + 1], shift) & 0xffffff);
      for (let word = 1; word < words; word++)
        run[at + word] = bitsFrom(packed[from + word], packed[from + word + 1], shift);
    }
  }
}

function withRoom(array: Int32Array, size: number): Int32Array {
  if (size <= array.length) return array;
  const larger = new Int32Array(2 * size);
  larger.set(array);
  return larger;
}
