import type { Format } from '../../formatters/format.js';
import type { ByteSink } from '../../io/byte-sink.js';
import type { ByteSource } from '../../io/byte-source.js';
import { BinningIndex } from '../../io/indexes/binning-index.js';
import { openSink } from '../../io/open-sink.js';
import { locate, UsageError } from '../../model/errors.js';
import type { IndexFile } from './collectors.js';
import type { IndexOptions } from './options.js';
import { indexBgzf } from './scan-bgzf.js';

/** The formats whose index is of a kind of its own, and needs no BGZF. */
export function hasOwnIndex({ name }: Format): boolean {
  return name === 'fasta' || name === 'cram';
}

/** The index that fits a format, and after it those that go with it. `source` is read once, from its start. */
export async function buildIndexes(
  source: ByteSource,
  format: Format | undefined,
  options: IndexOptions,
): Promise<IndexFile[]> {
  try {
    if (format !== undefined && hasOwnIndex(format)) return await buildOwnIndex(source, format, options);
    const index = await indexBgzf(source, { ...options, format });
    return options.baiJson ? [index, describeBai(index, source.name)] : [index];
  } catch (error) {
    throw locate(error, { file: source.name });
  }
}

async function buildOwnIndex(source: ByteSource, format: Format, options: IndexOptions): Promise<IndexFile[]> {
  if (options.csi || options.sbi || options.baiJson) {
    throw new UsageError(`${source.name}: ${format.name} has one kind of index, so there is none to choose`);
  }
  if (format.name === 'cram') {
    const { buildCramIndex } = await import('../../formatters/cram/build-index.js');
    return [{ extension: 'crai', bytes: await buildCramIndex(source) }];
  }
  return (await import('../../io/reference/index-fasta.js')).indexSequences(source, options);
}

function describeBai({ extension, bytes }: IndexFile, name: string): IndexFile {
  if (extension !== 'bai')
    throw new UsageError(`${name}: a .bai.json describes a BAI, and this needs a ${extension.toUpperCase()}`);
  const { borders } = new BinningIndex(bytes, name);
  const chunks = borders.slice(1).map((end, number) => [borders[number], end]);
  return { extension: 'bai.json', bytes: Buffer.from(`${JSON.stringify({ chunks })}\n`) };
}

/** Writes indexes so that they appear only after `data` does, and none does if anything fails before. */
export async function commitIndexes(
  files: readonly IndexFile[],
  paths: readonly string[],
  data?: ByteSink,
): Promise<void> {
  const sinks: ByteSink[] = [];
  try {
    for (const [number, { bytes }] of files.entries()) {
      sinks.push(await openSink(paths[number]));
      await sinks[number].write(bytes);
    }
    await data?.commit();
    for (const sink of sinks) await sink.commit();
  } finally {
    for (const sink of sinks) sink.abort();
  }
}
