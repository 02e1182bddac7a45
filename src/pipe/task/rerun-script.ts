import { localPath, publicUri } from '../../io/location.js';
import { quoteWord } from '../../model/quote-word.js';
import type { ToolFailure } from '../spec/errors.js';
import { withOverrides } from '../spec/overrides.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { Invocation } from './invocation.js';

export interface Rerun {
  readonly plan: Plan;
  readonly failure: Pick<ToolFailure, 'place'>;
  /** From the plan `withoutSecrets`, and with its files in `folder`, where the script is too. */
  readonly invocation: Invocation;
  readonly folder: string;
  /** The file with the bytes for stdin. */
  readonly stdin: string | undefined;
  /** The plan's file, unless it is temporary. */
  readonly planFile: string | undefined;
}

/** A value that the script does not hold: it is in `variable`, or in the plan under `keys`. */
interface Secret {
  readonly variable: string;
  readonly keys: readonly string[];
  readonly what: string;
}

const NAME = /^[A-Za-z_]\w*$/;
const READ_KEYS =
  'process.argv.slice(2).reduce((value, key) => value[key], JSON.parse(fs.readFileSync(process.argv[1])))';

/** A mark stands for each variable's value, and so shows where a container's engine passes it on. */
export function withoutSecrets(plan: Plan): Plan {
  const names = Object.keys(plan.settings.env).filter((name) => NAME.test(name));
  return withOverrides(plan, { env: Object.fromEntries(names.map((name) => [name, markOf(name)])) });
}

function markOf(name: string): string {
  return `\0${name}\0`;
}

/** A POSIX script that runs the tool as lociflow did. Its folder may be moved. */
export function toRerunScript({ plan, failure, invocation, folder, stdin, planFile }: Rerun): string {
  const { settings, inputs } = plan;
  const namesSource = [...findUses(settings).names].some((name) => name.startsWith('source'));
  const names = Object.keys(settings.env).filter((name) => Object.values(invocation.env).includes(markOf(name)));
  const references = new Map([[folder, 'lociflow_kept'], ...names.map((name) => [markOf(name), name] as const)]);
  const secrets = names.map(
    (name): Secret => ({ variable: name, keys: ['settings', 'env', name], what: 'its value in --env' }),
  );
  const urls: string[] = [];
  for (const [at, { location }] of inputs.entries()) {
    if (location === undefined || localPath(location) || publicUri(location) === location) continue;
    const variable = `LOCIFLOW_SOURCE${at}`;
    urls.push(location);
    if (!namesSource) continue;
    references.set(location, variable);
    secrets.push({ variable, keys: ['inputs', String(at), 'location'], what: 'the URL of that input' });
  }
  const word = (text: string): string => toWord(text, [...references]);
  const own = Object.entries(invocation.env).filter(([name, value]) => value !== markOf(name));
  // Unless the tool needs it, a variable that would show a URL's password is left unset.
  const shown = own.filter(([, value]) => namesSource || !urls.some((url) => value.includes(url)));
  const others = Object.keys(settings.env).filter((name) => !NAME.test(name));
  const command = `exec ${invocation.argv.map(word).join(' ')}`;
  const { scratch = '', output = '' } = invocation.values;
  return `${[
    '#!/bin/sh',
    comment(`The tool did not finish ${failure.place}.`),
    comment('This runs the tool on that chunk again, in your environment and without a time limit.'),
    ...(others.length > 0 ? [comment(`Run it under env, with the values of: ${others.join(' ')}`)] : []),
    'lociflow_kept=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd) || exit',
    `rm -rf ${word(scratch)} ${word(output)} && mkdir ${word(scratch)} || exit`,
    `cd ${quoteWord(settings.directory)} || exit`,
    ...(stdin === undefined ? [] : ['lociflow_cat=$(command -v cat)']),
    ...secrets.flatMap((secret) => fetchSecret(secret, planFile)),
    ...shown.map(([name, value]) => `export ${name}=${word(value)}`),
    // Through a pipe, since a tool that seeks would do better on a file than it did in the run.
    stdin === undefined ? `${command} </dev/null` : `"$lociflow_cat" ${word(stdin)} | ${command}`,
  ].join('\n')}\n`;
}

function fetchSecret({ variable, keys, what }: Secret, planFile: string | undefined): string[] {
  const require = `export ${variable}="\${${variable}?set it to ${what}, which is not kept here}"`;
  if (planFile === undefined) return [require];
  const words = [process.execPath, '-p', READ_KEYS, planFile, ...keys].map(quoteWord).join(' ');
  return [`if [ -r ${quoteWord(planFile)} ]; then ${variable}=$(${words}); fi`, require];
}

/** Quotes a text, with a variable in place of each of the given parts. */
function toWord(text: string, [first, ...rest]: readonly (readonly [part: string, variable: string])[]): string {
  if (first === undefined || text === '') return quoteWord(text);
  return text
    .split(first[0])
    .map((piece) => piece && toWord(piece, rest))
    .join(`"$${first[1]}"`);
}

function comment(text: string): string {
  return `# ${text.replace(/\p{Cc}/gu, ' ')}`;
}
