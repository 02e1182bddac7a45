import type { CollectOption, PipeOptions } from '../../pipe/spec/options.js';
import type { TableOptions } from '../../pipe/spec/table-settings.js';

/** The options of `pipe` that a preset may set. */
export type PresetSettings = Pick<
  PipeOptions,
  'command' | 'shell' | 'alsoReads' | 'keep' | 'flank' | 'seams' | 'chunkSize' | 'chunkRecords' | 'runEmpty' | 'env'
> & { readonly feed?: string; readonly expect?: string };

/**
 * How to run someone else's program under `pipe`, as plain data. Beside the placeholders of `pipe`, its command may use
 * `{args}`, `{reference}` and `{index}`.
 */
export interface Preset extends PresetSettings, TableOptions {
  /** It goes up when a field is removed or changes its meaning. */
  readonly version: 1;
  readonly name: string;
  readonly description?: string;
  /** As the options of `pipe`, with `memory` in bytes. */
  readonly prefix?: readonly string[];
  readonly container?: string;
  readonly memory?: number;
  /** Where mending starts. */
  readonly flank?: number;
  readonly ignoreFields?: readonly string[];
  /** What has to be installed. By default, the first word of `command`. */
  readonly programs?: readonly string[];
  /** Options of the tool with their values, put before the user's arguments unless those name them. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** Characters that the tool itself would not take as text. A path or argument with one is refused. */
  readonly forbiddenCharacters?: string;
  readonly requires?: readonly RequiredFile[];
  /** `{index}` is the reference's path, with or else without its extension, at which one of `suffixes` is found. */
  readonly index?: { readonly suffixes: readonly string[]; readonly make?: string };
  readonly arguments?: ArgumentRules;
  readonly stdin?: StdinRules;
  readonly tags?: TagRules;
  /** Whether a gVCF block that spans a cut is run again. It is for blocks with sums or means, which can't be joined. */
  readonly exactBlocks?: boolean;
  readonly cuts?: CutRule;
  readonly sideFiles?: readonly SideFile[];
  /** What is taken off the end of the output's name, if it is there, before a side file's `suffix` is added. */
  readonly outputSuffix?: string;
  /** Each that holds replaces some fields, in this order. */
  readonly cases?: readonly PresetCase[];
}

/** Where the input may be cut. Options of `pipe` that would cut it elsewhere are refused. */
export interface CutRule {
  /** Only between contigs, at any position but not by records, or anywhere. */
  readonly at: 'contigs' | 'positions' | 'any';
  readonly reason?: string;
}

/** A further file that the command writes into `{scratch}`. */
export interface SideFile extends Pick<CollectOption, 'name' | 'how' | 'reduce'> {
  /** If the output is a file, this one is written beside it, under its name with this added. */
  readonly suffix?: string;
  /** It is written only with one of these among the arguments. */
  readonly options?: readonly string[];
  /** It is not written with any of these. */
  readonly unless?: readonly string[];
}

export interface PresetCase extends Pick<Preset, 'shell' | 'sum' | 'reduce' | 'chunkRecords' | 'cuts'> {
  /** It holds if all of these do. */
  readonly when: readonly CaseCondition[];
}

export interface CaseCondition {
  /** One of them is among the arguments. */
  readonly options?: readonly string[];
  /** A regular expression that the last such option's value fits. */
  readonly value?: string;
  /** No contig is cut. */
  readonly wholeContigs?: boolean;
}

/** How the tool reads its arguments, and those that can't work in chunks. */
export interface ArgumentRules {
  /** The tool's options, with `=` after each that takes a value: `-c --stdin -t= --targets=`. */
  readonly options: string;
  readonly refused?: readonly Refusal[];
  /** What each word that belongs to no option is. More or fewer such words are refused. */
  readonly operands?: readonly string[];
}

/** It does not hold for a value that is made for each chunk, as with `{chunk}` or `{region}`. */
export interface Refusal {
  readonly options?: readonly string[];
  /** Whether it holds for words that belong to no option. */
  readonly operands?: boolean;
  /** A regular expression for the values that do no harm. */
  readonly unless?: string;
  /** Whether it holds only in a run with regions. */
  readonly withTargets?: boolean;
  /** Why, and what to do instead. */
  readonly reason: string;
}

/** Lets a tool that takes `{inputs}` read a single input from stdin, which is faster. */
export interface StdinRules {
  /** What then takes the place of `{inputs}`, such as `-`. */
  readonly word: string;
  /** Whether the tool names a sample after its file if no read group names it. Such an input is given as a file. */
  readonly needsSample?: boolean;
  /** Options that make the tool use the file's name in any case. */
  readonly unless?: readonly string[];
}

/** For an aligner that can copy a read's comment to its output. */
export interface TagRules {
  /** With one of these, the tags of alignments are fed as such comments. */
  readonly options: readonly string[];
  /** Options that give each read an `RG` tag, so that its old one is left out. */
  readonly readGroupOptions?: readonly string[];
  /** What to run and to feed then, if the preset's own can't carry comments. */
  readonly shell?: string;
  readonly feed?: string;
}

export interface RequiredFile {
  /** One of these must exist. They may use `{reference}`, and `{source}` for each input. */
  readonly anyOf: readonly string[];
  /** The command that makes it. It is shown, and never run. */
  readonly make?: string;
}
