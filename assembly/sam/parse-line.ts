import * as code from '../../src/formatters/sam/codes';
import { fail, findContig, finishLongCigar, packRareFlags, warn } from './host';
import {
  BIN_AT,
  CIGAR_COUNT_AT,
  CONTIG_AT,
  FLAGS_AT,
  MAPPING_QUALITY_AT,
  MATE_CONTIG_AT,
  MATE_POSITION_AT,
  NAME_AT,
  NAME_SIZE_AT,
  OPERATOR_COUNT,
  OPERATORS,
  POSITION_AT,
  SEQUENCE_LENGTH_AT,
  TEMPLATE_LENGTH_AT,
} from './layout';
import { packQualities, packSequence } from './pack-bases';
import { parseInteger, parseTags } from './parse-tags';
import { copy, find, STAR, TAB } from './text';

const UNMAPPED = 4;
const MAX_NAME_LENGTH: usize = 254;
const MAX_OPERATION_LENGTH: u32 = (1 << 28) - 1;
const CONSUMES_READ: u32 = 0b110010011;
const CONSUMES_REFERENCE: u32 = 0b110001101;

/** Whether the record says all that its line says. */
export let isAsSpelled = true;
// The line's end, and the field in hand.
let limit: usize = 0;
let start: usize = 0;
let end: usize = 0;
// The last contig that was looked up.
let knownName: usize = 0;
let knownLength: usize = 0;
let knownContig: i32 = -1;
// What the CIGAR covers.
let readLength: u64 = 0;
let span: u64 = 0;

export function forgetContig(): void {
  knownLength = usize.MAX_VALUE;
}

/** Writes the BAM record of a line, at whose end the caller has put a tab. Returns where the record ends. */
export function parseLine(line: usize, lineLimit: usize, record: usize): usize {
  limit = lineLimit;
  end = line - 1;
  isAsSpelled = true;
  const cigar = packName(record);
  nextField(code.FLAG);
  let flags = load<u8>(start) === 48 && end > start + 1 ? packRareFlags(start, end) : integer(code.FLAG, 0, 0xffff);
  takeField(code.RNAME);
  let contig = parseContig(code.RNAME);
  const position = nextInteger(code.POS, 0, i32.MAX_VALUE) - 1;
  if (position < 0 && contig >= 0) contig = mend(code.POSITION_IS_ZERO);
  store<u8>(record, nextInteger(code.MAPQ, 0, 255), MAPPING_QUALITY_AT);
  const sequence = packCigar(cigar);
  const cigarCount = (sequence - cigar) >> 2;
  if ((contig < 0 || cigarCount === 0) && (flags & UNMAPPED) === 0) {
    mend(code.MAPPED_NOWHERE);
    flags |= UNMAPPED;
  }
  store<i32>(record, contig, CONTIG_AT);
  store<i32>(record, position, POSITION_AT);
  store<u16>(record, flags, FLAGS_AT);
  parseMate(record, contig);
  const tags = packBases(record, sequence, (flags & UNMAPPED) === 0);
  const recordEnd = parseTags(end + 1, limit, tags);
  if (cigarCount > 0xffff) return finishLongCigar(record, recordEnd, i32(cigarCount));
  store<u32>(record, recordEnd - record - 4);
  store<u16>(record, cigarCount, CIGAR_COUNT_AT);
  store<u16>(record, bin(position, position + (flags & UNMAPPED || span === 0 ? 0 : i32(span) - 1)), BIN_AT);
  return recordEnd;
}

function takeField(field: i32): void {
  if (end >= limit) fail(code.IS_MISSING, field, end, end, 0);
  start = end + 1;
  end = find(start, TAB);
}

function nextField(field: i32): void {
  takeField(field);
  if (start === end) fail(code.IS_EMPTY, field, start, end, 0);
}

function fieldIs(letter: u8): bool {
  return end === start + 1 && load<u8>(start) === letter;
}

function integer(field: i32, least: i32, most: i32): i32 {
  const value = parseInteger(start, end);
  if (value < i64(least) || value > i64(most)) fail(code.IS_OUT_OF_RANGE, field, start, end, most);
  return i32(value);
}

