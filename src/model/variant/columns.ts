/** The place of each column in a VCF line. */
export const Column = {
  contig: 0,
  position: 1,
  ids: 2,
  reference: 3,
  alternates: 4,
  quality: 5,
  filters: 6,
  info: 7,
  format: 8,
  firstSample: 9,
} as const;

const TAB = 9;

/** Where the column that holds `start` ends. */
export function columnEnd(bytes: Buffer, start: number, limit: number): number {
  return itemEnd(bytes, start, limit, TAB);
}

/** The offset of the next separator, or `limit`. */
export function itemEnd(bytes: Buffer, start: number, limit: number, separator: number): number {
  let at = start;
  while (at < limit && bytes[at] !== separator) at++;
  return at;
}

/** Where the column `count` after the one at `start` begins, or `limit`. */
export function skipColumns(bytes: Buffer, start: number, limit: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < limit; at++) if (bytes[at] === TAB) left--;
  return at;
}

/** The offset after an ASCII key in the INFO column at `start`, or -1. */
export function findInfoKey(bytes: Buffer, start: number, limit: number, key: string): number {
  for (let at = start; at < limit; at++) {
    let matched = 0;
    while (matched < key.length && at < limit && bytes[at] === key.charCodeAt(matched)) {
      matched++;
      at++;
    }
    if (matched === key.length && (bytes[at] === 61 || at === infoValueEnd(bytes, at, limit))) return at;
    at = infoValueEnd(bytes, at, limit);
    if (bytes[at] === TAB) break;
  }
  return -1;
}

export function infoValueEnd(bytes: Buffer, start: number, limit: number): number {
  let at = start;
  while (at < limit && bytes[at] !== 59 && bytes[at] !== TAB) at++;
  return at;
}
