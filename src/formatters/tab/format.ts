import type { Sequence } from '../../model/sequence/sequence.js';
import type { Format, Likelihood } from '../format.js';
import { firstLines } from '../text-lines.js';
import type { TabFormatName } from './format-name.js';

function isRead(bases = '', qualities = ''): boolean {
  return /^[ACGTUN.]+$/i.test(bases) && bases.length === qualities.length;
}

function probe(head: Buffer, columns: number): Likelihood | undefined {
  const rows = firstLines(head, 20).map((line) => line.trimEnd().split('\t'));
  if (rows.length === 0 || !isRead(rows[0][1], rows[0][2])) return undefined;
  const pair = rows.find((row) => row.length > 3);
  if (pair === undefined) return 'likely';
  return pair.length === columns && isRead(pair[columns - 2], pair[columns - 1]) ? 'certain' : undefined;
}

function tabFormat(name: TabFormatName, columns: number): Format<Sequence> {
  return {
    name,
    extensions: [`.${name}`],
    kind: 'sequence',
    encoding: 'text',
    probe: (head) => probe(head, columns),
    loadInFormatter: async () => (await import('./in-formatter.js')).createTabInFormatter(name),
    loadOutFormatter: async () => (await import('./out-formatter.js')).createTabOutFormatter(name),
    loadConversion: async (from) => (await import('../fastq/from-alignments.js')).convertToSequences(from, name),
  };
}

export const tab5: Format<Sequence> = tabFormat('tab5', 5);
export const tab6: Format<Sequence> = tabFormat('tab6', 6);
