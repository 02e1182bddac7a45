import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import type { PipeFilesOptions } from '../../pipe/driver/options.js';
import { KEEP_MODES, type PipeOptions, SEAM_POLICIES, TIMEOUT_POLICIES } from '../../pipe/spec/options.js';
import { parseColumns } from '../../pipe/spec/table-settings.js';
import type { CommandContext } from '../command.js';
import { addCollected } from './collect.js';
import { addInputOptions, type InputFlags, planningReadOptions } from './input.js';
import { addRegionOptions } from './regions.js';
import { addRuntimeOptions } from './runtime.js';
import { collect, wholeNumber } from './values.js';

export interface PipeFlags extends InputFlags, Omit<PipeOptions, 'command' | 'files' | 'env'> {
  readonly tool?: string;
  readonly file?: string[];
  readonly env?: Record<string, string>;
  readonly workDir?: string;
  readonly resume?: boolean;
  readonly verify?: boolean;
  readonly verifyAll?: boolean;
}

const PLACEHOLDER_HELP = `
Placeholders, each also a variable such as LOCIFLOW_REGION:
  {region}   core and flanks, as chr1:1-2000; the command then gets one contig a chunk
  {bed}      the same as a BED file
  {chunk}    the chunk's number, from 0
  {input}    the chunk as an indexed file, in place of stdin; {input0}, {input1} keep inputs apart
  {source}   the original file; nothing is fed
  {inputs}   all inputs, apart and in order, a word each; so is {sources}
  {output}   a file to write, in place of stdout
  {scratch}  an empty folder of the chunk's own, for --collect
  {file0}    the first --file, and so on; {root} is their folder`;

/** The inputs, the tool and the chunks: all that decides a plan. */
export function addPipeOptions(command: Command): Command {
  command
    .argument('[INPUT...]', 'paths, URLs, or - for stdin')
    .optionsGroup('Tool:')
    .option('--shell <SCRIPT>', 'run this in bash with pipefail, in place of -- COMMAND')
    .addOption(
      new Option(
        '--tool <NAME|FILE>',
        'a preset, as lociflow tools lists; what follows -- is added to its command',
      ).conflicts('shell'),
    )
    .option('--feed <FORMAT>', "what the tool reads (default: the input's format)")
    .option('--expect <FORMAT>', 'what the tool writes (default: detected)')
    .option(
      '--collect <NAME=FILE[:HOW]>',
      'gather the file NAME of each {scratch} into FILE; HOW is start, clip, all or sum=LIST; repeatable',
      addCollected,
    )
    .option('--file <PATH>', 'a file for every chunk, with its indexes; repeatable', collect)
    .option('--env <K=V>', 'a variable for the tool; repeatable', addVariable)
    .optionsGroup('Tables:')
    .option(
      '--columns <LIST>',
      'where rows have their place: contig=1,position=2 or contig=1,start=2,end=3; keys for jsonl and msgpack',
      parseColumns,
    )
    .option('--sum <LIST>', 'add up these columns, such as 3,4 or 7-, over the rows that agree in the others')
    .option('--header-lines <N>', 'so many leading lines are a heading, which comes once', wholeNumber())
    .option('--reduce <SCRIPT>', "make the result from the chunks' outputs, {parts} or {parts-list}, in bash")
    .optionsGroup('Chunks:')
    .option(
      '--chunk-size <N|contig>',
      'cores of N bases, or whole contigs (default: about 8 MB of BAM each, more in a large file)',
      chunkSize,
    )
    .option('--chunks <N>', 'about N chunks of equal data, from a file', wholeNumber(1))
    .option('--chunk-records <N>', 'N records each, for input without an order; mates stay together', wholeNumber(1))
    .option(
      '--flank <N|auto>',
      'bases added to each side of a core. By default 1000 under --keep start, else 0, and more where a seam loses ' +
        'records; with auto, also where it differs in fields',
      (text) => (text === 'auto' ? text : wholeNumber()(text)),
    )
    .addOption(
      new Option('--keep <MODE>', 'output that starts in the core, is clipped to it, or all').choices(KEEP_MODES),
    )
    .option('--run-empty', 'also run the chunks that have no records');
  addRuntimeOptions(command);
  addSeamOptions(command)
    .option('--verify', 'first run the tool uncut over a few cuts, and exit 4 if the gathered result differs')
    .option('--verify-all', 'the same over the whole input, as one serial run')
    .optionsGroup('Faults:')
    .option('--timeout <DURATION>', 'wall time for one chunk, such as 90, 500ms or 10m', duration)
    .addOption(new Option('--on-timeout <POLICY>', 'what a timeout does (default: fail)').choices(TIMEOUT_POLICIES))
    .option('--min-chunk-size <N>', 'the least that split cuts (default: 1000 bases, or 1 record)', wholeNumber(1))
    .option('--retries <N>', 'run a failed chunk again (default: 0)', wholeNumber())
    .option('--log-dir <DIR>', "keep each chunk's stderr here, up to 16 MB, and a failed one's input and rerun script")
    .option('--work-dir <DIR>', 'keep the plan and the finished chunks here')
    .option('--resume', 'run only the chunks that the work folder lacks')
    .addHelpText('after', PLACEHOLDER_HELP);
  return addRegionOptions(addInputOptions(command));
}

