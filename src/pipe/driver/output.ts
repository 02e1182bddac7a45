import { accessSync, constants, existsSync, lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { formatFromExtension, resolveFormat } from '../../formatters/registry.js';
import type { Output } from '../../io/open-sink.js';
import { toIoError } from '../../io/system-errors.js';
import { LineHeader } from '../../model/line/header.js';
import type { Header } from '../../model/record.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import { chooseForm } from '../../streams/writing/options.js';
import { emptyHeader } from '../gather/headers.js';
import type { PipeFilesOptions } from './options.js';

const REWRITTEN_FORMATS = ['sam', 'bam', 'vcf', 'bcf', 'gff3', 'gtf'];

export interface Writing {
  readonly optionsFor: (header: Header) => WriteOptions;
  /** The format that the options or the output's name ask for, whatever the tool turns out to write. */
  readonly format: string | undefined;
  /** Whether header lines can still be added once records are written. */
  readonly takesLateLines: boolean;
}

export function resolveWriting(
  output: Output,
  { write, reference, signal, onWarning }: Pick<PipeFilesOptions, 'write' | 'reference' | 'signal' | 'onWarning'>,
): Writing {
  const optionsFor = (header: Header): WriteOptions => ({
    reference,
    signal,
    onWarning,
    ...(typeof write === 'function' ? write(header) : write),
  });
  const named = optionsFor(new LineHeader()).format ?? formatFromExtension(typeof output === 'string' ? output : '-');
  const format = named === undefined ? undefined : resolveFormat(named).name;
  return { optionsFor, format, takesLateLines: takesLateLines(output, format) };
}

export function takesLateLines(output: Output, format: string | undefined): boolean {
  if (typeof output !== 'string' || output === '-' || !REWRITTEN_FORMATS.includes(format ?? '')) return false;
  // `/dev/stdout` may lead to a plain file, and is written as a stream all the same.
  return !existsSync(output) || lstatSync(output).isFile();
}

/** The output is opened only when the first chunk is done, which may be an hour from now. */
export function checkWritable(path: string): void {
  try {
    if (path !== '-' && !existsSync(path)) accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw toIoError(path, error);
  }
}

/** Refuses, before any tool runs, an output that could not be written or indexed. */
export async function checkOutput(output: Output, { optionsFor, format }: Writing): Promise<void> {
  const path = typeof output === 'string' ? output : '-';
  const asked = optionsFor(new LineHeader());
  checkWritable(path);
  if (!asked.index || format === undefined) return;
  const { checkCanIndex } = await import('../../streams/indexing/indexing-sink.js');
  checkCanIndex(chooseForm(path, emptyHeader(format, undefined), { ...asked, partitionSize: undefined }), asked);
}
