import type { ByteWriter } from '../../../model/byte-writer.js';
import type { WordConsumer } from './store.js';

/** The k-mers whose hash begins with these bits. A bin that is too large for memory is counted shard by shard. */
export interface Shard {
  readonly bits: number;
  readonly prefix: number;
}

export interface CountRange {
  readonly minCount: number;
  readonly maxCount: number;
}

/** Counts one shard of one bin at a time. Its `add` stops when it is full. */
export interface KmerCounter extends WordConsumer {
  /** The distinct k-mers so far. */
  readonly size: number;
  /** Whether it was last given all the room that it may have. */
  readonly isLargest: boolean;
  reset(shard: Shard, expectedSize: number): void;
  /** In order of hash and then of k-mer, so that the order is the same however the bin was sharded. */
  write(output: ByteWriter, range: CountRange): void;
}

export function isInShard(hash: number, bits: number, prefix: number): boolean {
  return (hash >>> 1) >>> (31 - bits) === prefix;
}
