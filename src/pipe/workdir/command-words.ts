import { basename } from 'node:path';
import type { Settings } from '../spec/settings.js';

/** A comment, an operator, or a word with its quotes. */
const TOKEN = /(?<=^|\s)#.*|[<>]+[&|]?|[|&;()`\n]|(?:'[^']*'|"(?:\\.|[^"\\])*"|\\[^\n]|[^\s'"\\<>|&;()`])+/g;
const QUOTED = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g;
const SEPARATOR = /^[|&;()`\n]$/;
const LOG_OPTION = /^--?log(?:[-_]?file)?(?:=|$)/i;
const OUTPUT_OPTION = /^(?:-o|--out(?:put)?)(?:=|$)/;
/** Scripts within scripts, as in `sh -c` or `$(…)` in quotes. */
const DEEPEST = 3;

/** The texts in the command and its scripts that may be paths of files that it reads. Variables are left as they are. */
export function listPathWords({ prefix = [], command = [], shell = '', reduce = '' }: Settings): string[] {
  const read = new Set<string>();
  const written = new Set<string>();
  const take = (words: readonly string[], writes: readonly RegExp[], depth: number): void => {
    let isTee = false;
    for (const [at, word] of words.entries()) {
      const before = words[at - 1] ?? '';
      isTee = basename(before) === 'tee' || (isTee && !SEPARATOR.test(before));
      const isTarget =
        (isTee && !SEPARATOR.test(word) && before !== '<') ||
        /^>+[&|]?$/.test(before) ||
        writes.some((option) => option.test(word) || (option.test(before) && !before.includes('=')));
      for (const path of listParts(word)) (isTarget ? written : read).add(path);
      if (!isTarget && depth < DEEPEST && /[\s"(]/.test(word)) take(splitScript(word), writes, depth + 1);
    }
  };
  take([...prefix, ...command], [LOG_OPTION], 0);
  take(splitScript(shell), [LOG_OPTION], 0);
  // What a chunk's tool writes is seen as it runs, and what the reduce script writes is not.
  take(splitScript(reduce), [LOG_OPTION, OUTPUT_OPTION], 0);
  return [...read].filter((word) => word !== '' && !written.has(word) && !word.endsWith('.log'));
}

function splitScript(script: string): string[] {
  return (script.match(TOKEN) ?? [])
    .filter((token) => !token.startsWith('#'))
    .map((token) => token.replace(QUOTED, (_, single, double, escaped) => single ?? double ?? escaped));
}

/** The word, and the paths in `--opt=path`, `-fpath`, `@path`, `a,b` and `name:path`. */
function listParts(word: string): string[] {
  const value = word.slice(word.indexOf('=') + 1);
  return [word, value, word.replace(/^(?:-[a-z]|[@^])/i, ''), ...value.split(/[=,:]/), value.replace(/^\^/, '')];
}
