import { formatFromExtension, resolveFormat } from '../formatters/registry.js';
import type { Output } from '../io/open-sink.js';
import { LineHeader } from '../model/line/header.js';
import type { Header } from '../model/record.js';
import type { WriteOptions } from '../streams/writing/options.js';
import type { PipeFilesOptions } from './pipe-files.js';

export interface Writing {
  readonly optionsFor: (header: Header) => WriteOptions;
  /** The format that the options or the output's name ask for, whatever the tool turns out to write. */
  readonly format: string | undefined;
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
  return { optionsFor, format: named === undefined ? undefined : resolveFormat(named).name };
}
