import type { GenomicRecord } from '../model/record.js';
import { defineKernel } from './kernels/kernel.js';
import { runKernel } from './kernels/run-kernel.js';
import type { Sink } from './types.js';

const countKernel = defineKernel<undefined, GenomicRecord, number>(
  import.meta.url,
  'count',
  () => (records) => records.length,
);

export function count(): Sink<GenomicRecord, number> {
  return async (source, context) => {
    let total = 0;
    for await (const { partial } of runKernel(source, countKernel, undefined, { ...context, fields: [] }))
      total += partial;
    return total;
  };
}
