import { createRequire } from 'node:module';
import { type Aliases, createContigKey } from './aliases.js';
import { describeConflict, type SequenceDictionary } from './dictionary.js';
import { ContigError, quote } from './errors.js';
import type { Warn } from './warnings.js';

/** The contig names of one input, or of a list of regions. */
export interface ContigNames {
  /** What to call it in messages. */
  readonly name: string;
  readonly contigs: Iterable<string>;
  /** Whether these are all the contigs of its assembly, and not only those that happen to have records. */
  readonly isComplete?: boolean;
}

/** Finds a dictionary's contig by name, by `AN` tag, or by `aliases`, and gives its number. */
export function createContigLookup(
  dictionary: SequenceDictionary,
  aliases: Aliases | undefined,
): (name: string) => number | undefined {
  if (aliases === undefined) return (name) => dictionary.numberOf(name);
  const keyOf = createContigKey(aliases);
  const numbers = new Map<string, number>();
  dictionary.contigs.forEach((contig, number) => {
    for (const key of [contig.name, ...(contig.aliases ?? [])].map(keyOf))
      if (!numbers.has(key)) numbers.set(key, number);
  });
  return (name) => dictionary.numberOf(name) ?? numbers.get(keyOf(name));
}

/** Refuses two dictionaries that give one contig two lengths or MD5s. */
export function checkSameAssembly(
  first: { readonly name: string; readonly dictionary: SequenceDictionary },
  second: { readonly name: string; readonly dictionary: SequenceDictionary },
  aliases?: Aliases,
): void {
  const numberOf = createContigLookup(first.dictionary, aliases);
  for (const contig of second.dictionary.contigs) {
    const conflict = describeConflict(first.dictionary.get(numberOf(contig.name) ?? -1), contig);
    if (conflict !== undefined) throw new ContigError(`${first.name} and ${second.name}: ${conflict}`);
  }
}

/**
 * Refuses two sides without a contig in common, unless one is empty. Two partial lists in one style, such as chr1
 * against chr2, are only warned of, and so is a name that differs in style alone, such as MT against chrM.
 */
export function checkSharedContigs(
  first: ContigNames,
  second: ContigNames,
  aliases: Aliases | undefined,
  warn: Warn,
): void {
  const disjoint = compareNames(first, second, aliases, warn);
  if (disjoint === undefined) return;
  if (disjoint.isAlike && !first.isComplete && !second.isComplete) warn(disjoint.reason);
  else throw new ContigError(disjoint.advice);
}

/** For a union, whose sides may well hold different contigs. It refuses only one contig under two names. */
export function checkNamingAgrees(
  first: ContigNames,
  second: ContigNames,
  aliases: Aliases | undefined,
  warn: Warn,
): void {
  const disjoint = compareNames(first, second, aliases, warn);
  if (disjoint?.hasSynonyms) throw new ContigError(disjoint.advice);
  if (disjoint?.isAlike === false) warn(disjoint.advice);
}

interface Disjoint {
  /** Whether a name on one side differs from one on the other in style alone. */
  readonly hasSynonyms: boolean;
  readonly isAlike: boolean;
  readonly reason: string;
  /** The reason with the way out. */
  readonly advice: string;
}

/** Undefined if a side is empty, or if they share a contig. */
function compareNames(
  first: ContigNames,
  second: ContigNames,
  aliases: Aliases | undefined,
  warn: Warn,
): Disjoint | undefined {
  const [ours, theirs] = [[...first.contigs], [...second.contigs]];
  if (ours.length === 0 || theirs.length === 0) return undefined;
  const keyOf = createContigKey(aliases);
  const without = (names: string[], others: string[]): string[] => {
    const keys = new Set(others.map(keyOf));
    return names.filter((name) => !keys.has(keyOf(name)));
  };
  const unmatched = without(ours, theirs);
  const synonyms = findSynonyms(unmatched, without(theirs, ours));
  const [one, other] = synonyms ?? [ours[0], theirs[0]];
  const sides = `${first.name} has ${quote(one)} and ${second.name} has ${quote(other)}`;
  if (unmatched.length < ours.length) {
    if (synonyms !== undefined) warn(`${sides}, which are taken as two contigs. --aliases auto makes them one`);
    return undefined;
  }
  const styles = new Set(ours.map((name) => styleOf(keyOf(name))));
  const isAlike = synonyms === undefined && theirs.some((name) => styles.has(styleOf(keyOf(name))));
  const reason = `no contig name in common: ${sides}`;
  const wayOut =
    aliases === undefined ? 'give --aliases auto, or a table of names' : 'add them to a table for --aliases';
  return {
    hasSynonyms: synonyms !== undefined,
    isAlike,
    reason,
    advice: `${reason}. If they name the same contigs, ${wayOut}`,
  };
}

function findSynonyms(ours: readonly string[], theirs: readonly string[]): [string, string] | undefined {
  const keyOf = createContigKey('auto');
  const byKey = new Map(theirs.map((name) => [keyOf(name), name]));
  const found = ours.find((name) => byKey.has(keyOf(name)));
  return found === undefined ? undefined : [found, byKey.get(keyOf(found)) as string];
}

function styleOf(name: string): string {
  if (/^chr/i.test(name)) return name.slice(0, 3);
  return /^(?:\d+[A-Za-z]?|[IVX]+|[YZW]|MT?)$/.test(name) ? 'bare' : (/^\D{0,2}/.exec(name)?.[0] ?? '');
}

/** What to say of a name that is not among `known`: the nearest one, and the way out. */
export function describeUnknownContig(name: string, known: readonly string[]): string {
  const unknown = `there is no contig ${quote(name)}`;
  if (known.length === 0) return `${unknown}, nor any other`;
  const synonym = findSynonyms([name], known)?.[1];
  if (synonym !== undefined) return `${unknown}, but there is ${quote(synonym)}. Use that name, or give --aliases auto`;
  const { closest } = createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const sameLetters = known.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  return `${unknown}. The nearest name is ${quote(sameLetters ?? closest(name, known))}`;
}
