import { basename, join, normalize } from 'node:path';
import { resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import { quoteWord } from '../../model/quote-word.js';
import { formatRegion } from '../../model/region.js';
import { UNPLACED } from '../../model/resolve-regions.js';
import { isSortedByRegion, type Work, withFlanks } from '../spec/chunk.js';
import { describeTool, findUses, isList, membersOf, PLACEHOLDER, type Tool, variableOf } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { Settings } from '../spec/settings.js';
import { listInWordError, withReferences } from '../spec/shell-references.js';
import { chunkFolder, type InputPath, toChunkPath, toSourcePath } from './input-paths.js';
import { withPrefix } from './prefix.js';

/** One run of the tool. */
export interface Invocation {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** What ends its container, where signals don't. */
  readonly stop?: readonly string[];
  /** By placeholder. */
  readonly values: Readonly<Record<string, string | undefined>>;
  /** Those that the output should show otherwise than the tool got them. */
  readonly paths: readonly InputPath[];
  /** For people, with the values filled in. */
  readonly text: string;
}

export interface Places {
  /** The folder of this attempt, and that of the shared files. */
  readonly scratch: string;
  readonly root: string;
}

/** What a plan says of the command line. */
export interface ToolPlan extends Pick<Plan, 'inputs' | 'feeds' | 'inputRevision'> {
  readonly settings: Tool & Pick<Settings, 'env' | 'files' | 'flank' | 'expect' | 'prefix' | 'chunkRecords'>;
}

// One variable holds 128 kB at most.
const MOST_REGIONS_IN_A_VARIABLE = 200;
const MOST_BYTES_IN_A_VARIABLE = 100_000;

export function invoke(plan: ToolPlan, work: Work, chunk: number, places: Places): Invocation {
  const { settings, inputs, feeds, inputRevision = 0 } = plan;
  const { inputFiles, names } = findUses(settings);
  const files = (inputFiles ? feeds : []).map((feed, at) => {
    const input = feeds.length === inputs.length ? inputs[at] : undefined;
    return toChunkPath(chunkFolder(places.scratch, at), input, feed, isSortedByRegion(work, settings));
  });
  const marksSources = inputRevision > 0 && [...names].some((name) => name.startsWith('source'));
  const sources = inputs.map((input) => (marksSources ? toSourcePath(input) : undefined));
  const values = findValues(plan, work, chunk, places, {
    input: files.map(({ given }) => given),
    source: inputs.map(({ location }, at) => sources[at]?.given ?? location),
  });
  const count = inputs.length;
  const wordsOf = (list: string): string[] => membersOf(list, count).map((member) => values[member] ?? '');
  const fill = (text: string): string =>
    text.replace(PLACEHOLDER, (whole, name: string) =>
      isList(name) ? wordsOf(name).map(quoteWord).join(' ') : (values[name] ?? whole),
    );
  const expand = (word: string): string[] => {
    const list = [...word.matchAll(PLACEHOLDER)].map(([, name]) => name).find(isList);
    if (list === undefined) return [fill(word)];
    if (word !== `{${list}}`) throw listInWordError(list);
    return wordsOf(list);
  };
  const toWords = (fillScript: (script: string) => string): string[] => {
    const { command = [] } = settings;
    const scriptAt = findScript(command);
    return command.flatMap((word, at) => (at === scriptAt ? fillScript(word) : expand(word)));
  };
  const refer = (script: string): string => withReferences(script, PLACEHOLDER, count);
  const { shell } = settings;
  const variables = Object.entries(values).flatMap(([name, value]) =>
    value === undefined || Buffer.byteLength(value) > MOST_BYTES_IN_A_VARIABLE ? [] : [[variableOf(name), value]],
  );
  const invocation = {
    argv: shell === undefined ? toWords(refer) : ['bash', '-o', 'pipefail', '-c', refer(shell)],
    env: { ...settings.env, ...Object.fromEntries(variables) },
    values,
    paths: [...files, ...sources.filter((path) => path !== undefined)],
    text: sources.reduce(
      (text, path) => (path ? text.replaceAll(path.given, () => normalize(path.given)) : text),
      describeTool(shell === undefined ? { command: toWords(fill) } : { shell: fill(shell) }),
    ),
  };
  return withPrefix(invocation, settings);
}

/** Refuses, before anything runs, a command with a placeholder that would have no value. */
export function checkPlaceholders(plan: ToolPlan): void {
  const feeds = plan.feeds.map(() => ({ format: '', header: '', parts: [] }));
  const work = { spans: [], feeds, fedRecords: 0, records: 0, bytes: 0 };
  const { values } = invoke(plan, work, 0, { scratch: '', root: '' });
  const name = [...findUses(plan.settings).placeholders].find((used) => values[used] === undefined);
  if (name === undefined) return;
  const reason = name.startsWith('file')
    ? 'there are not that many --file options. They count from {file0}'
    : name.startsWith('source')
      ? 'it needs an input that is a file or URL. Several are {sources}, or {source0}, {source1} and so on'
      : 'the inputs are either apart, as {inputs} or {input0}, {input1} and so on, or all merged as {input}';
  throw new UsageError(`{${name}} has no value: ${reason}`);
}

/** Which word is the script of `sh -c`, or -1. */
function findScript(command: readonly string[]): number {
  const shellAt = command.findIndex((word) => /^(?:ba|da|z|k)?sh$/.test(basename(word)));
  const flagAt = shellAt < 0 ? -1 : command.findIndex((word, at) => at > shellAt && /^-[a-z]*c$/.test(word));
  return flagAt < 0 ? -1 : flagAt + 1;
}

function findValues(
  plan: ToolPlan,
  work: Work,
  chunk: number,
  { scratch, root }: Places,
  given: Readonly<Record<'input' | 'source', readonly (string | undefined)[]>>,
): Invocation['values'] {
  const { settings, inputs } = plan;
  const { spans } = work;
  const regions = spans.map((span) => formatRegion(withFlanks(span, span, settings.flank)));
  const numbered = (name: string, paths: readonly (string | undefined)[]): Invocation['values'] => ({
    ...(paths.length === 1 && name !== 'file' && { [name]: paths[0] }),
    ...(paths.length === inputs.length &&
      name !== 'file' &&
      !paths.includes(undefined) && { [`${name}s`]: paths.join('\n') }),
    ...Object.fromEntries(paths.map((path, at) => [`${name}${at}`, path])),
  });
  return {
    chunk: String(chunk),
    region: spans.length > MOST_REGIONS_IN_A_VARIABLE ? undefined : regions.join(' ') || UNPLACED,
    bed: join(scratch, 'regions.bed'),
    output: join(scratch, `output${settings.expect === undefined ? '' : resolveFormat(settings.expect).extensions[0]}`),
    root,
    scratch: join(scratch, 'scratch'),
    ...numbered('input', given.input),
    ...numbered('source', given.source),
    ...numbered(
      'file',
      settings.files.map((path) => join(root, basename(path))),
    ),
  };
}
