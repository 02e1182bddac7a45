import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import type { CommandContext } from '../command.js';
import type { InputListFlags } from './input-list.js';
import { type RegionFlags, regionOptions } from './regions.js';
import { wholeNumber } from './values.js';

export interface InputFlags extends RegionFlags, InputListFlags {
  readonly inputFormat?: string;
  readonly reference?: string;
  readonly jobs?: number;
  readonly lenient?: boolean;
  readonly strict?: boolean;
}

export function addInputOptions(command: Command): Command {
  return command
    .optionsGroup('Input:')
    .option('-I, --input-format <FORMAT>', 'the format, where content and extension do not tell')
    .option('-T, --reference <FASTA>', 'the reference')
    .addOption(new Option('--lenient', 'skip malformed records, and say how many').conflicts('strict'))
    .option('--strict', "refuse all that the format's specification forbids")
    .optionsGroup('Options:')
    .option('-j, --jobs <N>', 'processes or threads (default: the cores that this process may use)', wholeNumber(1));
}

/** `inputs` are those that the options will serve, where there may be several. */
export async function readOptions(
  flags: InputFlags,
  context: CommandContext,
  inputs: readonly string[] = [],
): Promise<ReadOptions> {
  const options = await planningReadOptions(flags, context, inputs);
  if (flags.indexFile !== undefined && options.regions === undefined && options.part === undefined) {
    context.warn('--index-file is not used, since without -r or -R all of the input is read');
  }
  return options;
}

/** For a command that plans chunks, and so has a use for an index without regions. */
export async function planningReadOptions(
  flags: InputFlags,
  context: CommandContext,
  inputs: readonly string[],
): Promise<ReadOptions> {
  if (flags.indexFile !== undefined && inputs.length > 1) {
    throw new UsageError("--index-file can't serve several inputs. Put each index beside its file");
  }
  return {
    format: flags.inputFormat,
    reference: flags.reference,
    checking: flags.lenient ? 'lenient' : flags.strict ? 'strict' : 'default',
    threads: flags.jobs,
    signal: context.signal,
    onWarning: context.warn,
    onProgress: ({ bytes, totalBytes }) => context.progress.update({ done: bytes, total: totalBytes, unit: 'bytes' }),
    ...(await regionOptions(flags, context)),
  };
}

/** The inputs that were named, or stdin. */
export function inputsOrStdin(inputs: readonly string[]): string[] {
  if (inputs.filter((input) => input === '-').length > 1) throw new UsageError('stdin can be only one of the inputs');
  if (inputs.length > 0) return [...inputs];
  if (isatty(0)) throw new UsageError('no input: name a file or URL, or pipe one in. --help shows examples');
  return ['-'];
}
