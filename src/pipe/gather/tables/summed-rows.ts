import { isComment } from '../../spec/table-heading.js';
import type { SummedColumns } from '../../spec/table-sums.js';
import { addTotals, parseTotal, spellTotal, type Total } from './totals.js';

export interface SummedRow {
  /** The cells before an open range, with the summed ones empty. A comment is all key. */
  readonly key: string;
  readonly totals: Total[];
}

export function parseRow(line: string, { listed, openFrom }: SummedColumns): SummedRow {
  if (isComment(line)) return { key: line, totals: [] };
  const cells = line.split('\t');
  const totals: Total[] = [];
  for (const at of listed) {
    totals.push(parseTotal(cells[at]));
    cells[at] = '';
  }
  for (let at = openFrom; at < cells.length; at++) totals.push(parseTotal(cells[at]));
  if (openFrom < cells.length) cells.length = openFrom;
  // The tab sets a row's key apart from a blank line's. It also makes a new string, which holds on to no other text.
  cells.unshift('');
  cells.push('');
  return { key: cells.join('\t'), totals };
}

/** Under an open range a row may be longer than another with its key, as those of a histogram are. */
export function addRow(totals: Total[], added: readonly Total[]): void {
  for (let at = 0; at < added.length; at++) totals[at] = addTotals(totals[at] ?? 0, added[at]);
}

export function spellRow({ key, totals }: SummedRow, { listed }: SummedColumns): string {
  if (totals.length === 0) return key;
  const cells = key.split('\t').slice(1, -1);
  for (let at = 0; at < totals.length; at++)
    cells[at < listed.length ? listed[at] : cells.length] = spellTotal(totals[at]);
  return cells.join('\t');
}
