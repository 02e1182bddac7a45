import type { Format } from '../../formatters/format.js';
import { MAX_STORED_BLOCK_BATCH } from '../../io/block-batch.js';

/**
 * A thread holds an object for each record of its block batch, and their output, which as JSON is many times their size. Variants
 * and intervals are short, so their block batches hold no more when compressed than when plain. Reads gain speed from large ones.
 */
export function mostBlockBatchContent({ kind }: Format): number | undefined {
  return kind === 'alignment' || kind === 'sequence' ? undefined : MAX_STORED_BLOCK_BATCH;
}
