import type { Aliases } from '../../../model/aliases.js';
import { type Contig, describeConflict, type SequenceDictionary } from '../../../model/dictionary.js';

export interface ContigComparison {
  readonly first: Contig | undefined;
  readonly second: Contig | undefined;
  readonly status: 'same' | 'renamed' | 'different' | 'only-first' | 'only-second';
}

export interface DictionaryComparison {
  /** `compatible` where the contigs that both have agree, but others, their names or their order do not. */
  readonly verdict: 'identical' | 'compatible' | 'incompatible';
  /** Whether the contigs that both have come in one order. */
  readonly isSameOrder: boolean;
  /** Those of the first, and then those that only the second has. */
  readonly contigs: readonly ContigComparison[];
}

/** Two contigs differ if their lengths do, or their MD5s where both have one. */
export function compareDictionaries(
  first: SequenceDictionary,
  second: SequenceDictionary,
  aliases?: Aliases,
): DictionaryComparison {
  const numbers = second.numbersOf(first, aliases);
  const shared = numbers.filter((number) => number !== undefined);
  const matched = new Set(shared);
  const contigs = [
    ...first.contigs.map((contig, number) => compareContigs(contig, second.get(numbers[number] ?? -1))),
    ...second.contigs.filter((_, number) => !matched.has(number)).map((contig) => compareContigs(undefined, contig)),
  ];
  const isSameOrder = shared.every((number, place) => place === 0 || shared[place - 1] < number);
  if (shared.length === 0 || contigs.some(({ status }) => status === 'different')) {
    return { verdict: 'incompatible', isSameOrder, contigs };
  }
  const isIdentical = isSameOrder && contigs.every(({ status }) => status === 'same');
  return { verdict: isIdentical ? 'identical' : 'compatible', isSameOrder, contigs };
}

function compareContigs(first: Contig | undefined, second: Contig | undefined): ContigComparison {
  if (first === undefined || second === undefined)
    return { first, second, status: first ? 'only-first' : 'only-second' };
  if (describeConflict(first, second) !== undefined) return { first, second, status: 'different' };
  return { first, second, status: first.name === second.name ? 'same' : 'renamed' };
}

/** The verdict, and then a line for each contig that is not the same in both. */
export function formatDictionaryComparison({ verdict, isSameOrder, contigs }: DictionaryComparison): string {
  const columns = (contig: Contig | undefined): string =>
    [contig?.name, contig?.length, contig?.md5].map((value) => value ?? '.').join('\t');
  const rows = contigs.filter(({ status }) => status !== 'same');
  const lines = rows.map(({ status, first, second }) => `${status}\t${columns(first)}\t${columns(second)}\n`);
  return `${verdict}${isSameOrder ? '' : ', in another order'}\n${lines.join('')}`;
}
