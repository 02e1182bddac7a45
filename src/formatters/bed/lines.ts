import { firstLines } from '../text-lines.js';

const HEADER_LINE = /^\s*(?:#|(?:track|browser)(?:\s*$|\s+(?!\d+\s+\d)))/;
const COLUMN_NAMES = /^\S+\s+\S*(?:start|begin|from|pos|left|[VX]2)\S*\s+\S*(?:end|stop|to|pos|right|[VX]3)/i;
const NUMBER = /^\s*"?\d+(?:\.\d*)?(?:e\+?\d+)?"?\s*$/i;
const MOST_PROBED_RECORDS = 20;

/** A comment, or a line of settings for a genome browser. */
export function isHeaderLine(line: string): boolean {
  return HEADER_LINE.test(line);
}

/** Only names that say "start" and "end" count, so that a first record that is malformed is not passed over. */
export function isColumnNames(line: string): boolean {
  return COLUMN_NAMES.test(line.trimStart().slice(0, 200));
}

function hasPositions([, start = '', end = '']: readonly string[]): boolean {
  return NUMBER.test(start) && NUMBER.test(end);
}

/** Tabs part the columns, so that a name may hold spaces. Spaces do where they part the first three. */
export function splitColumns(line: string): string[] {
  const text = line.trimStart();
  const tabbed = text.split('\t');
  const spaced = hasPositions(tabbed) ? tabbed : text.split(/[ \t]+/);
  const split = tabbed.length < 3 || hasPositions(spaced) ? spaced : tabbed;
  // R's write.table puts text in quotes.
  return text.startsWith('"') ? split.map((column) => column.replace(/^"(.*)"$/, '$1')) : split;
}

/** For a probe: the lines of the header, however long, and some records. */
export function leadingLines(head: Buffer): string[] {
  for (let count = MOST_PROBED_RECORDS; ; count *= 8) {
    const lines = firstLines(head, count);
    if (lines.length < count || !isHeaderLine(lines[count - 1])) return lines;
  }
}

export interface BedHead {
  /** What the track line says that the file is, in lower case. */
  readonly trackType: string | undefined;
  readonly hasHeader: boolean;
  /** The first record. Absent if there is none. */
  readonly columns: readonly string[] | undefined;
}

/** For a probe. Undefined if the bytes are nothing like BED. */
export function readBedHead(head: Buffer): BedHead | undefined {
  const lines = leadingLines(head);
  const first = lines.findIndex((line) => !isHeaderLine(line) && !isColumnNames(line));
  const columns = first < 0 ? undefined : splitColumns(lines[first].trimEnd());
  if (columns !== undefined && !hasPositions(columns)) return undefined;
  const track = lines.slice(0, first < 0 ? undefined : first).find((line) => line.startsWith('track'));
  const trackType = /\stype=["']?(\w+)/.exec(track ?? '')?.[1].toLowerCase();
  return { trackType, hasHeader: lines.length > 0 && first !== 0, columns };
}
