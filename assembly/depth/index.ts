// Spells runs of depth as lines of text. src/tools/native/coverage/run-lines.ts is its host.
import { copy, NEWLINE, putFourDigits, putUnsigned, TAB } from '../sam/text';

export const MOST_RUNS: i32 = 2048;
export const FROM = memory.data(MOST_RUNS * 8, 16);
export const TO = memory.data(MOST_RUNS * 8, 16);
export const DEPTHS = memory.data(MOST_RUNS * 4, 16);
export const GAPS = memory.data(MOST_RUNS * 4, 16);
export const STARTS = memory.data(MOST_RUNS * 4, 16);

// Neighbouring positions share all but their last four digits. A head keeps the rest as text, behind a fixed prefix.
// Its fields: the first position that it serves, the size of its text, the size of the prefix, and the text.
const BLOCK: u64 = 10_000;
const SIZE_AT = 8;
const PREFIX_SIZE_AT = 12;
const TEXT_AT = 16;
const END_HEAD = memory.data(64, 16);

/** The host writes the contig's name and a tab here. */
export function prefixAt(): usize {
  return __heap_base + TEXT_AT;
}

export function usePrefix(size: u32): void {
  resetHead(__heap_base, size);
  resetHead(END_HEAD, 1);
  store<u8>(END_HEAD, TAB, TEXT_AT);
}

function resetHead(head: usize, prefixSize: u32): void {
  store<u64>(head, -BLOCK);
  store<u32>(head, prefixSize, PREFIX_SIZE_AT);
}

function putPosition(at: usize, head: usize, position: u64): usize {
  const rest = position - load<u64>(head);
  if (rest >= BLOCK) return putAnew(at, head, position);
  const size = load<u32>(head, SIZE_AT);
  v128.store(at, v128.load(head, TEXT_AT));
  if (size > 16) copy(at, head + TEXT_AT, size);
  return putFourDigits(at + size, u32(rest));
}

function putAnew(at: usize, head: usize, position: u64): usize {
  const text = head + TEXT_AT;
  const prefixSize = load<u32>(head, PREFIX_SIZE_AT);
  const block = position / BLOCK;
  if (block === 0) return putUnsigned(copy(at, text, prefixSize), u32(position));
  const size = putUnsigned(text + prefixSize, u32(block)) - text;
  store<u64>(head, block * BLOCK);
  store<u32>(head, size, SIZE_AT);
  return putFourDigits(copy(at, text, size), u32(position % BLOCK));
}

function putValues(start: usize, run: i32, withStarts: bool): usize {
  store<u8>(start, TAB);
  let at = putUnsigned(start + 1, load<u32>(DEPTHS + (run << 2)));
  if (withStarts) {
    store<u8>(at, TAB);
    at = putUnsigned(at + 1, load<u32>(STARTS + (run << 2)));
  }
  store<u8>(at, NEWLINE);
  return at + 1;
}

/** The first run that is not written in full. */
export let nextRun: i32 = 0;

/** Both write from `start` on, begin no line past `limit`, and return where the text ends. */
export function writeRuns(
  first: i32,
  count: i32,
  start: usize,
  limit: usize,
  withEmpty: bool,
  withStarts: bool,
): usize {
  let at = start;
  let run = first;
  for (; run < count && at < limit; run++) {
    if (load<u32>(DEPTHS + (run << 2)) === 0 && !withEmpty && !(withStarts && load<u32>(STARTS + (run << 2)) > 0))
      continue;
    at = putPosition(at, __heap_base, i64(load<f64>(FROM + (run << 3))));
    at = putPosition(at, END_HEAD, i64(load<f64>(TO + (run << 3))));
    at = putValues(at, run, withStarts);
  }
  nextRun = run;
  return at;
}

export function writeBases(
  first: i32,
  count: i32,
  start: usize,
  limit: usize,
  withEmpty: bool,
  withStarts: bool,
): usize {
  let at = start;
  let run = first;
  for (; run < count; run++) {
    if (load<u32>(DEPTHS + (run << 2)) === 0 && load<u32>(GAPS + (run << 2)) === 0 && !withEmpty) continue;
    const end = i64(load<f64>(TO + (run << 3)));
    let position = i64(load<f64>(FROM + (run << 3)));
    while (position < end && at < limit) {
      at = putPosition(at, __heap_base, ++position);
      at = putValues(at, run, withStarts);
    }
    if (position === end) continue;
    // A run may be as long as its contig. What is left of it waits for the next call.
    store<f64>(FROM + (run << 3), f64(position));
    break;
  }
  nextRun = run;
  return at;
}
