import type { GenomicRecord } from '../../model/record.js';
import { defineKernel } from '../kernels/kernel.js';
import { runKernel } from '../kernels/run-kernel.js';
import { readerOf } from '../reading/capabilities.js';
import { read } from '../reading/read.js';
import type { Source } from '../types.js';

const contigsKernel = defineKernel<undefined, GenomicRecord, string[]>(
  import.meta.url,
  'listContigs',
  () => (records) => {
    const names: string[] = [];
    for (const { contig } of records)
      if (contig !== undefined && contig !== names[names.length - 1]) names.push(contig);
    return names;
  },
);

/** The contigs of a source in the order of its records, from a pass of its own. Undefined if it can be read only once. */
export async function listContigs(source: Source): Promise<string[] | undefined> {
  const reader = readerOf(source);
  if (reader === undefined) return undefined;
  const { source: bytes, options, format } = (await reader.prepare()).input;
  if (bytes.location === undefined || bytes.size === undefined) return undefined;
  const again = read(bytes.location, { ...options, format, onWarning: () => {}, onProgress: undefined });
  const names = new Set<string>();
  for await (const { partial } of runKernel(again, contigsKernel, undefined, { fields: ['contig'] })) {
    for (const name of partial) names.add(name);
  }
  return [...names];
}
