import { UsageError } from '../../model/errors.js';
import type { PipeFilesOptions } from '../../pipe/driver/options.js';
import type { PipeOptions } from '../../pipe/spec/options.js';
import { findUses } from '../../pipe/spec/placeholders.js';
import { buildCommand } from './build-command.js';
import { checkMpileup } from './check-mpileup.js';
import { checkPreset } from './check-preset.js';
import { loadPreset } from './find-preset.js';
import type { Preset } from './preset.js';
import { findRequiredFiles } from './required-files.js';

/** Any option of `pipe` overrides the preset's. */
export interface PresetOptions extends Omit<PipeFilesOptions, 'command' | 'shell'> {
  /** More arguments for the tool. */
  readonly args?: readonly string[];
  /** The paths of the inputs, for a preset whose tool opens them itself. By default one is assumed, and not checked. */
  readonly inputs?: readonly string[];
}

/**
 * Options for `pipeThrough`, `pipeFiles` or `planChunks` from a preset: a built-in one's name, a JSON file, or an object.
 * It checks that the files which the tool needs are there.
 */
export async function withPreset(tool: string | Preset, options: PresetOptions = {}): Promise<PipeFilesOptions> {
  const preset = typeof tool === 'string' ? await loadPreset(tool) : checkPreset(tool, 'the preset');
  const { args = [], inputs = [], ...given } = options;
  if (!Array.isArray(args) || args.some((word) => typeof word !== 'string')) {
    throw new UsageError("args must be a list of words, such as ['-x', 'sr']");
  }
  const paths = findRequiredFiles(preset, given.reference, inputs);
  const command = buildCommand(preset, args, paths, inputs.length);
  const settings = { ...given, ...override(preset, given), ...command };
  checkMpileup(settings);
  return { ...settings, files: listFiles(command, given.files, paths.reference) };
}

function override(preset: Preset, given: PipeOptions): PipeOptions {
  const isCutAsGiven = (given.chunkSize ?? given.chunks ?? given.chunkRecords) !== undefined;
  const keep = given.keep ?? preset.keep;
  return {
    feed: given.feed ?? preset.feed,
    alsoReads: given.alsoReads ?? (given.feed === undefined ? preset.alsoReads : undefined),
    expect: given.expect ?? preset.expect,
    keep,
    flank: given.flank ?? (given.keep === 'all' && preset.keep !== 'all' ? undefined : preset.flank),
    seams: given.seams ?? preset.seams,
    runEmpty: given.runEmpty ?? preset.runEmpty,
    env: { ...preset.env, ...given.env },
    ...(!isCutAsGiven && { chunkSize: preset.chunkSize, chunkRecords: preset.chunkRecords }),
  };
}

/** The reference is among them, so that a run is not resumed after it has changed. It may not pass for a forgotten one. */
function listFiles(command: PipeOptions, files: readonly string[] = [], reference?: string): readonly string[] {
  const isTaken = findUses(command).placeholders.has(`file${files.length}`);
  return reference === undefined || isTaken ? files : [...files, reference];
}
