import { DataError, IoError } from '../../model/errors.js';
import type { GenomicRecord } from '../../model/record.js';
import { openIndex } from '../../streams/indexing/open-index.js';
import type { PeekedSource } from '../../streams/peek-header.js';
import { readerOf } from '../../streams/reading/capabilities.js';

/** For each input that is VCF, the contigs in its index. htslib adds those that the header lacks. */
export async function listIndexedContigs(
  inputs: readonly PeekedSource<GenomicRecord>[],
): Promise<(readonly string[])[]> {
  const lists: (readonly string[])[] = [];
  for (const input of inputs) lists.push(await listIndexed(input));
  return lists;
}

async function listIndexed({ source }: PeekedSource<GenomicRecord>): Promise<readonly string[]> {
  const reading = await readerOf(source)?.prepare();
  if (reading?.input.format.name !== 'vcf') return [];
  try {
    return (reading.selection.index ?? (await openIndex(reading.input)))?.names ?? [];
  } catch (error) {
    // The records are read without it, so an index that is stale or out of reach is no reason to stop.
    if (error instanceof DataError || error instanceof IoError) return [];
    throw error;
  }
}
