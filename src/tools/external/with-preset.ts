import { UsageError } from '../../model/errors.js';
import type { PipeFilesOptions } from '../../pipe/driver/options.js';
import type { PipeOptions } from '../../pipe/spec/options.js';
import { findUses } from '../../pipe/spec/placeholders.js';
import { overrideTableOptions } from '../../pipe/spec/table-settings.js';
import { applyCases } from './apply-cases.js';
import { buildCommand, fillReduceScripts } from './build-command.js';
import { checkArguments, checkOperands } from './check-arguments.js';
import { checkMpileup } from './check-mpileup.js';
import { checkPreset } from './check-preset.js';
import { loadPreset } from './find-preset.js';
import { fitCuts } from './fit-cuts.js';
import { withMerger } from './merge/placeholder.js';
import { withSplitPrefix } from './minimap2-parts.js';
import { findLast, parseArguments } from './parse-arguments.js';
import type { Preset } from './preset.js';
import { findRequiredFiles } from './required-files.js';
import { listCollected } from './side-files.js';

/** Any option of `pipe` overrides the preset's. */
export interface PresetOptions extends Omit<PipeFilesOptions, 'command' | 'shell'> {
  /** More arguments for the tool. */
  readonly args?: readonly string[];
  /** The paths of the inputs, so that the files which a preset needs beside them can be checked. */
  readonly inputs?: readonly string[];
  /** The path of the output, so that the preset's side files are written beside it. */
  readonly output?: string;
}

/**
 * Options for `pipeThrough`, `pipeFiles` or `planChunks` from a preset: a built-in one's name, a JSON file, or an object.
 * It checks that the files which the tool needs are there.
 */
export async function withPreset(tool: string | Preset, options: PresetOptions = {}): Promise<PipeFilesOptions> {
  const loaded = typeof tool === 'string' ? await loadPreset(tool) : checkPreset(tool, 'the preset');
  const { args = [], inputs = [], output, ...given } = options;
  if (!Array.isArray(args) || args.some((word) => typeof word !== 'string')) {
    throw new UsageError("args must be a list of words, such as ['-x', 'sr']");
  }
  const parsed = parseArguments(args, loaded.arguments ?? { options: '' });
  checkArguments(loaded, parsed, (given.read?.regions ?? given.read?.exclude) !== undefined);
  checkOperands(loaded, args, parsed);
  const hasAny: HasOption = (names) => findLast(parsed, names) !== undefined;
  const preset = applyCases(hasAny(loaded.tags?.options) ? forComments(loaded) : loaded, parsed, given);
  const paths = findRequiredFiles(preset, given.reference, inputs);
  // With several inputs nothing comes on stdin, so the option that asks for it has to go.
  const needless = parsed.filter(({ name }) => inputs.length > 1 && name !== undefined && name === preset.stdin?.word);
  const words = args.filter((word) => !needless.some((argument) => argument.word === word));
  const command = await withSplitPrefix(buildCommand(preset, words, paths, inputs.length), paths.reference);
  const filled = fillReduceScripts(preset, words, paths);
  const settings = { ...given, ...override(filled, given), ...chooseFeeding(preset, hasAny), ...command };
  checkMpileup(settings);
  return {
    ...settings,
    ...fitCuts(preset, settings),
    reduce: withMerger(settings.reduce),
    collect: listCollected(filled, parsed, given.collect, output),
    files: listFiles(command, given.files, paths.reference),
  };
}

type HasOption = (names: readonly string[] | undefined) => boolean;

function forComments(preset: Preset): Preset {
  const { shell, feed = preset.feed } = preset.tags ?? {};
  return { ...preset, feed, ...(shell !== undefined && { shell, command: undefined }) };
}

/** What depends on the inputs is left to `pipe`, since they may not be known yet. */
function chooseFeeding({ stdin, tags }: Preset, hasAny: HasOption) {
  const when = hasAny(stdin?.unless) ? 'pathless' : stdin?.needsSample ? 'has-sample' : 'always';
  return {
    oneInput: { stdin: stdin && ({ word: stdin.word, when } as const) },
    ...(hasAny(tags?.options) && { feedTags: true }),
    ...(hasAny(tags?.options) && hasAny(tags?.readGroupOptions) && { tagsLeftOut: ['RG'] }),
  };
}

/** A preset's flank is only where mending starts. A number from the user stands. */
function chooseFlank(preset: Preset, { flank, mend, keep }: PipeOptions): Pick<PipeOptions, 'flank' | 'mend'> {
  if (typeof flank === 'number') return { flank, mend: mend ?? 'off' };
  if (preset.flank === undefined) return { flank, mend };
  if ((keep ?? preset.keep) === 'all') return { flank: preset.keep === 'all' ? preset.flank : flank, mend };
  return { flank: preset.flank, mend: mend ?? (flank === 'auto' ? 'fields' : 'records') };
}

function override(preset: Preset, given: PipeOptions): PipeOptions {
  const isCutAsGiven = (given.chunkSize ?? given.chunks ?? given.chunkRecords) !== undefined;
  const keep = given.keep ?? preset.keep;
  const ignoreFields = [...new Set([...(preset.ignoreFields ?? []), ...(given.ignoreFields ?? [])])];
  return {
    feed: given.feed ?? preset.feed,
    alsoReads: given.alsoReads ?? (given.feed === undefined ? preset.alsoReads : undefined),
    expect: given.expect ?? preset.expect,
    ...overrideTableOptions(preset, given),
    keep,
    ...chooseFlank(preset, given),
    ignoreFields: ignoreFields.length > 0 ? ignoreFields : undefined,
    exactBlocks: preset.exactBlocks,
    seams: given.seams ?? preset.seams,
    runEmpty: given.runEmpty ?? preset.runEmpty,
    prefix: given.prefix ?? preset.prefix,
    container: given.container ?? preset.container,
    memory: given.memory ?? preset.memory,
    env: { ...preset.env, ...given.env },
    ...(!isCutAsGiven && { chunkSize: preset.chunkSize, chunkRecords: preset.chunkRecords }),
  };
}

/** The reference is among them, so that a run is not resumed after it has changed. It may not pass for a forgotten one. */
function listFiles(command: PipeOptions, files: readonly string[] = [], reference?: string): readonly string[] {
  const isTaken = findUses(command).placeholders.has(`file${files.length}`);
  return reference === undefined || isTaken ? files : [...files, reference];
}
