import { compareEntries, entryEnd, KEY_AT, keyEnd } from './entries.js';

const FEW = 24;

/** The offsets of the entries in `bytes`, by their keys. It is a stable radix sort, from the first byte on. */
export function sortEntries(bytes: Uint8Array): Int32Array {
  const order = listEntries(bytes);
  const spare = new Int32Array(order.length);
  const digits = new Uint8Array(order.length);
  const ends = new Int32Array(256);
  const pending = [0, order.length, 0];
  while (pending.length > 0) {
    const agreed = pending.pop() as number;
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    if (end - start <= FEW) {
      insertEach(bytes, order, start, end, agreed);
      continue;
    }
    const depth = findDifference(bytes, order, start, end, agreed);
    if (depth < 0) continue;
    ends.fill(0);
    for (let index = start; index < end; index++) {
      digits[index] = bytes[order[index] + KEY_AT + depth];
      ends[digits[index]]++;
    }
    for (let digit = 0, from = start; digit < ends.length; digit++) {
      const count = ends[digit];
      if (count > 1) pending.push(from, from + count, depth + 1);
      ends[digit] = from;
      from += count;
    }
    for (let index = start; index < end; index++) spare[ends[digits[index]]++] = order[index];
    order.set(spare.subarray(start, end), start);
  }
  return order;
}

function listEntries(bytes: Uint8Array): Int32Array {
  let count = 0;
  for (let at = 0; at < bytes.length; at = entryEnd(bytes, at)) count++;
  const order = new Int32Array(count);
  for (let index = 1; index < count; index++) order[index] = entryEnd(bytes, order[index - 1]);
  return order;
}

/** The first byte in which any two of these keys differ, or -1 if they are all equal. */
function findDifference(bytes: Uint8Array, order: Int32Array, start: number, end: number, agreed: number): number {
  const first = order[start] + KEY_AT;
  const size = keyEnd(bytes, order[start]) - first;
  let shared = size;
  for (let index = start + 1; index < end && shared > agreed; index++) {
    const other = order[index] + KEY_AT;
    let depth = agreed;
    while (depth < shared && bytes[first + depth] === bytes[other + depth]) depth++;
    shared = depth;
  }
  return shared === size ? -1 : shared;
}

function insertEach(bytes: Uint8Array, order: Int32Array, start: number, end: number, depth: number): void {
  for (let index = start + 1; index < end; index++) {
    const entry = order[index];
    let to = index;
    for (; to > start && compareEntries(bytes, order[to - 1], bytes, entry, depth) > 0; to--) order[to] = order[to - 1];
    order[to] = entry;
  }
}
