import type { Alignment } from '../../../model/alignment/alignment.js';
import { CONSUMES_REFERENCE, HARD_CLIP, SOFT_CLIP, sumOperations } from '../../../model/alignment/cigar.js';
import { Flag } from '../../../model/alignment/flags.js';
import { int32At, NAME_AT } from '../../../model/alignment/layout.js';
import { End, Role } from './rows.js';

// Picard keeps a pair's score in 16 bits, so each read has half of that range.
const HIGHEST_SCORE = 16383;
const FAILED_PENALTY = 16384;
const LEAST_QUALITY = 15;
/** 128 less that, in each byte. */
const TO_TOP_BIT = 0x71717171;
const COLON = 58;
const MINUS = 45;

/** Fills in the `End` row of a primary, mapped read, but for its number. `view` is of the read's `bytes`. */
export function describeEnd(
  read: Alignment,
  view: DataView,
  readGroup: number,
  library: number,
  rows: Int32Array,
  at: number,
): void {
  const { flags } = read;
  const score = Math.min(HIGHEST_SCORE, sumGoodQualities(view, read.qualityOffset, read.sequenceLength));
  hashTemplate(read, readGroup, rows, at + End.template);
  rows[at + End.contig] = read.rawContig;
  rows[at + End.position] = unclippedFivePrime(read);
  rows[at + End.side] = 2 * library + (flags & Flag.reverse ? 1 : 0);
  rows[at + End.rank] = (flags & Flag.qualityFail ? FAILED_PENALTY : 0) - score;
  if (!parseLocation(read, rows, at + End.tile))
    rows[at + End.tile] = rows[at + End.tile + 1] = rows[at + End.tile + 2] = -1;
  rows[at + End.readGroup] = readGroup;
  rows[at + End.role] = roleOf(flags, read.rawMateContig);
}

function roleOf(flags: number, mateContig: number): number {
  if ((flags & (Flag.paired | Flag.mateUnmapped)) !== Flag.paired) return Role.fragment;
  if (mateContig < 0) return Role.stray;
  return flags & Flag.first ? Role.first : Role.last;
}

function unclippedFivePrime(read: Alignment): number {
  const { bytes, cigarOffset, cigarCount, rawStart } = read;
  const isReverse = (read.flags & Flag.reverse) !== 0;
  let clipped = 0;
  for (let index = 0; index < cigarCount; index++) {
    const packed = int32At(bytes, cigarOffset + 4 * (isReverse ? cigarCount - 1 - index : index));
    if ((packed & 15) !== SOFT_CLIP && (packed & 15) !== HARD_CLIP) break;
    clipped += packed >>> 4;
  }
  if (!isReverse) return rawStart - clipped;
  return rawStart + sumOperations(bytes, cigarOffset, cigarCount, CONSUMES_REFERENCE) - 1 + clipped;
}

/** Takes four at once: the addition sets the top bit of each that is good enough. A missing quality has it set already. */
function sumGoodQualities(view: DataView, start: number, length: number): number {
  const end = start + length;
  let sum = 0;
  let at = start;
  for (; at + 4 <= end && sum < HIGHEST_SCORE; at += 4) {
    const word = view.getInt32(at, true);
    const good = ((((word & 0x7f7f7f7f) + TO_TOP_BIT) & ~word) >>> 7) & 0x01010101;
    const kept = word & Math.imul(good, 0x7f);
    sum = (sum + (Math.imul((kept & 0x00ff00ff) + ((kept >>> 8) & 0x00ff00ff), 0x10001) >>> 16)) | 0;
  }
  for (; at < end && sum < HIGHEST_SCORE; at++) if (view.getInt8(at) >= LEAST_QUALITY) sum += view.getInt8(at);
  return sum;
}

/** Mates share their name, their read group and their two contigs. */
function hashTemplate(read: Alignment, readGroup: number, rows: Int32Array, at: number): void {
  const { bytes, nameLimit, rawContig, rawMateContig } = read;
  let first = Math.imul(readGroup + 1, 0x2c1b3c6d);
  let second = Math.imul(Math.min(rawContig, rawMateContig) + 1, 0x297a2d39);
  let third = Math.imul(Math.max(rawContig, rawMateContig) + 1, 0x27d4eb2f);
  // Each step can be undone, so names that differ in one letter never meet.
  for (let next = read.offset + NAME_AT; next < nameLimit; next++) {
    first = (Math.imul(first ^ bytes[next], 0x9e3779b1) + third) | 0;
    third = Math.imul(third ^ (second >>> 13), 0xc2b2ae35);
    second = Math.imul(second ^ first ^ (first >>> 15), 0x85ebca6b);
  }
  rows[at] = second;
  rows[at + 1] = first;
  rows[at + 2] = third;
}

/** An Illumina name has five or seven fields, and ends in tile, x and y. Picard cuts each to 16 bits. */
function parseLocation({ bytes, offset, nameLimit }: Alignment, rows: Int32Array, at: number): boolean {
  let colons = 0;
  for (let next = nameLimit - 2; next > offset + NAME_AT; next--) {
    if (bytes[next] !== COLON || ++colons > 3) continue;
    const digitsAt = bytes[next + 1] === MINUS ? next + 2 : next + 1;
    let value = 0;
    let end = digitsAt;
    for (; bytes[end] >= 48 && bytes[end] <= 57; end++) value = (value * 10 + bytes[end] - 48) | 0;
    if (end === digitsAt) return false;
    rows[at + 3 - colons] = ((digitsAt === next + 1 ? value : -value) << 16) >> 16;
  }
  return colons === 4 || colons === 6;
}
