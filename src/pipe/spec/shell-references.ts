import { UsageError } from '../../model/errors.js';
import { isList, membersOf, PLACEHOLDER, variableOf } from './placeholders.js';

type Quoting = 'none' | 'double' | 'single';

interface Context {
  readonly quoting: Quoting;
  readonly closer: string;
  readonly openedAt: number;
}

/** The text before a quoted script that another shell will run. */
const INNER_SHELL = /(?:\b(?:ba|da|z|k)?sh\s+(?:-\S+\s+(?:pipefail\s+)?)*-[a-z]*c|\beval)\s+$/;

/** What may stand before and after a word. After `<` or `>` there is room for one word only. */
const BEFORE_WORD = /(?:^|[(`;|&]|(?:^|[^<>\s\\]|\\\n)\s+|\\\n)$/;
const AFTER_WORD = /^(?:$|[\s)`;|&<>]|\\\n)/;

/** Turns each placeholder of a script into a reference to its variable, spelled for the quotes that it is in. */
export function withReferences(script: string, placeholder = PLACEHOLDER, inputCount = 1): string {
  const contexts: Context[] = [{ quoting: 'none', closer: '', openedAt: 0 }];
  let at = 0;
  return script.replace(placeholder, (whole, name: string, offset: number) => {
    while (at < offset) at = step(script, at, contexts);
    const context = contexts[contexts.length - 1];
    if (!isList(name)) return refer(name, script, context);
    const isInComment = at > offset + 1;
    if (isInComment) return whole;
    return referToList(name, inputCount, script.slice(0, offset), script.slice(offset + whole.length), context);
  });
}

export function listInWordError(name: string): UsageError {
  const reason = `{${name}} stands for several words, so it can't be a part of a word or of a longer quoted text, or follow < or >`;
  const loop = `for path in {${name}}; do ...; done`;
  return new UsageError(
    `${reason}. Set it apart with spaces, name one as {${name.slice(0, -1)}0}, or under --shell use ${loop}`,
  );
}

/** Follows the quotes over one character, escape or comment. */
function step(script: string, at: number, contexts: Context[]): number {
  const { quoting, closer } = contexts[contexts.length - 1];
  const character = script[at];
  const open = (inner: Quoting, end: string): number => contexts.push({ quoting: inner, closer: end, openedAt: at });
  if (character === closer) contexts.pop();
  else if (quoting === 'single') return at + 1;
  else if (character === '\\') return at + 2;
  else if (character === '`') open('none', '`');
  else if (character === '(' && (quoting === 'none' || script[at - 1] === '$')) open('none', ')');
  else if (quoting === 'double') return at + 1;
  else if (character === '"') open('double', '"');
  else if (character === "'") open('single', "'");
  else if (character === '#' && /^\s?$/.test(script[at - 1] ?? '')) return `${script}\n`.indexOf('\n', at);
  return at + 1;
}

function refer(name: string, script: string, { quoting, openedAt }: Context): string {
  const reference = `\${${variableOf(name)}}`;
  if (quoting === 'none') return `"${reference}"`;
  const isInnerScript = INNER_SHELL.test(script.slice(0, openedAt));
  if (quoting === 'double') return isInnerScript ? `\\"\\${reference}\\"` : reference;
  if (isInnerScript) return `"${reference}"`;
  const quoted = script.slice(openedAt + 1, `${script}'`.indexOf("'", openedAt + 1));
  if (name === 'region' && /[{}();"]/.test(quoted.replace(PLACEHOLDER, ''))) {
    const reason = "{region} is inside what looks like another program's code, where a contig's name could become code";
    throw new UsageError(`${reason}. Pass it as a value, as in awk -v region={region}, or read LOCIFLOW_REGION there`);
  }
  return `'"${reference}"'`;
}

/** A word for each input, as `"$@"` gives. Each has a variable of its own, since one holds 128 kB at most. */
function referToList(name: string, count: number, before: string, after: string, context: Context): string {
  const { quoting, openedAt, closer } = context;
  const references = membersOf(name, count).map((member) => `\${${variableOf(member)}}`);
  const isWord = (left: string, right: string, mark = ''): boolean =>
    left.endsWith(mark) &&
    right.startsWith(mark) &&
    BEFORE_WORD.test(left.slice(0, left.length - mark.length)) &&
    AFTER_WORD.test(right.slice(mark.length));
  if (quoting === 'none') {
    if (isWord(before, after)) return `"${references.join('" "')}"`;
  } else if (INNER_SHELL.test(before.slice(0, openedAt))) {
    const mark = quoting === 'double' ? '\\"' : '"';
    const words = references.map((word) => (quoting === 'double' ? `\\${word}` : word)).join(`${mark} ${mark}`);
    const end = after.search(quoting === 'double' ? /(?<!\\)"|$/ : new RegExp(`${closer}|$`));
    const [left, right] = [before.slice(openedAt + 1), after.slice(0, end)];
    if (isWord(left, right, mark)) return words;
    if (isWord(left, right)) return `${mark}${words}${mark}`;
  } else if (openedAt === before.length - 1 && isWord(before, after, closer)) {
    return quoting === 'double' ? references.join('" "') : `'"${references.join('" "')}"'`;
  }
  throw listInWordError(name);
}
