import { formatTags } from './format-tags';
import { writeContigName } from './host';
import {
  BASES,
  CIGAR_COUNT_AT,
  CONTIG_AT,
  FLAGS_AT,
  MAPPING_QUALITY_AT,
  MATE_CONTIG_AT,
  MATE_POSITION_AT,
  NAME_AT,
  NAME_SIZE_AT,
  OPERATORS,
  POSITION_AT,
  SEQUENCE_LENGTH_AT,
  TEMPLATE_LENGTH_AT,
} from './layout';
import { copy, NEWLINE, putSigned, putUnsigned, STAR, TAB } from './text';

// An array of signed bytes grows most as text: one byte becomes ",-128".
const MOST_TEXT_PER_BYTE: usize = 5;
const SPARE_ROOM: usize = 64;

// The contig's name is copied from the line that last had it.
let lastContig: i32 = -1;
let lastName: usize = 0;
let lastNameLength: usize = 0;
let longestName: usize = 0;

/** Call before each fresh output, with the length of the header's longest contig name. */
export function forgetContigs(longest: usize): void {
  lastContig = -1;
  longestName = longest;
}

/** Writes a line for each record from `start` to `end`, and returns where the text ends. Memory grows as needed. */
export function formatRecords(start: usize, end: usize, output: usize): usize {
  let at = output;
  for (let record = start; record < end; record += 4 + load<u32>(record)) at = formatRecord(record, 0, at);
  return at;
}

/** `longCigar` is the `CG` tag that holds the record's CIGAR, or 0. */
export function formatRecord(record: usize, longCigar: usize, output: usize): usize {
  const end = record + 4 + load<u32>(record);
  const pages = i32((output + (end - record) * MOST_TEXT_PER_BYTE + 2 * longestName + SPARE_ROOM) >> 16) + 1;
  if (pages > memory.size() && memory.grow(pages - memory.size() + 16) < 0) unreachable();
  const cigar = record + NAME_AT + load<u8>(record, NAME_SIZE_AT);
  const sequence = cigar + 4 * u32(load<u16>(record, CIGAR_COUNT_AT));
  const length = load<u32>(record, SEQUENCE_LENGTH_AT);
  const qualities = sequence + ((length + 1) >> 1);
  const afterLongCigar = longCigar === 0 ? end : longCigar + 8 + 4 * load<u32>(longCigar, 4);
  const contig = load<i32>(record, CONTIG_AT);
  let at = copy(output, record + NAME_AT, cigar - 1 - record - NAME_AT);
  at = putUnsigned(tab(at), load<u16>(record, FLAGS_AT));
  at = putContig(tab(at), contig);
  at = putSigned(tab(at), load<i32>(record, POSITION_AT) + 1);
  at = putUnsigned(tab(at), load<u8>(record, MAPPING_QUALITY_AT));
  at = putCigar(tab(at), longCigar === 0 ? cigar : longCigar + 8, longCigar === 0 ? sequence : afterLongCigar);
  at = putMateContig(tab(at), load<i32>(record, MATE_CONTIG_AT), contig);
  at = putSigned(tab(at), load<i32>(record, MATE_POSITION_AT) + 1);
  at = putSigned(tab(at), load<i32>(record, TEMPLATE_LENGTH_AT));
  at = putSequence(tab(at), sequence, length);
  at = putQualities(tab(at), qualities, length);
  at = formatTags(record, qualities + length, longCigar === 0 ? end : longCigar, at);
  if (longCigar !== 0) at = formatTags(record, afterLongCigar, end, at);
  return put(at, NEWLINE);
}

function put(at: usize, byte: u8): usize {
  store<u8>(at, byte);
  return at + 1;
}

function tab(at: usize): usize {
  return put(at, TAB);
}

function putContig(at: usize, contig: i32): usize {
  if (contig < 0) return put(at, STAR);
  if (contig === lastContig) return copy(at, lastName, lastNameLength);
  lastContig = contig;
  lastName = at;
  lastNameLength = writeContigName(contig, at) - at;
  return at + lastNameLength;
}

function putMateContig(at: usize, mateContig: i32, contig: i32): usize {
  if (mateContig < 0) return put(at, STAR);
  return mateContig === contig ? put(at, 61) : writeContigName(mateContig, at);
}

function putCigar(output: usize, start: usize, end: usize): usize {
  if (start === end) return put(output, STAR);
  let at = output;
  for (let next = start; next < end; next += 4) {
    const packed = load<u32>(next);
    at = put(putUnsigned(at, packed >> 4), load<u8>(OPERATORS + (packed & 15)));
  }
  return at;
}

function putSequence(at: usize, from: usize, length: u32): usize {
  if (length === 0) return put(at, STAR);
  const letters = v128.load(BASES);
  for (let done: u32 = 0; done < length; done += 32) {
    const packed = v128.load(from + (done >> 1));
    const even = v128.swizzle(letters, i8x16.shr_u(packed, 4));
    const odd = v128.swizzle(letters, v128.and(packed, i8x16.splat(15)));
    v128.store(at + done, i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
    v128.store(at + done, i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 16);
  }
  return at + length;
}

function putQualities(at: usize, from: usize, length: u32): usize {
  if (length === 0 || load<u8>(from) === 255) return put(at, STAR);
  for (let done: u32 = 0; done < length; done += 16) {
    v128.store(at + done, i8x16.add(v128.load(from + done), i8x16.splat(33)));
  }
  return at + length;
}
