import { MANIFEST_NAME } from '../../formatters/parquet/constants.js';
import type { ByteSource } from '../../io/byte-source.js';
import { inFolder, mayBeFolder } from '../../io/location.js';
import { type Input, openSourceIfPresent } from '../../io/open-source.js';

/** A partitioned folder, whose bytes are the list of its parts. Undefined for any other input. A URL ends with `/`. */
export async function openFolder(input: Input, signal: AbortSignal | undefined): Promise<ByteSource | undefined> {
  if (typeof input !== 'string' || input === '-' || !mayBeFolder(input)) return undefined;
  const list = await openSourceIfPresent(inFolder(input, MANIFEST_NAME), signal);
  return list && { ...list, name: list.name.slice(0, -MANIFEST_NAME.length - 1), location: input, size: undefined };
}
