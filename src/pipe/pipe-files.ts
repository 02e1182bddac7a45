import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Output } from '../io/open-sink.js';
import type { Input } from '../io/open-source.js';
import { toIoError } from '../io/system-errors.js';
import { UsageError } from '../model/errors.js';
import { LineHeader } from '../model/line/header.js';
import type { Header } from '../model/record.js';
import type { ReadOptions } from '../streams/reading/options.js';
import { chooseForm, type WriteOptions } from '../streams/writing/options.js';
import { emptyHeader } from './gather/headers.js';
import { writePortions } from './gather/write-portions.js';
import { type Inputs, openInputs } from './inputs.js';
import type { PipeOptions, PipeRunOptions } from './options.js';
import { countThreads, Run } from './run.js';
import { Launcher } from './tool/launcher.js';
import { resolveWriting } from './write-options.js';

export interface PipeFilesOptions extends PipeOptions, PipeRunOptions {
  /** Its `regions` are targets: the tool gets their flanks too, and only output that overlaps them is kept. */
  readonly read?: Pick<ReadOptions, 'format' | 'regions' | 'aliases' | 'index' | 'checking'>;
  /** Or a function of the output's header. */
  readonly write?: WriteOptions | ((header: Header) => WriteOptions);
}

/** All of `lociflow pipe`: it opens the inputs and writes the output itself, and so can copy blocks to it as they are. */
export async function pipeFiles(
  inputs: Input | readonly Input[],
  output: Output,
  options: PipeFilesOptions,
): Promise<void> {
  const { optionsFor, format } = resolveWriting(output, options);
  const path = typeof output === 'string' ? output : '-';
  const asked = optionsFor(new LineHeader());
  checkWritable(path);
  if (asked.index && format !== undefined) {
    const { checkCanIndex } = await import('../streams/indexing/indexing-sink.js');
    checkCanIndex(chooseForm(path, emptyHeader(format, undefined), { ...asked, partitionSize: undefined }), asked);
  }
  // It takes a while to start, and waits a moment for its first user.
  if (options.executor !== 'slurm') Launcher.acquire().release();
  const run = await Run.start(await openForPipe(inputs, options), options);
  try {
    await writePortions(run.portions(format), output, optionsFor, countThreads(options));
  } catch (error) {
    await run.end(error);
    throw error;
  }
  await run.end();
}

export function openForPipe(inputs: Input | readonly Input[], options: PipeFilesOptions): Promise<Inputs> {
  const { read, reference, signal, onWarning } = options;
  const list = (Array.isArray(inputs) ? inputs : [inputs]) as readonly Input[];
  if (list.length === 0) throw new UsageError('pipe needs an input');
  return openInputs(list, { ...read, reference, signal, onWarning, threads: countThreads(options) }, options);
}

/** The output is opened only when the first chunk is done, which may be an hour from now. */
export function checkWritable(path: string): void {
  try {
    if (path !== '-' && !existsSync(path)) accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw toIoError(path, error);
  }
}
