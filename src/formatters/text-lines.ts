import { decodeText } from '../model/text.js';

export const TAB = 9;
export const NEWLINE = 10;
export const CARRIAGE_RETURN = 13;

/** `findEnd` for a format with one record on each line. The last line needs no line end. */
export function findLineEnd(bytes: Buffer, start: number, atEnd: boolean): number {
  const newline = bytes.indexOf(NEWLINE, start);
  if (newline >= 0) return newline + 1;
  return atEnd && start < bytes.length ? bytes.length : -1;
}

/** `guessStart` for such a format. */
export function guessLineStart(bytes: Buffer): number {
  return findLineEnd(bytes, 0, false);
}

/** Where a line's content ends, before its LF or CRLF. */
export function trimLineEnd(bytes: Buffer, start: number, end: number): number {
  let limit = end;
  if (limit > start && bytes[limit - 1] === NEWLINE) limit--;
  while (limit > start && bytes[limit - 1] === CARRIAGE_RETURN) limit--;
  return limit;
}

/** Whether there is nothing but spaces and tabs. */
export function isBlank(bytes: Buffer, start: number, limit: number): boolean {
  for (let at = start; at < limit; at++) if (bytes[at] !== 32 && bytes[at] !== TAB) return false;
  return true;
}

export interface HeaderLines {
  readonly lines: string[];
  readonly size: number;
  readonly lineCount: number;
}

/** The leading lines for which `belongs` holds, without blank ones; or undefined if more bytes are needed to tell. */
export function readHeaderLines(
  bytes: Buffer,
  atEnd: boolean,
  belongs: (line: string, earlier: readonly string[]) => boolean,
): HeaderLines | undefined {
  const lines: string[] = [];
  for (let size = 0, lineCount = 0; ; lineCount++) {
    const end = findLineEnd(bytes, size, atEnd);
    if (end < 0) return atEnd ? { lines, size, lineCount } : undefined;
    const limit = trimLineEnd(bytes, size, end);
    if (!isBlank(bytes, size, limit)) {
      const line = decodeText(bytes, size, limit);
      if (!belongs(line, lines)) return { lines, size, lineCount };
      lines.push(line);
    }
    size = end;
  }
}

/** The first lines that are not blank, for a probe. The last of them may be cut short. */
export function firstLines(head: Buffer, count: number): string[] {
  const lines: string[] = [];
  for (let start = 0; start < head.length && lines.length < count; ) {
    const end = findLineEnd(head, start, true);
    const limit = trimLineEnd(head, start, end);
    if (!isBlank(head, start, limit)) lines.push(head.toString('latin1', start, limit));
    start = end;
  }
  return lines;
}
