import { PartitionedSink } from '../../formatters/parquet/folder/partitioned-sink.js';
import { parquet } from '../../formatters/parquet/format.js';
import type { ByteSink } from '../../io/byte-sink.js';
import type { Output } from '../../io/open-sink.js';
import { UsageError } from '../../model/errors.js';
import type { OutputForm } from './options.js';

export function openPartitions(target: Output | ByteSink, { format }: OutputForm, partitionSize: number): ByteSink {
  if (format !== parquet) throw new UsageError(`only Parquet can be partitioned, not ${format.name}`);
  if (typeof target !== 'string' || target === '-') throw new UsageError('partitions need a folder. Name it with -o');
  if (!Number.isSafeInteger(partitionSize) || partitionSize < 1) {
    throw new UsageError(`the partition size must be a whole number of bases from 1, not ${partitionSize}`);
  }
  return new PartitionedSink(target, partitionSize);
}
