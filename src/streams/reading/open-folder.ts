import { statSync } from 'node:fs';
import { MANIFEST_NAME } from '../../formatters/parquet/format.js';
import type { ByteSource } from '../../io/byte-source.js';
import { type Input, isUrl, openSourceIfPresent, withPath } from '../../io/open-source.js';

/** A partitioned folder, whose bytes are the list of its parts. Undefined for any other input. A URL ends with `/`. */
export async function openFolder(input: Input, signal: AbortSignal | undefined): Promise<ByteSource | undefined> {
  if (typeof input !== 'string' || input === '-' || !mayBeFolder(input)) return undefined;
  const location = withPath(input, (path) => `${path.replace(/\/+$/, '')}/${MANIFEST_NAME}`);
  const list = await openSourceIfPresent(location, signal);
  return list && { ...list, name: list.name.slice(0, -MANIFEST_NAME.length - 1), location: input, size: undefined };
}

function mayBeFolder(location: string): boolean {
  if (isUrl(location)) return /^[^?#]*\/(?:[?#]|$)/.test(location);
  try {
    return statSync(location).isDirectory();
  } catch {
    // Opening it as a file says what is wrong.
    return false;
  }
}
