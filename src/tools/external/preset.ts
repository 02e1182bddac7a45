import type { PipeOptions } from '../../pipe/spec/options.js';

/** The options of `pipe` that a preset may set. */
export type PresetSettings = Pick<
  PipeOptions,
  'command' | 'shell' | 'alsoReads' | 'keep' | 'flank' | 'seams' | 'chunkSize' | 'chunkRecords' | 'runEmpty' | 'env'
> & { readonly feed?: string; readonly expect?: string };

/**
 * How to run someone else's program under `pipe`, as plain data. Beside the placeholders of `pipe`, its command may use
 * `{args}`, `{reference}`, `{index}` and `{sources}`.
 */
export interface Preset extends PresetSettings {
  /** It goes up when a field is removed or changes its meaning. */
  readonly version: 1;
  readonly name: string;
  readonly description?: string;
  /** What has to be installed. By default, the first word of `command`. */
  readonly programs?: readonly string[];
  /** Options of the tool with their values, put before the user's arguments unless those name them. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** Characters that the tool itself would not take as text. A path or argument with one is refused. */
  readonly forbiddenCharacters?: string;
  readonly requires?: readonly RequiredFile[];
  /** `{index}` is the reference's path, with or else without its extension, at which one of `suffixes` is found. */
  readonly index?: { readonly suffixes: readonly string[]; readonly make?: string };
}

export interface RequiredFile {
  /** One of these must exist. They may use `{reference}`, and `{source}` for each input. */
  readonly anyOf: readonly string[];
  /** The command that makes it. It is shown, and never run. */
  readonly make?: string;
}
