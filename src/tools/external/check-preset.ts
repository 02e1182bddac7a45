import { listFormats } from '../../formatters/registry.js';
import { quote, UsageError } from '../../model/errors.js';
import { resolveSettings } from '../../pipe/spec/settings.js';
import { readOptions } from './parse-arguments.js';
import type { Preset } from './preset.js';
import { listReduceScripts } from './reduce-scripts.js';

type Test = (value: unknown) => boolean;
type Rule = readonly [test: Test, expected: string];

const isText = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0');
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const listOf =
  (test: Test, least = 1): Test =>
  (value) =>
    Array.isArray(value) && value.length >= least && value.every(test);
const isFormat: Test = (value) => listFormats().some(({ name }) => name === value);
const isBoolean: Test = (value) => typeof value === 'boolean';
const isWords = listOf(isText);
const objectOf =
  (needed: string, tests: Readonly<Record<string, Test>>): Test =>
  (value) =>
    isObject(value) &&
    value[needed] !== undefined &&
    Object.entries(value).every(([key, inner]) => Object.hasOwn(tests, key) && tests[key](inner));
const pathsIn = (field: string): Test => objectOf(field, { [field]: isWords, make: isText });
const isRefusal = objectOf('reason', {
  options: isWords,
  operands: isBoolean,
  unless: isPattern,
  withTargets: isBoolean,
  reason: isText,
});

const isCutRule = objectOf('at', {
  at: (value) => ['contigs', 'positions', 'any'].includes(value as string),
  reason: isText,
});
const isSideFile = objectOf('name', {
  name: isText,
  how: isText,
  reduce: isText,
  suffix: isText,
  options: isWords,
  unless: isWords,
});
const isCondition: Test = (value) =>
  ['options', 'wholeContigs'].some((needed) =>
    objectOf(needed, { options: isWords, value: isPattern, wholeContigs: isBoolean })(value),
  );
const isCase = objectOf('when', {
  when: listOf(isCondition),
  shell: isText,
  sum: (value) => RULES.sum[0](value),
  reduce: isText,
  chunkRecords: (value) => typeof value === 'number',
  cuts: isCutRule,
});

function isPattern(value: unknown): boolean {
  try {
    return typeof value === 'string' && Boolean(new RegExp(value));
  } catch {
    return false;
  }
}

const TEXT: Rule = [isText, 'text'];
const WORDS: Rule = [isWords, 'a list of words'];
const NUMBER: Rule = [(value) => typeof value === 'number', 'a number'];
const FORMAT: Rule = [isFormat, 'the name of a format, such as "bam" or "vcf"'];
const TABLE: Rule = [
  (value) => isObject(value) && Object.values(value).every(isText),
  'an object whose values are text',
];

const RULES: Readonly<Record<Exclude<keyof Preset, 'version'>, Rule>> = {
  name: TEXT,
  description: TEXT,
  command: WORDS,
  shell: TEXT,
  programs: WORDS,
  defaults: TABLE,
  forbiddenCharacters: TEXT,
  feed: FORMAT,
  alsoReads: [listOf(isFormat, 0), 'a list of names of formats'],
  expect: FORMAT,
  columns: [isObject, '{"contig": 1, "position": 2} or {"contig": 1, "start": 2, "end": 3}'],
  sum: [(value) => isText(value) || Array.isArray(value), 'columns, such as "7-" or [3, 4]'],
  headerLines: NUMBER,
  reduce: TEXT,
  keep: TEXT,
  flank: NUMBER,
  seams: TEXT,
  chunkSize: [(value) => value === 'contig' || typeof value === 'number', 'a number or "contig"'],
  chunkRecords: NUMBER,
  runEmpty: [isBoolean, 'true or false'],
  env: TABLE,
  prefix: WORDS,
  container: TEXT,
  memory: [NUMBER[0], 'a number of bytes'],
  requires: [listOf(pathsIn('anyOf'), 0), 'a list of {"anyOf": [PATH, ...], "make": COMMAND}'],
  index: [pathsIn('suffixes'), '{"suffixes": [SUFFIX, ...], "make": COMMAND}'],
  ignoreFields: [listOf(isText, 0), 'a list of names of fields'],
  arguments: [
    objectOf('options', { options: isText, refused: listOf(isRefusal, 0), operands: listOf(isText, 0) }),
    '{"options": "-a -b= ...", "refused": [{"options": [OPTION, ...], "unless": PATTERN, "reason": TEXT}, ...]}',
  ],
  stdin: [
    objectOf('word', {
      word: (value) => typeof value === 'string' && /^[\w./=-]+$/.test(value),
      needsSample: isBoolean,
      unless: isWords,
    }),
    '{"word": WORD}, with a plain word such as "-" or "--stdin"',
  ],
  tags: [
    objectOf('options', { options: isWords, readGroupOptions: isWords, shell: isText, feed: isFormat }),
    '{"options": [OPTION, ...]}',
  ],
  exactBlocks: [isBoolean, 'true or false'],
  cuts: [isCutRule, '{"at": "contigs", "reason": TEXT}, or at "positions" or "any"'],
  sideFiles: [listOf(isSideFile, 0), 'a list of {"name": NAME, "how": HOW, "suffix": SUFFIX}'],
  outputSuffix: TEXT,
  cases: [listOf(isCase, 0), 'a list of {"when": [{"options": [OPTION, ...]}], FIELD: VALUE, ...}'],
};

