const TAB = 9;

/** The offset of the next tab, or `limit`. */
export function findColumnEnd(bytes: Buffer, start: number, limit: number): number {
  let at = start;
  while (at < limit && bytes[at] !== TAB) at++;
  return at;
}

/** Where a line's column begins, counting from 0. It is past `limit` if the line has no such column. */
export function findColumn(bytes: Buffer, offset: number, limit: number, column: number): number {
  let at = offset;
  for (let left = column; left > 0 && at <= limit; left--) at = findColumnEnd(bytes, at, limit) + 1;
  return at;
}

export function countColumns(bytes: Buffer, offset: number, limit: number): number {
  let count = 1;
  for (let at = offset; at < limit; at++) if (bytes[at] === TAB) count++;
  return count;
}
