import type { Conversion } from '../../formatters/format.js';
import { createContigKey } from '../../model/aliases.js';
import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { createRenumbering, keepsNumbers } from '../../model/alignment/renumber.js';
import type { Header } from '../../model/record.js';
import { withContigs } from '../../model/reorder-contigs.js';
import { compareBytewise, type KeyOptions } from './keys.js';

/** The header that tells the truth about sorted records, and the way to move them under it. */
export function describeOrder(unsorted: Header, { by, lexicographic, contigs, aliases }: KeyOptions): Conversion {
  const keyOf = createContigKey(aliases);
  const ranks = new Map<string, number>();
  for (let rank = contigs.length - 1; rank >= 0; rank--) ranks.set(keyOf(contigs[rank]), rank);
  const rankOf = (name: string): number => ranks.get(keyOf(name)) ?? contigs.length;
  const names = unsorted.dictionary.contigs.map(({ name }) => name);
  if (by === 'position')
    names.sort((first, second) => rankOf(first) - rankOf(second) || compareBytewise(first, second));
  const reordered = withContigs(unsorted, names);
  if (unsorted.kind !== 'alignment') return { header: reordered, apply: (records) => records };
  const from = unsorted as AlignmentHeader;
  const header = withSortOrder(reordered as AlignmentHeader, by, lexicographic);
  if (keepsNumbers(from, header)) return { header, apply: (records) => records };
  const renumber = createRenumbering(from, header);
  return { header, apply: (records) => records.map((read) => renumber(read as Alignment)) };
}

export function withSortOrder(header: AlignmentHeader, by: KeyOptions['by'], lexicographic: boolean): AlignmentHeader {
  const sorted = header.withSortOrder(by === 'name' ? 'queryname' : 'coordinate');
  if (by === 'position' || !lexicographic) return sorted;
  return sorted.withLines([`${sorted.lines[0]}\tSS:queryname:lexicographical`, ...sorted.lines.slice(1)]);
}
