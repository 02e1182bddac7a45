import { locate } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import type { ByteSource } from '../byte-source.js';
import { withPath } from '../location.js';
import { LookAhead } from '../look-ahead.js';
import { openBlockBatches } from '../open-block-batches.js';
import { openSourceIfPresent } from '../open-source.js';

const MAX_INDEX_BYTES = 1024 * 1024 * 1024;

/** Where an index may be: `x.bam.bai`, then `x.bai` as Picard names it. A URL keeps its query. */
export function indexLocations(location: string, extensions: readonly string[]): string[] {
  const added = extensions.map((extension) => withPath(location, (path) => `${path}.${extension}`));
  const replaced = extensions.map((extension) =>
    withPath(location, (path) => `${path.replace(/\.(?:bam|bcf|cram)$/i, '')}.${extension}`),
  );
  return [...new Set([...added, ...replaced])];
}

/** Parses the decompressed bytes of an index, if there is a file at that place. */
export async function loadIndex<T>(
  location: string,
  parse: (bytes: Buffer, name: string) => T,
  signal?: AbortSignal,
): Promise<T | undefined> {
  const source = await openSourceIfPresent(location, signal);
  if (source === undefined) return undefined;
  signal?.addEventListener('abort', source.close);
  try {
    return parse(await readUnpacked(source), source.name);
  } catch (error) {
    throw locate(error, { file: source.name });
  } finally {
    signal?.removeEventListener('abort', source.close);
    source.close();
  }
}

async function readUnpacked(source: ByteSource): Promise<Buffer> {
  // Some writers leave out the end marker. An index that is cut short fails to parse.
  const bytes = await LookAhead.open((await openBlockBatches(source, () => {})).blockBatches, source.name);
  while (!bytes.atEnd) {
    checkLimit('the size of the index', bytes.head.length, MAX_INDEX_BYTES);
    await bytes.extend();
  }
  return bytes.head;
}
