import { locate } from '../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import type { Warn } from '../../model/warnings.js';
import { BLOCK_HEADER_SIZE } from '../bgzf/block.js';
import { type ByteSource, readAt } from '../byte-source.js';
import { isRemote, withPath } from '../location.js';
import { openBlockBatches } from '../open-block-batches.js';
import { openSourceIfPresent } from '../open-source.js';
import { readLines } from '../read-lines.js';
import { copyAndIndex, type FastaCopy } from './copy-fasta.js';
import { parseFai } from './fai.js';
import { type BlockTable, parseGzi } from './gzi.js';
import { buildFastaIndex, type FastaIndex, NotIndexableError, type ScanOptions } from './index-fasta.js';

export interface FoundIndex extends FastaIndex {
  /** Present where the index is of a temporary copy. */
  readonly copy?: FastaCopy;
}

/** The index beside the file; or else one built in memory; or else that of a temporary copy. */
export async function findFastaIndex(source: ByteSource, options: ScanOptions, warn: Warn): Promise<FoundIndex> {
  if (source.size === undefined || source.location === undefined) return copyAndIndex(source, options);
  const stored = await readStoredIndex(source, source.location);
  if (stored !== undefined) return stored;
  if (isRemote(source)) warn(`${source.name}: no index was found beside it, so all of it is read`);
  try {
    return await buildFastaIndex(source, options);
  } catch (error) {
    if (!(error instanceof NotIndexableError)) throw error;
    warn(`${error.at({ file: source.name }).message}. A temporary copy is used`);
    return copyAndIndex(source, options);
  }
}

async function readStoredIndex(source: ByteSource, location: string): Promise<FastaIndex | undefined> {
  const { compression, checkEndMarker } = await openBlockBatches(firstBytes(source));
  if (compression === 'gzip') return undefined;
  const entries = await readBeside(location, '.fai', async (index) =>
    parseFai(await readLines(index.location as string)),
  );
  if (entries === undefined) return undefined;
  if (compression === 'none') return { entries, blocks: undefined };
  await checkEndMarker();
  const blocks = await readBeside(location, '.gzi', readGzi);
  return blocks && { entries, blocks };
}

/** Telling the compression must not leave a request for a whole genome open. */
function firstBytes(source: ByteSource): ByteSource {
  const { name, location, size = 0 } = source;
  const reader: ByteSource['reader'] = (start = 0, end = Math.min(size, BLOCK_HEADER_SIZE)) =>
    source.reader(start, end);
  return { name, location, size, reader, close: () => {} };
}

async function readBeside<T>(
  location: string,
  extension: string,
  read: (index: ByteSource) => Promise<T>,
): Promise<T | undefined> {
  const index = await openSourceIfPresent(withPath(location, (path) => path + extension));
  try {
    return index && (await read(index));
  } catch (error) {
    throw locate(error, { file: index?.name });
  } finally {
    index?.close();
  }
}

async function readGzi(index: ByteSource): Promise<BlockTable | undefined> {
  if (index.size === undefined) return undefined;
  checkLimit('the size of the index', index.size, MAX_HEADER_BYTES);
  return parseGzi(await readAt(index, 0, index.size));
}
