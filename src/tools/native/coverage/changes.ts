import type { ByteWriter } from '../../../model/byte-writer.js';

// Up to this many keys for each interval, a pass over all of them is cheaper than a sort.
const DENSE_KEYS_PER_INTERVAL = 96;
export const CHANGE_SIZE = 16;

/** Collects intervals of keys in any order, and gives the sorted keys where their count changes. */
export class ChangeCollector {
  private rises = new Float64Array(16 * 1024);
  private falls = new Float64Array(16 * 1024);
  private count = 0;
  private first = Infinity;
  private last = -Infinity;
  private tallies = new Int32Array(0);

  add(rise: number, fall: number): void {
    if (this.count === this.rises.length) this.grow();
    if (rise < this.first) this.first = rise;
    if (fall > this.last) this.last = fall;
    this.rises[this.count] = rise;
    this.falls[this.count++] = fall;
  }

  clear(): void {
    this.count = 0;
    this.first = Infinity;
    this.last = -Infinity;
  }

  /** Writes a key and an amount for each change, as two floats, and starts afresh. Returns the number of changes. */
  flush(output: ByteWriter): number {
    const { first, last, count } = this;
    if (count === 0) return 0;
    output.reserve(2 * count * CHANGE_SIZE);
    const changes = new Float64Array(output.bytes.buffer, output.bytes.byteOffset + output.length, 4 * count);
    const size = last - first + 1;
    const filled = size <= count * DENSE_KEYS_PER_INTERVAL ? this.tally(changes, first, size | 0) : this.sort(changes);
    output.length += (filled / 2) * CHANGE_SIZE;
    this.clear();
    return filled / 2;
  }

  private tally(changes: Float64Array, first: number, size: number): number {
    if (this.tallies.length < size) this.tallies = new Int32Array(size + (size >> 1));
    countKeys(this.tallies, this.rises, this.falls, this.count, first);
    const filled = listChanges(changes, this.tallies, first, size);
    this.tallies.fill(0, 0, size);
    return filled;
  }

  private grow(): void {
    this.rises = doubled(this.rises);
    this.falls = doubled(this.falls);
  }

  private sort(changes: Float64Array): number {
    const { count } = this;
    const rises = this.rises.subarray(0, count).sort();
    const falls = this.falls.subarray(0, count).sort();
    let filled = 0;
    for (let rise = 0, fall = 0; fall < count; ) {
      const key = rise < count ? Math.min(rises[rise], falls[fall]) : falls[fall];
      let amount = 0;
      for (; rise < count && rises[rise] === key; rise++) amount++;
      for (; fall < count && falls[fall] === key; fall++) amount--;
      if (amount === 0) continue;
      changes[filled++] = key;
      changes[filled++] = amount;
    }
    return filled;
  }
}

// Each long loop is a function of its own: code after a loop would make the compiler start over, again and again.
function countKeys(tallies: Int32Array, rises: Float64Array, falls: Float64Array, count: number, first: number): void {
  for (let index = 0; index < count; index++) {
    tallies[(rises[index] - first) | 0]++;
    tallies[(falls[index] - first) | 0]--;
  }
}

/** Each key is written, and kept only if it has a change: a branch here could not be predicted. */
function listChanges(changes: Float64Array, tallies: Int32Array, first: number, size: number): number {
  let filled = 0;
  for (let index = 0; index < size; index++) {
    const amount = tallies[index];
    changes[filled] = first + index;
    changes[filled + 1] = amount;
    filled += ((amount | -amount) >>> 31) << 1;
  }
  return filled;
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}
