import { NEWLINE, trimLineEnd } from '../text-lines.js';

export const AT_SIGN = 64;
export const PLUS = 43;
const SPACE = 32;

/** Where a line's content ends, before any white space. */
export function trimSpace(bytes: Buffer, start: number, end: number): number {
  let limit = end;
  while (limit > start && (bytes[limit - 1] === SPACE || (bytes[limit - 1] >= 9 && bytes[limit - 1] <= 13))) limit--;
  return limit;
}

/** The offset after the line that begins at `start`; or -1 if its end has yet to come, or if there is no line. */
function afterLine(bytes: Buffer, start: number, atEnd: boolean): number {
  const newline = bytes.indexOf(NEWLINE, start);
  if (newline >= 0) return newline + 1;
  return atEnd && start < bytes.length ? bytes.length : -1;
}

export function skipBlankLines(bytes: Buffer, start: number): number {
  let lineStart = start;
  for (let at = start; at < bytes.length && bytes[at] <= SPACE; at++) {
    if (bytes[at] === NEWLINE) lineStart = at + 1;
    else if (bytes[at] !== SPACE && bytes[at] !== 9 && bytes[at] !== 13) break;
  }
  return lineStart;
}

/**
 * The offset after the record at `start`, wrapped or not, or -1 if more bytes are needed. Blank lines belong to the
 * record after them. A malformed record ends where the next one seems to begin, so that it alone is lost.
 */
export function findRecordEnd(bytes: Buffer, start: number, atEnd: boolean): number {
  const rest = atEnd && start < bytes.length ? bytes.length : -1;
  const first = skipBlankLines(bytes, start);
  let at = afterLine(bytes, first, atEnd);
  if (at < 0) return rest;
  const resume = (): number => findRecordStart(bytes, afterLine(bytes, first, atEnd)) ?? rest;
  if (bytes[first] !== AT_SIGN) return resume();
  let missing = 0;
  while (bytes[at] !== PLUS) {
    if (bytes[at] === AT_SIGN) return resume();
    const end = afterLine(bytes, at, atEnd);
    if (end < 0) return rest;
    missing += trimSpace(bytes, at, end) - at;
    at = end;
  }
  at = afterLine(bytes, at, atEnd);
  // A read without bases may lack its empty line of qualities.
  if (missing === 0 && bytes[at] === AT_SIGN) return at;
  do {
    const end = at < 0 ? -1 : afterLine(bytes, at, atEnd);
    if (end < 0) return rest;
    missing -= trimSpace(bytes, at, end) - at;
    at = end;
    if (missing > 0 && bytes[at] === AT_SIGN) {
      // Qualities that are too few could otherwise be made up by the next title, and go unnoticed.
      const verdict = judgeRecordStart(bytes, at);
      if (verdict === true) return at;
      if (verdict === undefined && !atEnd && !mayEndHere(bytes, at, missing)) return -1;
    }
  } while (missing > 0);
  return at;
}

function mayEndHere(bytes: Buffer, at: number, missing: number): boolean {
  const end = afterLine(bytes, at, false);
  return end >= 0 && trimSpace(bytes, at, end) - at === missing && bytes[end] === AT_SIGN;
}

/** Whether four lines here are an unwrapped record. Undefined if the bytes end too soon to tell. */
function judgeRecordStart(bytes: Buffer, start: number): boolean | undefined {
  const bases = afterLine(bytes, start, false);
  const plus = bases < 0 ? -1 : afterLine(bytes, bases, false);
  if (plus < 0 || plus === bytes.length) return undefined;
  if (bytes[plus] !== PLUS || bytes[bases] === AT_SIGN) return false;
  const qualities = afterLine(bytes, plus, false);
  const end = qualities < 0 ? -1 : afterLine(bytes, qualities, false);
  if (end < 0) return undefined;
  const plusLength = trimSpace(bytes, plus, qualities) - plus;
  const repeatsTitle = bytes.compare(bytes, start + 1, start + plusLength, plus + 1, plus + plusLength) === 0;
  return repeatsTitle && trimLineEnd(bytes, bases, plus) - bases === trimLineEnd(bytes, qualities, end) - qualities;
}

/** The first line from `start` on that begins an unwrapped record. */
export function findRecordStart(bytes: Buffer, start: number): number | undefined {
  for (let at = start; at >= 0; at = afterLine(bytes, at, false)) {
    const verdict = bytes[at] === AT_SIGN && judgeRecordStart(bytes, at);
    if (verdict !== false) return verdict ? at : undefined;
  }
  return undefined;
}
