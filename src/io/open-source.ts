import type { ByteSource } from './byte-source.js';
import { openFileSource, openStandardInput } from './file-source.js';
import { type ByteStream, streamSource } from './stream-source.js';

/** A path, an `http(s)` URL, `-` for stdin, or a stream of bytes. */
export type Input = string | ByteStream;

export async function openSource(input: Input, name = 'stream'): Promise<ByteSource> {
  if (typeof input !== 'string') return streamSource(input, name);
  if (input === '-') return openStandardInput();
  return openFileSource(input);
}
