import { blockOf } from '../../io/indexes/virtual-offset.js';
import { DataError, locate, quote } from '../../model/errors.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import { runKernel } from '../../streams/kernels/run-kernel.js';
import { type FramedInput, openInput } from '../../streams/reading/open-input.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import type { Leap, Work } from '../plan/chunk.js';
import { readBetween } from '../store/bam-range.js';
import { findFirstOutside, OUTLINE_STRIDE, outlineKernel, unpackOutline } from '../store/outline-kernel.js';
import type { Sifted } from './result.js';

/**
 * Checks and counts the records that the planner passed over, since a tool may ignore a damaged block.
 * `echo` is the output of a tool that gave back the very bytes that it got: checking that has covered them.
 */
export async function checkLeaps(
  work: Work,
  echo: Sifted | undefined,
  path: string,
  options: ReadOptions,
): Promise<Work> {
  const { leaps, fedRecords, records } = work;
  if (leaps === undefined) return work;
  const count = echo === undefined ? await readLeaps(leaps, path, options) : echo.writtenRecords - fedRecords;
  return { ...work, leaps: undefined, fedRecords: fedRecords + count, records: records + count };
}

async function readLeaps(leaps: readonly Leap[], path: string, options: ReadOptions): Promise<number> {
  const input = (await openInput(path, { ...options, format: 'bam', onWarning: () => {} })) as FramedInput;
  let count = 0;
  try {
    for (const leap of leaps) count += await readLeap(leap, input);
  } finally {
    input.close();
  }
  return count;
}

async function readLeap({ contig, start, end }: Leap, input: FramedInput): Promise<number> {
  const order = new SortOrderCheck(input.header);
  const reader = readBetween(input, BigInt(start), BigInt(end));
  let count = 0;
  try {
    for await (const result of runKernel(reader, outlineKernel, { copy: undefined, groupsAll: false })) {
      const { numbers } = unpackOutline(result);
      if (result.partial.runs.some((run) => run.contig !== contig)) {
        throw new DataError(
          `its index puts ${quote(contig)} here, and is wrong. Make it again with \`lociflow index\``,
        );
      }
      for (let at = 0; at < numbers.length; ) {
        order.check(contig, numbers[at]);
        at = findFirstOutside(numbers, at + OUTLINE_STRIDE, numbers.length, numbers[at], Infinity);
        order.check(contig, numbers[at - OUTLINE_STRIDE]);
      }
      count += numbers.length / OUTLINE_STRIDE;
    }
  } catch (error) {
    throw locate(error, { file: input.source.name, place: `after byte ${blockOf(BigInt(start))}` });
  }
  return count;
}
