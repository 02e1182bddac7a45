import { DataError } from '../model/errors.js';
import type { Warn } from '../model/warnings.js';
import { BLOCK_HEADER_SIZE, blockSize, END_MARKER, isGzip, NOT_BGZF } from './bgzf/block.js';
import { type BgzfBlockBatchOptions, readBgzfBlockBatches } from './bgzf/read-block-batches.js';
import { type BlockBatch, readPlainBlockBatches } from './block-batch.js';
import { type ByteSource, prepend, readAt, readFully } from './byte-source.js';

export type Compression = 'none' | 'gzip' | 'bgzf';

export interface OpenedBlockBatches {
  readonly compression: Compression;
  readonly blockBatches: AsyncGenerator<BlockBatch>;
  /** Checks the end marker of a seekable file at once, for a reader that will not go that far. */
  checkEndMarker(): Promise<void>;
  /** Limits the content of the BGZF block batches that follow, for a reader that has learnt what they hold. */
  limitContent(bytes: number | undefined): void;
}

const OTHER_COMPRESSIONS: readonly (readonly [string, string])[] = [
  ['bzip2', '425a68(?:3[1-9])314159'],
  ['xz', 'fd377a585a00'],
  ['zstd', '28b52ffd'],
];

/** Tells the compression by content. Given `accept`, a missing end marker goes there and is no error. */
export async function openBlockBatches(source: ByteSource, accept?: Warn): Promise<OpenedBlockBatches> {
  const rest = source.reader();
  const memory = Buffer.alloc(BLOCK_HEADER_SIZE);
  const magic = memory.subarray(0, await readFully(rest, memory));
  const reader = prepend(magic, rest);
  const withoutBlocks = { checkEndMarker: async () => {}, limitContent: () => {} };
  if (!isGzip(magic)) {
    refuseOtherCompression(magic);
    return { compression: 'none', blockBatches: readPlainBlockBatches(reader), ...withoutBlocks };
  }
  if (blockSize(magic, 0) === NOT_BGZF) {
    const { gunzip } = await import('./gunzip.js');
    return { compression: 'gzip', blockBatches: readPlainBlockBatches(gunzip(reader)), ...withoutBlocks };
  }
  const onMissingMarker = (position: number): void => {
    const reason = 'the BGZF end marker is missing, so the data is probably truncated';
    const location = { file: source.name, place: `byte ${position}` };
    if (accept !== undefined) accept(`${source.name}: ${reason}`);
    else throw new DataError(`${reason}. If it is whole, read it with --lenient`, location);
  };
  const checkEndMarker = async (): Promise<void> => {
    if (source.size === undefined) return;
    const last = await readAt(source, Math.max(0, source.size - END_MARKER.length), END_MARKER.length);
    if (!last.equals(END_MARKER)) onMissingMarker(source.size);
  };
  const options: BgzfBlockBatchOptions = { onMissingMarker };
  const limitContent = (bytes: number | undefined): void => {
    options.mostContent = bytes;
  };
  return { compression: 'bgzf', blockBatches: readBgzfBlockBatches(reader, options), checkEndMarker, limitContent };
}

function refuseOtherCompression(magic: Buffer): void {
  const tool = OTHER_COMPRESSIONS.find(([, pattern]) => new RegExp(`^${pattern}`).test(magic.toString('hex')))?.[0];
  if (tool !== undefined) throw new DataError(`is compressed with ${tool}. Pipe it in through \`${tool} -dc\``);
}