/** `origin` is for messages. */
export function checkPreset(value: unknown, origin: string): Preset {
  const fault =
    findFaultInFields(value) ??
    findFaultInCommand(value as Preset) ??
    findFaultInOptions(value as Preset) ??
    findFaultInSettings(value as Preset);
  if (fault !== undefined) throw new UsageError(`${origin}: ${fault}`);
  return value as Preset;
}

function findFaultInFields(value: unknown): string | undefined {
  if (!isObject(value)) return 'a preset is a JSON object. "lociflow tools freebayes" prints one';
  const { version, ...fields } = value;
  if (typeof version === 'number' && version > 1) return `a preset of version ${version} needs a newer lociflow`;
  if (version !== 1) return 'a preset needs "version": 1';
  for (const [name, field] of Object.entries(fields)) {
    if (!Object.hasOwn(RULES, name)) return `${quote(name)} is no field. They are ${Object.keys(RULES).join(', ')}`;
    const [test, expected] = RULES[name as keyof typeof RULES];
    if (field !== undefined && !test(field)) return `"${name}" must be ${expected}`;
  }
  return fields.name ? undefined : 'a preset needs a "name"';
}

function findFaultInCommand(preset: Preset): string | undefined {
  const { command, shell, index, cases = [] } = preset;
  if ((command === undefined) === (shell === undefined)) return 'a preset needs "command" or "shell", and not both';
  const text = [...(command ?? [shell]), ...listReduceScripts(preset), ...cases.map(({ reduce }) => reduce)].join(' ');
  if (index === undefined && /(?<!\$)\{index\}/.test(text)) return '{index} needs the field "index"';
  const joined = command?.find((word) => /.\{(?:args|sources)\}|\{(?:args|sources)\}./s.test(word));
  if (joined !== undefined) return `{args} and {sources} must be words of their own, unlike in ${quote(joined)}`;
  const shellAt = command?.findIndex((word) => /(?:^|\/)(?:ba|da|z|k)?sh$/.test(word)) ?? -1;
  const hasScript = shellAt >= 0 && command?.slice(shellAt).some((word) => /^-[a-z]*c$/.test(word));
  return hasScript ? 'a script goes in "shell", where paths and arguments stay text' : undefined;
}

/** An option that is not listed would never be found among the arguments. */
function findFaultInOptions(preset: Preset): string | undefined {
  const { arguments: rules = { options: '' }, stdin, tags, sideFiles = [], cases = [] } = preset;
  const known = readOptions(rules);
  const lists = [
    ...(rules.refused ?? []).map(({ options }) => options),
    stdin?.unless,
    tags?.options,
    tags?.readGroupOptions,
    ...sideFiles.flatMap(({ options, unless }) => [options, unless]),
    ...cases.flatMap(({ when }) => when.map(({ options }) => options)),
  ];
  const unknown = lists.flatMap((list) => list ?? []).find((name) => !known.has(name));
  return unknown === undefined ? undefined : `${quote(unknown)} is missing from the "options" of "arguments"`;
}

function findFaultInSettings(preset: Preset): string | undefined {
  try {
    resolveSettings(preset);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
