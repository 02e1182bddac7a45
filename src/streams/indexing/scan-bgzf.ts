import type { Format } from '../../formatters/format.js';
import { releaseBlockBatch } from '../../io/block-batch.js';
import type { ByteSource } from '../../io/byte-source.js';
import { blocksOf } from '../../io/indexes/read-ranges.js';
import { DEFAULT_GRANULARITY } from '../../io/indexes/splitting-index.js';
import { TABIX_COLUMNS } from '../../io/indexes/tabix-layout.js';
import { VirtualOffsets } from '../../io/indexes/virtual-offsets.js';
import { openBlockBatches } from '../../io/open-block-batches.js';
import { DataError, locate, UsageError } from '../../model/errors.js';
import { type FramedInput, type OpenInput, openInput } from '../reading/open-input.js';
import { collect } from './collect.js';
import { collectBins, collectSplits, type IndexFile } from './collectors.js';
import type { IndexOptions } from './options.js';

export function hasBinningIndex({ name }: Format): boolean {
  return name === 'bam' || name === 'bcf' || TABIX_COLUMNS[name] !== undefined;
}

export function notBgzf(file: string, state: string): DataError {
  const advice = 'Recompress it with `lociflow view INPUT -o NEW.gz --write-index`, or with bgzip';
  return new DataError(`is ${state}, and an index needs BGZF. ${advice}`, { file });
}

/** The BAI, CSI, TBI or SBI of a BGZF file, from one pass over its bytes. They need not be seekable. */
export async function indexBgzf(source: ByteSource, options: IndexOptions): Promise<IndexFile> {
  const map = new VirtualOffsets();
  let size = 0;
  async function* mappedBytes(): AsyncGenerator<Uint8Array> {
    // The reader below judges the end marker.
    for await (const blockBatch of (await openBlockBatches(source, () => {})).blockBatches) {
      if (!blockBatch.isCompressed) throw notBgzf(source.name, 'plain text or plain gzip, in whole or in part');
      for (const block of blocksOf(blockBatch)) map.add(block.position, block.bytes.length, block.size);
      size = blockBatch.position + blockBatch.bytes.length;
      options.onProgress?.({ bytes: size, totalBytes: source.size });
      yield blockBatch.bytes;
      releaseBlockBatch(blockBatch);
    }
  }
  const input = await openInput(mappedBytes(), { ...options, name: source.name, onProgress: undefined });
  try {
    checkIndexable(input, options);
    const collector = options.sbi
      ? collectSplits(input, (offset) => map.at(offset), options.granularity ?? DEFAULT_GRANULARITY)
      : collectBins(input, (offset) => map.at(offset), options.csi ?? false);
    await collect(input, collector);
    return collector.finish(size);
  } catch (error) {
    throw locate(error, { file: source.name });
  } finally {
    input.close();
  }
}

function checkIndexable(input: OpenInput, { sbi }: IndexOptions): asserts input is FramedInput {
  const { format, source } = input;
  if (sbi && format.name !== 'bam') throw new UsageError(`${source.name}: SBI is for BAM, and this is ${format.name}`);
  if (!input.isFramed || !hasBinningIndex(format)) throw new UsageError(`${source.name}: ${format.name} has no index`);
  if (input.bodyOffset === undefined) throw notBgzf(source.name, 'UTF-16 or has lone carriage returns');
}
