/** The lines above the rows of one run's table. */
export interface Heading {
  readonly lines: readonly string[];
  /** Whether the last of them names the columns. */
  readonly hasNames: boolean;
}

const NUMBER = /^ *[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})? *$/i;
/** A row may have these where a number is missing, and a heading would not. */
const MISSING = /^ *(?:|[.*-]|[+-]?(?:na|n\/a|nan|inf|infinity|null|none)) *$/i;
/** Such as `1,000` or `12.5%`, which can't be added and are no names either. */
const FORMATTED = /^ *[+-]?\d[\d,.' ]*%? *$/;

export function isNumber(cell: string): boolean {
  return NUMBER.test(cell);
}

/** Whether these cells, in which rows have numbers, are names. */
export function areNames(cells: readonly (string | undefined)[]): boolean {
  const isName = (cell: string | undefined): boolean =>
    cell !== undefined && ![NUMBER, MISSING, FORMATTED].some((pattern) => pattern.test(cell));
  return cells.length > 0 && cells.every(isName);
}

export function isComment(line: string): boolean {
  return line === '' || line.startsWith('#');
}

/** Whether a line has a cell for each column of the row below it. R leaves out the first. */
export function fitsAbove(line: string, row: string | undefined): boolean {
  const separator = line.includes('\t') || line.startsWith('#') ? '\t' : ',';
  const count = line.split(separator).length;
  return count > 1 && (row === undefined || [count, count + 1].includes(row.split(separator).length));
}
