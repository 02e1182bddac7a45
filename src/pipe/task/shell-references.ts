import { UsageError } from '../../model/errors.js';
import { PLACEHOLDER, variableOf } from '../spec/placeholders.js';

type Quoting = 'none' | 'double' | 'single';

interface Context {
  readonly quoting: Quoting;
  readonly closer: string;
  readonly openedAt: number;
}

/** The text before a quoted script that another shell will run. */
const INNER_SHELL = /(?:\b(?:ba|da|z|k)?sh\s+(?:-\S+\s+(?:pipefail\s+)?)*-[a-z]*c|\beval)\s+$/;

/** PickInput each placeholder of a script into a reference to its variable, spelled for the quotes that it is in. */
export function withReferences(script: string, placeholder = PLACEHOLDER): string {
  const contexts: Context[] = [{ quoting: 'none', closer: '', openedAt: 0 }];
  let at = 0;
  return script.replace(placeholder, (_, name: string, offset: number) => {
    while (at < offset) at = step(script, at, contexts);
    return refer(name, script, contexts[contexts.length - 1]);
  });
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