export function addIncompleteOption(command: Command): Command {
  return command.option('--fail-incomplete', 'if timeouts left the output short, write it and then exit 5');
}

export function addSeamOptions(command: Command): Command {
  const policy = 'when a seam still disagrees (default: fail if records are lost, warn if only fields differ)';
  return command
    .optionsGroup('Seams:')
    .addOption(new Option('--seams <POLICY>', policy).choices(SEAM_POLICIES))
    .option(
      '--ignore-fields <LIST>',
      'fields that depend on where the tool began, such as QUAL,INFO/ODDS; repeatable',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',').flatMap((name) => name.trim() || [])],
    );
}

export async function pipeOptions(
  inputs: readonly string[],
  flags: PipeFlags & { readonly output?: string },
  context: CommandContext,
): Promise<PipeFilesOptions> {
  const options = await optionsAsGiven(inputs, flags, context);
  if (flags.tool === undefined) return options;
  const { withPreset } = await import('../../tools/external/with-preset.js');
  const { command: args, ...others } = options;
  return withPreset(flags.tool, { ...others, args, inputs, output: flags.output });
}

async function optionsAsGiven(
  inputs: readonly string[],
  flags: PipeFlags,
  context: CommandContext,
): Promise<PipeFilesOptions> {
  const { format, regions, padding, exclude, aliases, index, checking } = await planningReadOptions(
    flags,
    context,
    inputs,
  );
  const { shell, feed, expect, env, chunkSize, chunks, chunkRecords, flank, keep, seams, runEmpty } = flags;
  const { timeout, onTimeout, minChunkSize, retries, workDir, resume, jobs, reference } = flags;
  if (shell !== undefined && context.trailing.length > 0) throw new UsageError('give --shell or -- COMMAND, not both');
  return {
    ...{
      command: context.trailing.length > 0 ? context.trailing : undefined,
      shell,
      feed,
      expect,
      files: flags.file,
      env,
    },
    ...{ chunkSize, chunks, chunkRecords, flank, keep, seams, runEmpty },
    ...{ timeout, onTimeout, minChunkSize, retries, workDir, resume, jobs, reference },
    ...{ columns: flags.columns, sum: flags.sum, headerLines: flags.headerLines, reduce: flags.reduce },
    ...{ prefix: flags.prefix, container: flags.container, engine: flags.engine, memory: flags.memory },
    ignoreFields: flags.ignoreFields,
    logDir: flags.logDir,
    collect: flags.collect,
    verify: flags.verifyAll ? 'all' : flags.verify,
    read: { format, regions, padding, exclude, aliases, index, checking },
    signal: context.signal,
    onWarning: context.warn,
    onProgress: ({ bytes, totalBytes, finishedChunks }) =>
      context.progress.update({ done: bytes, total: totalBytes, unit: 'bytes', note: `${finishedChunks} chunks done` }),
  };
}

function chunkSize(text: string): number | 'contig' {
  return text === 'contig' ? text : wholeNumber(1)(text);
}

const MILLISECONDS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

function duration(text: string): number {
  const match = /^(\d+(?:\.\d+)?|\.\d+)\s*([a-z]*)$/i.exec(text);
  const milliseconds = Number(match?.[1]) * MILLISECONDS[match?.[2].toLowerCase() || 's'];
  if (milliseconds > 0) return milliseconds;
  throw new InvalidArgumentError('It must be a time such as 90 (seconds), 500ms, 10m or 2h.');
}

function addVariable(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It must be NAME=VALUE.');
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}