function nextInteger(field: i32, least: i32, most: i32): i32 {
  nextField(field);
  return integer(field, least, most);
}

/** Returns the number for "no contig". */
function mend(what: i32): i32 {
  warn(what);
  isAsSpelled = false;
  return -1;
}

function packName(record: usize): usize {
  takeField(code.QNAME);
  if (start === end) warn(code.NAME_IS_EMPTY);
  if (load<u8>(start) === 64) fail(code.IS_HEADER_LINE, code.QNAME, start, end, 0);
  if (end - start > MAX_NAME_LENGTH) fail(code.IS_TOO_LONG, code.QNAME, start, end, i32(MAX_NAME_LENGTH));
  store<u8>(record, end - start + 1, NAME_SIZE_AT);
  const nameEnd = copy(record + NAME_AT, start, end - start);
  store<u8>(nameEnd, 0);
  return nameEnd + 1;
}

function parseContig(field: i32): i32 {
  if (fieldIs(STAR)) return -1;
  if (end - start !== knownLength || memory.compare(start, knownName, knownLength) !== 0) {
    knownContig = findContig(field, start, end);
    knownName = start;
    knownLength = end - start;
  }
  if (knownContig < 0) isAsSpelled = false;
  return knownContig;
}

function packCigar(output: usize): usize {
  nextField(code.CIGAR);
  readLength = 0;
  span = 0;
  if (fieldIs(STAR)) return output;
  let at = output;
  for (let next = start; next < end; next++) {
    const digits = next;
    let length: u32 = 0;
    for (; u32(load<u8>(next)) - 48 <= 9 && length <= MAX_OPERATION_LENGTH; next++)
      length = length * 10 + load<u8>(next) - 48;
    const operator = u32(ctz(i8x16.bitmask(i8x16.eq(v128.load(OPERATORS), v128.load8_splat(next)))));
    if (next === digits || operator >= OPERATOR_COUNT || length > MAX_OPERATION_LENGTH) {
      fail(code.IS_INVALID, code.CIGAR, start, end, 0);
    }
    readLength += length * ((CONSUMES_READ >> operator) & 1);
    span += length * ((CONSUMES_REFERENCE >> operator) & 1);
    store<u32>(at, (length << 4) | operator);
    at += 4;
  }
  return at;
}

function parseMate(record: usize, contig: i32): void {
  takeField(code.RNEXT);
  let mateContig = fieldIs(61) ? contig : parseContig(code.RNEXT);
  const position = nextInteger(code.PNEXT, 0, i32.MAX_VALUE) - 1;
  if (position < 0 && mateContig >= 0) mateContig = mend(code.MATE_POSITION_IS_ZERO);
  store<i32>(record, mateContig, MATE_CONTIG_AT);
  store<i32>(record, position, MATE_POSITION_AT);
  store<i32>(record, nextInteger(code.TLEN, i32.MIN_VALUE, i32.MAX_VALUE), TEMPLATE_LENGTH_AT);
}

function packBases(record: usize, output: usize, isMapped: bool): usize {
  takeField(code.SEQ);
  const length = fieldIs(STAR) ? 0 : i32(end - start);
  if (isMapped && length > 0 && readLength !== u64(length))
    fail(code.CIGAR_DISAGREES, code.SEQ, start, end, i32(readLength));
  store<u32>(record, length, SEQUENCE_LENGTH_AT);
  const at = packSequence(start, length, output);
  takeField(code.QUAL);
  if (fieldIs(STAR)) memory.fill(at, 255, length);
  else if (i32(end - start) !== length) fail(code.QUAL_DISAGREES, code.QUAL, start, end, length);
  else if (!packQualities(start, length, at)) fail(code.IS_INVALID, code.QUAL, start, end, 0);
  return at + length;
}

function bin(first: i32, last: i32): i32 {
  for (let shift = 14, firstBin = 4681; shift <= 26; shift += 3, firstBin >>= 3) {
    if (first >> shift === last >> shift) return firstBin + (first >> shift);
  }
  return 0;
}
