import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { hasGzipExtension } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';
import { DEFAULT_LEVEL } from '../../io/bgzf/compress.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { peekHeader } from '../../streams/peek-header.js';
import type { Source } from '../../streams/types.js';
import { chooseForm, type WriteOptions } from '../../streams/writing/options.js';
import { writeAll } from '../../streams/writing/write.js';
import type { CommandContext } from '../command.js';
import type { InputFlags } from './input.js';
import { protectInputs } from './protect-inputs.js';
import { wholeNumber } from './values.js';

export interface OutputFlags extends InputFlags {
  readonly output?: string;
  readonly outputFormat?: string;
  readonly level?: number;
  readonly uncompressed?: boolean;
  readonly writeIndex?: boolean;
  readonly partitionSize?: number;
  readonly header?: boolean;
  readonly pg?: boolean;
}

/** For a command that writes records. */
export function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('-o, --output <FILE>', 'the extension decides the format, and .gz means BGZF (default: stdout)')
    .option('-O, --output-format <FORMAT>', "the format (default: by extension, or the records' text form)")
    .on('option:output-format', (name: string) => expandFormat(command, name))
    .option('-l, --level <N>', 'compression level, 0 to 12 (default: 6, and 3 for Parquet)', wholeNumber(0, 12))
    .addOption(new Option('-u, --uncompressed', 'uncompressed BAM or BCF, for shell pipes').conflicts('level'))
    .option('--write-index', 'index the output in the same pass')
    .option('--partition-size <N>', 'write Parquet as a folder, by contig and bin of N bases', wholeNumber(1))
    .option('--no-header', 'records only')
    .option('--no-pg', 'no provenance line in the header')
    .optionsGroup('Options:');
}

const BCFTOOLS_TYPES: Readonly<Record<string, string>> = { v: 'vcf', z: 'vcf.gz', b: 'bcf', u: 'bcf' };

/** `-O` also takes bcftools' letters, with a level or without, and a name with `.gz`. */
function expandFormat(command: Command, given: string): void {
  const [, letter, digit] = /^([vzbu])(\d)?$/.exec(given) ?? [];
  const name = BCFTOOLS_TYPES[letter] ?? given;
  const isBgzf = hasGzipExtension(name);
  command.setOptionValue('outputFormat', isBgzf ? name.slice(0, name.lastIndexOf('.')) : name);
  if (letter === 'u') command.setOptionValue('uncompressed', true);
  else if (digit !== undefined && letter !== 'v') command.setOptionValue('level', Number(digit));
  else if (isBgzf) command.setOptionValue('level', command.getOptionValue('level') ?? DEFAULT_LEVEL);
}

const BINARY_FORMATS: Readonly<Record<string, string>> = { alignment: 'bam', variant: 'bcf' };

export function writeOptions(flags: OutputFlags, header: Header, context: CommandContext): WriteOptions {
  const named =
    flags.outputFormat ?? formatFromExtension(flags.output ?? '') ?? (flags.partitionSize ? 'parquet' : undefined);
  const format = named ?? (flags.uncompressed || flags.level !== undefined ? BINARY_FORMATS[header.kind] : undefined);
  const isText = chooseForm(undefined, header, { format }).format.encoding === 'text';
  const options: WriteOptions = {
    format,
    level: flags.uncompressed && !isText ? 0 : flags.level,
    index: flags.writeIndex,
    partitionSize: flags.partitionSize,
    header: flags.header,
    provenance: flags.pg === false ? undefined : context.provenance,
    reference: flags.reference,
    threads: flags.jobs,
    signal: context.signal,
    onWarning: context.warn,
  };
  if ((flags.output ?? '-') === '-' && (!isText || flags.level !== undefined) && isatty(1)) {
    throw new UsageError('binary output is not written to a terminal. Give -o FILE, or pipe it on');
  }
  return options;
}

/** Writes a command's records as its flags say. `inputs` are the files that the output must not replace. */
export async function writeRecords(
  batches: Source,
  inputs: readonly string[],
  flags: OutputFlags,
  context: CommandContext,
): Promise<void> {
  protectInputs(flags.output, inputs, flags);
  const { header, source } = await peekHeader(batches);
  await writeAll(source, flags.output ?? '-', writeOptions(flags, header, context));
}
