import { UsageError } from '../../model/errors.js';
import { quoteWord } from '../../model/quote-word.js';
import { PLACEHOLDER, type Tool, variableOf } from '../../pipe/spec/placeholders.js';
import { withReferences } from '../../pipe/spec/shell-references.js';
import type { Preset } from './preset.js';
import { listReduceScripts, mapReduceScripts } from './reduce-scripts.js';
import type { ReferencePaths } from './required-files.js';

const PATH = /(?<!\$)\{(reference|index)\}/g;
const ARGS = /"\{args\}"|(?<!\$)\{args\}/g;
const LIST = /"\{(args|sources)\}"|(?<!\$)\{(args|sources)\}/g;

/** Fills in the placeholders of presets, and leaves those of `pipe`. */
export function buildCommand(
  preset: Preset,
  given: readonly string[],
  paths: ReferencePaths,
  inputCount: number,
): Tool {
  for (const path of Object.values(paths)) {
    const [found] = path.match(PLACEHOLDER) ?? [];
    if (found !== undefined)
      throw new UsageError(`${path}: ${found} would be taken for a placeholder. Rename or link it`);
  }
  checkCharacters(preset, [...Object.values(paths), ...given]);
  const args = withDefaults(preset, given);
  const sources = inputCount > 1 ? Array.from({ length: inputCount }, (_, at) => `{source${at}}`) : ['{sources}'];
  if (preset.command === undefined) return { shell: buildScript(preset, args, paths, sources) };
  const words = preset.command.includes('{args}') ? preset.command : [...preset.command, '{args}'];
  const fill = (word: string): string =>
    word.replace(PATH, (whole, name: keyof ReferencePaths) => paths[name] ?? whole);
  return { command: words.flatMap((word) => (word === '{args}' ? args : word === '{sources}' ? sources : fill(word))) };
}

/** Fills in the same placeholders in the scripts that gather. One that uses none stays as it is. */
export function fillReduceScripts(preset: Preset, given: readonly string[], paths: ReferencePaths): Preset {
  const args = withDefaults(preset, given);
  return mapReduceScripts(preset, (script) => {
    const variables = Object.entries(paths)
      .filter(([key]) => script.includes(`{${key}}`))
      .map(([key, path]) => `export ${variableOf(key)}=${quoteAsText(path)}`);
    const parameters = script.match(ARGS) ? [['set --', ...args.map(quoteAsText)].join(' ')] : [];
    return [...variables, ...parameters, withReferences(script, PATH).replace(ARGS, () => '"$@"')].join('; ');
  });
}

/** The quotes end and begin again after each brace, so that no `{parts}` or `{merge}` is found in a value. */
function quoteAsText(word: string): string {
  return `'${word.replaceAll("'", "'\\''").replaceAll('{', "{''")}'`;
}

function withDefaults({ defaults = {} }: Preset, given: readonly string[]): string[] {
  const unnamed = Object.entries(defaults).filter(([option]) => !given.some((word) => names(word, option)));
  return [...unnamed.flat(), ...given];
}

function checkCharacters({ name, forbiddenCharacters = '' }: Preset, words: readonly string[]): void {
  for (const character of forbiddenCharacters) {
    const word = words.find((candidate) => candidate.includes(character));
    if (word !== undefined)
      throw new UsageError(`${name} would take the ${character} in ${quoteWord(word)} for code. Use a name without it`);
  }
}

/** As in `-t 4`, `-t4` or `--threads=4`. */
function names(word: string, option: string): boolean {
  return word === option || word.startsWith(option.length === 2 ? option : `${option}=`);
}

/** Values are set ahead of the script, where no quote of its own is open. The script only refers to them. */
function buildScript(preset: Preset, args: string[], paths: ReferencePaths, sources: string[]): string {
  const { name, shell = '' } = preset;
  const areForReduce = listReduceScripts(preset).some((script) => script.match(ARGS));
  if (args.length > 0 && !areForReduce && !/\{args\}|\$\{?[@*1-9]/.test(shell)) {
    throw new UsageError(`the preset ${name} takes no arguments, since its script has no {args}`);
  }
  const script = withReferences(shell, PATH).replace(LIST, (_, quoted?: string, bare?: string) =>
    (quoted ?? bare) === 'args' ? '"$@"' : sources.join(' '),
  );
  const variables = Object.entries(paths).map(([key, path]) => `export ${variableOf(key)}=${quoteWord(path)}`);
  const parameters = args.length > 0 ? [`set -- ${args.map(quoteWord).join(' ')}`] : [];
  return [...variables, ...parameters, script].join('; ');
}
