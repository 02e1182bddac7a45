import { blockOf } from '../../../io/indexes/virtual-offset.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { findSortCheckpoints } from '../../../model/alignment/sort-checkpoints.js';
import { DataError, locate, quote } from '../../../model/errors.js';
import { SortOrderCheck } from '../../../model/sort-order.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import { type FramedInput, openInput } from '../../../streams/reading/open-input.js';
import type { ReadOptions } from '../../../streams/reading/options.js';
import type { RecordReader } from '../../../streams/reading/record-reader.js';
import type { UnreadRange } from '../../spec/chunk.js';
import { readBetween } from './readers.js';

const orderKernel = defineKernel<undefined, Alignment, { count: number; checkpoints: number[] }>(
  import.meta.url,
  'order',
  () => (reads) => ({ count: reads.length, checkpoints: findSortCheckpoints(reads) }),
);

/** Checks and counts the records that the planner passed over, since a tool may ignore a damaged block. */
export async function checkUnread(ranges: readonly UnreadRange[], path: string, options: ReadOptions): Promise<number> {
  const input = (await openInput(path, { ...options, format: 'bam', onWarning: () => {} })) as FramedInput;
  let count = 0;
  try {
    for (const range of ranges) count += await checkRange(range, input);
  } finally {
    input.close();
  }
  return count;
}

async function checkRange({ contig, start, end }: UnreadRange, input: FramedInput): Promise<number> {
  const order = new SortOrderCheck(input.header);
  const reader = readBetween(input, BigInt(start), BigInt(end)) as RecordReader<Alignment>;
  let count = 0;
  try {
    for await (const { partial } of runKernel(reader, orderKernel, undefined)) {
      const { checkpoints } = partial;
      for (let at = 0; at < checkpoints.length; at += 2) {
        if (input.header.dictionary.get(checkpoints[at])?.name !== contig) {
          throw new DataError(
            `its index puts ${quote(contig)} here, and is wrong. Make it again with \`lociflow index\``,
          );
        }
        order.check(contig, checkpoints[at + 1]);
      }
      count += partial.count;
    }
  } catch (error) {
    throw locate(error, { file: input.source.name, place: `after byte ${blockOf(BigInt(start))}` });
  }
  return count;
}
