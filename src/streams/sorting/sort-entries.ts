import { endianness } from 'node:os';
import { compareEntries, entryEnd, KEY_AT, keyEnd } from './entries.js';

const FEW = 12;
const WORD_SIZE = 4;
const [LOW, HIGH] = endianness() === 'LE' ? [0, 1] : [1, 0];

// Kept from one sort to the next: arrays that live so long are freed only by a full collection.
let numbers = new BigUint64Array(0);

/**
 * The offsets of the entries in `bytes`, by their keys, and stable. Four bytes of each key and its entry's offset make
 * one 64-bit number, and those the runtime sorts by itself. Entries that tie are sorted again by their next four bytes.
 * The result is in the memory of `spare` if that is large enough, and else in new shared memory.
 */
export function sortEntries(bytes: Uint8Array, spare: Int32Array): Int32Array {
  const order = listEntries(bytes, spare.buffer);
  if (numbers.length < order.length) numbers = new BigUint64Array(order.buffer.byteLength / order.BYTES_PER_ELEMENT);
  sortRanges(bytes, order, numbers, [0, order.length, 0]);
  return order;
}

/** `pending` has three numbers for each range: its start, its end, and the bytes in which its keys agree. */
function sortRanges(bytes: Uint8Array, order: Int32Array, numbers: BigUint64Array, pending: number[]): void {
  const halves = new Int32Array(numbers.buffer);
  while (pending.length > 0) {
    const agreed = pending.pop() as number;
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    const depth = start < end ? findDifference(bytes, order, start, end, agreed) : -1;
    if (depth < 0) continue;
    if (!loadWords(bytes, order, start, end, depth, halves)) {
      numbers.subarray(start, end).sort();
      for (let index = start; index < end; index++) order[index] = halves[2 * index + LOW];
    }
    for (let from = start, to = start; from < end; from = to) {
      while (to < end && halves[2 * to + HIGH] === halves[2 * from + HIGH]) to++;
      if (to - from > FEW) pending.push(from, to, depth + WORD_SIZE);
      else insertEach(bytes, order, from, to, depth + WORD_SIZE);
    }
  }
}

function listEntries(bytes: Uint8Array, memory: ArrayBufferLike): Int32Array {
  let order = new Int32Array(memory);
  let count = 0;
  for (let at = 0; at < bytes.length; at = entryEnd(bytes, at)) {
    if (count === order.length) {
      const shorter = order;
      order = new Int32Array(new SharedArrayBuffer(2 * shorter.byteLength));
      order.set(shorter);
    }
    order[count++] = at;
  }
  return order.subarray(0, count);
}

/** The first byte in which any two of these keys differ, or -1 if they are all equal. */
function findDifference(bytes: Uint8Array, order: Int32Array, start: number, end: number, agreed: number): number {
  const first = order[start] + KEY_AT;
  const size = keyEnd(bytes, order[start]) - first;
  let shared = size;
  // The last key is the likeliest to differ early, which ends the search.
  for (let index = end - 1; index > start && shared > agreed; index--) {
    const other = order[index] + KEY_AT;
    let depth = agreed;
    while (depth < shared && bytes[first + depth] === bytes[other + depth]) depth++;
    shared = depth;
  }
  return shared >= size ? -1 : shared;
}

/** Returns whether they are in order already. */
function loadWords(
  bytes: Uint8Array,
  order: Int32Array,
  start: number,
  end: number,
  depth: number,
  halves: Int32Array,
): boolean {
  let isSorted = true;
  for (let index = start, last = 0; index < end; index++) {
    const from = order[index] + KEY_AT + depth;
    const limit = keyEnd(bytes, order[index]);
    let word = 0;
    for (let at = from; at < from + WORD_SIZE; at++) word = (word << 8) | (at < limit ? bytes[at] : 0);
    halves[2 * index + HIGH] = word;
    halves[2 * index + LOW] = order[index];
    if (word >>> 0 < last >>> 0) isSorted = false;
    last = word;
  }
  return isSorted;
}

function insertEach(bytes: Uint8Array, order: Int32Array, start: number, end: number, depth: number): void {
  for (let index = start + 1; index < end; index++) {
    const entry = order[index];
    let to = index;
    for (; to > start && compareEntries(bytes, order[to - 1], bytes, entry, depth) > 0; to--) order[to] = order[to - 1];
    order[to] = entry;
  }
}
