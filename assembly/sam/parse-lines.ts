import { forgetContig, isAsSpelled, parseLine } from './parse-line';
import { find, NEWLINE, TAB } from './text';

let count: i32 = 0;

/** How many lines were parsed, which a fault in the next leaves standing. */
export function lineCount(): i32 {
  return count;
}

/**
 * Parses the lines from `start` to `end`, which is after a line end, and spoils their text. Each gets three numbers in
 * `table`: where its record ends, where the next line begins, and where its content ends, or 0 if it had to be mended.
 */
export function parseLines(start: usize, end: usize, table: usize, output: usize): void {
  forgetContig();
  count = 0;
  let at = output;
  for (let line = start; line < end; count++) {
    const newline = find(line, NEWLINE);
    let limit = newline;
    while (limit > line && load<u8>(limit - 1) === 13) limit--;
    store<u8>(limit, TAB);
    at = parseLine(line, limit, at);
    line = newline + 1;
    const entry = table + 12 * count;
    store<u32>(entry, at - output);
    store<u32>(entry, line - start, 4);
    store<u32>(entry, isAsSpelled ? limit - start : 0, 8);
  }
}
