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
  const [ours, theirs] = [[...first.contigs], [...second.contigs]];
  if (ours.length === 0 || theirs.length === 0) return;
  const keyOf = createContigKey(aliases);
  const [ourKeys, theirKeys] = [new Set(ours.map(keyOf)), new Set(theirs.map(keyOf))];
  const unmatched = ours.filter((name) => !theirKeys.has(keyOf(name)));
  const twins = findTwins(
    unmatched,
    theirs.filter((name) => !ourKeys.has(keyOf(name))),
  );
  const [one, other] = twins ?? [ours[0], theirs[0]];
  const sides = `${first.name} has ${quote(one)} and ${second.name} has ${quote(other)}`;
  if (unmatched.length < ours.length) {
    if (twins !== undefined) warn(`${sides}, which are taken as two contigs. --aliases auto makes them one`);
    return;
  }
  const styles = new Set(ours.map(styleOf));
  const isAlike =
    twins === undefined &&
    theirs.some((name) => styles.has(styleOf(name)) || (aliases === 'auto' && isUsual(name) && ours.some(isUsual)));
  const reason = `no contig name in common: ${sides}`;
  if (isAlike && !first.isComplete && !second.isComplete) {
    warn(reason);
    return;
  }
  const advice =
    aliases === undefined ? 'give --aliases auto, or a table of names' : 'add them to a table for --aliases';
  throw new ContigError(`${reason}. If they name the same contigs, ${advice}`);
}

function findTwins(ours: readonly string[], theirs: readonly string[]): [string, string] | undefined {
  const keyOf = createContigKey('auto');
  const byKey = new Map(theirs.map((name) => [keyOf(name), name]));
  const found = ours.find((name) => byKey.has(keyOf(name)));
  return found === undefined ? undefined : [found, byKey.get(keyOf(found)) as string];
}

function styleOf(name: string): string {
  if (/^chr/i.test(name)) return name.slice(0, 3);
  return /^(?:\d+[A-Za-z]?|[IVX]+|[YZW]|MT?)$/.test(name) ? 'bare' : (/^\D{0,2}/.exec(name)?.[0] ?? '');
}

function isUsual(name: string): boolean {
  return /^(?:chr|bare)$/i.test(styleOf(name));
}

/** What to say of a name that is not among `known`: the nearest one, and the way out. */
export function describeUnknownContig(name: string, known: readonly string[]): string {
  const unknown = `there is no contig ${quote(name)}`;
  if (known.length === 0) return `${unknown}, nor any other`;
  const twin = findTwins([name], known)?.[1];
  if (twin !== undefined) return `${unknown}, but there is ${quote(twin)}. Use that name, or give --aliases auto`;
  const { closest } = createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const sameLetters = known.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  return `${unknown}. The nearest name is ${quote(sameLetters ?? closest(name, known))}`;
}
