import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ByteWriter } from '../../model/byte-writer.js';
import { locate } from '../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import type { Warn } from '../../model/warnings.js';
import { type ByteSource, readAt } from '../byte-source.js';
import { createTemporaryFolder, type TemporaryFolder } from '../cleanup.js';
import { LookAhead } from '../look-ahead.js';
import { openPieces } from '../open-pieces.js';
import { isUrl, openSourceIfPresent, withPath } from '../open-source.js';
import { readLines } from '../read-lines.js';
import { toIoError } from '../system-errors.js';
import { FaiBuilder, parseFai } from './fai.js';
import type { FastaLayout } from './fasta-scanner.js';
import { type BlockTable, parseGzi } from './gzi.js';
import { buildFastaIndex, type FastaIndex, NotIndexableError, type ScanOptions, scanFasta } from './index-fasta.js';

export interface FoundIndex extends FastaIndex {
  /** Present where the index is of a temporary copy. */
  readonly copy?: { readonly path: string; readonly folder: TemporaryFolder };
}

/** The index beside the file; or else one built in memory; or else that of a temporary copy. */
export async function findFastaIndex(source: ByteSource, options: ScanOptions, warn: Warn): Promise<FoundIndex> {
  if (source.size === undefined || source.location === undefined) return copyAndIndex(source, options);
  const stored = await readStoredIndex(source, source.location);
  if (stored !== undefined) return stored;
  if (isUrl(source.location)) warn(`${source.name}: no index was found beside it, so all of it is read`);
  try {
    return await buildFastaIndex(source, options);
  } catch (error) {
    if (!(error instanceof NotIndexableError)) throw error;
    warn(`${error.at({ file: source.name }).message}. A temporary copy is used`);
    return copyAndIndex(source, options);
  }
}

async function readStoredIndex(source: ByteSource, location: string): Promise<FastaIndex | undefined> {
  const { compression, checkEndMarker } = await openPieces(firstBytes(source));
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
  const reader: ByteSource['reader'] = (start = 0, end = Math.min(size, 18)) => source.reader(start, end);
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

const COPY_WRITE_SIZE = 1024 * 1024;

/** Writes each sequence on one line. */
async function copyAndIndex(source: ByteSource, options: ScanOptions): Promise<FoundIndex> {
  const folder = createTemporaryFolder();
  const path = join(folder.path, 'reference.fa');
  const fai = new FaiBuilder();
  const output = new ByteWriter();
  let descriptor: number | undefined;
  let written = 0;
  let open: { sequence: FastaLayout; offset: number } | undefined;
  const flush = (): void => {
    descriptor ??= openSync(path, 'wx');
    writeFileSync(descriptor, output.written());
    written += output.length;
    output.clear();
  };
  const bases = (bytes: Buffer, sequence: FastaLayout): number => {
    if (open?.sequence !== sequence) {
      output.copy(Buffer.concat([Buffer.from('>'), sequence.title, Buffer.from('\n')]));
      open = { sequence, offset: written + output.length };
    }
    output.copy(bytes);
    if (output.length >= COPY_WRITE_SIZE) flush();
    return open.offset;
  };
  const end = (sequence: FastaLayout): void => {
    const offset = bases(Buffer.from('\n'), sequence);
    fai.add({ ...sequence, offset, lineBases: sequence.length, lineBytes: sequence.length + 1 });
  };
  try {
    await scanFasta(await LookAhead.open((await openPieces(source)).pieces, source.name), { bases, end }, options);
    flush();
    return { entries: fai.entries, blocks: undefined, copy: { path, folder } };
  } catch (error) {
    folder.remove();
    throw toIoError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
