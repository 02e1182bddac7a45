import { UsageError } from '../model/errors.js';
import type { ByteSource } from './byte-source.js';
import { openFileSource, openStandardInput } from './file-source.js';
import { isUrl } from './location.js';
import { type ByteStream, streamSource } from './stream-source.js';
import { systemCode } from './system-errors.js';

/** A path, an `http(s)` URL, `-` for stdin, or a stream of bytes. */
export type Input = string | ByteStream;

export async function openSource(input: Input, name = 'stream', signal?: AbortSignal): Promise<ByteSource> {
  if (typeof input !== 'string') return streamSource(input, name);
  if (input === '-') return claimStandardInput();
  if (isUrl(input)) return (await import('./http/url-source.js')).openUrlSource(input, signal);
  if (/^(?:s3|gs|ftp|az):\/\//i.test(input)) throw new UsageError(`${input}: only http and https URLs can be read`);
  return openFileSource(input);
}

let isStandardInputTaken = false;

/** A second reader would find it empty, and that can pass for a valid input. */
function claimStandardInput(): Promise<ByteSource> {
  if (isStandardInputTaken) throw new UsageError('stdin can be only one of the inputs');
  isStandardInputTaken = true;
  return openStandardInput();
}

/** For a file that may lie beside another, such as an index. */
export async function openSourceIfPresent(location: string, signal?: AbortSignal): Promise<ByteSource | undefined> {
  try {
    return await openSource(location, undefined, signal);
  } catch (error) {
    if (['ENOENT', 'ENAMETOOLONG'].includes(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}
