import type { GenomicRecord } from '../model/record.js';
import type { Sequence } from '../model/sequence/sequence.js';
import { defineKernel } from './kernels/kernel.js';
import { runKernel } from './kernels/run-kernel.js';
import type { Sink } from './types.js';

const countKernel = defineKernel<undefined, GenomicRecord, number>(
  import.meta.url,
  'count',
  // A long FASTA sequence comes in parts, and counts once.
  (_options, { kind }) =>
    (records) =>
      kind === 'sequence' ? records.filter((record) => !(record as Sequence).isContinued).length : records.length,
);

export function count(): Sink<GenomicRecord, number> {
  return async (source, context) => {
    let total = 0;
    for await (const { partial } of runKernel(source, countKernel, undefined, { ...context, fields: [] }))
      total += partial;
    return total;
  };
}
