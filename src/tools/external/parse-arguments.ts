import type { ArgumentRules } from './preset.js';

/** An option by its full name, or without a name an operand. */
export interface Argument {
  readonly name?: string;
  readonly value?: string;
  /** The word that it was given in. */
  readonly word: string;
}

/** By name, whether an option takes a value. */
type Options = ReadonlyMap<string, boolean>;

export function readOptions({ options }: Pick<ArgumentRules, 'options'>): Options {
  const names = options.split(/\s+/).filter((name) => name !== '');
  return new Map(names.map((name) => [name.replace(/(?<=-.+)=$/, ''), /-.+=$/.test(name)]));
}

/** Reads arguments as getopt does. A word after an unknown option may be its value, and is left out. */
export function parseArguments(words: readonly string[], rules: Pick<ArgumentRules, 'options'>): Argument[] {
  const options = readOptions(rules);
  const found: Argument[] = [];
  let followsUnknown = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === '--') return [...found, ...words.slice(at + 1).map((value) => ({ word: value, value }))];
    const isOperand = word === '-' || !word.startsWith('-');
    if (isOperand && !followsUnknown) found.push({ word, value: word });
    const named = isOperand ? [] : parseWord(word, options);
    for (const { name, value } of named ?? []) {
      found.push({ word, name, value: value ?? (options.get(name) ? words[++at] : undefined) });
    }
    followsUnknown = named === undefined;
  }
  return found;
}

export function findLast(given: readonly Argument[], names: readonly string[] = []): Argument | undefined {
  return given.findLast(({ name }) => name !== undefined && names.includes(name));
}

interface Named {
  readonly name: string;
  readonly value?: string;
}

function parseWord(word: string, options: Options): Named[] | undefined {
  if (options.has(word)) return [{ name: word }];
  const [, start, value] = /^([^=]*)(?:=(.*))?$/s.exec(word) as RegExpExecArray;
  if (word.startsWith('--')) {
    // The tool itself refuses an abbreviation that fits options with different meanings.
    const name = options.has(start) ? start : [...options.keys()].find((known) => known.startsWith(start));
    return name === undefined ? undefined : [{ name, value }];
  }
  if (start.length > 2 && options.has(start)) return [{ name: start, value }];
  const hasWordOptions = [...options.keys()].some((name) => /^-[^-]./.test(name));
  return hasWordOptions ? undefined : parseBundle(word, options);
}

/** As in `-aBQ0`. */
function parseBundle(word: string, options: Options): Named[] | undefined {
  const named: Named[] = [];
  for (let at = 1; at < word.length; at++) {
    const name = `-${word[at]}`;
    if (!options.has(name)) return undefined;
    if (options.get(name)) return [...named, { name, value: word.slice(at + 1) || undefined }];
    named.push({ name });
  }
  return named;
}
