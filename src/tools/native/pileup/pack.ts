import type { Alignment } from '../../../model/alignment/alignment.js';
import { int32At } from '../../../model/alignment/layout.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import type { Header } from '../../../model/record.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import type { OpenSample } from '../../../streams/loci/open-sample.js';
import type { Source } from '../../../streams/types.js';

/** Writes BAM records end to end, neighbours in memory in one go. Returns the offset after the last. */
export function packReads(reads: readonly Alignment[], output: ByteWriter): number {
  for (let index = 0; index < reads.length; ) {
    const { bytes, offset } = reads[index];
    let limit = offset;
    while (index < reads.length && reads[index].bytes === bytes && reads[index].offset === limit) {
      limit = reads[index++].limit;
    }
    output.copy(bytes, offset, limit);
  }
  return output.length;
}

function viewReads(header: Header<Alignment>, bytes: Buffer, offset: number, limit: number): Alignment[] {
  const reads: Alignment[] = [];
  for (let at = offset; at < limit; at = reads[reads.length - 1].limit) {
    reads.push(header.view(bytes, at, at + 4 + int32At(bytes, at)));
  }
  return reads;
}

const packKernel = defineKernel<undefined, Alignment, number>(import.meta.url, 'packReads', () => packReads);

/** The same reads, decoded on threads into memory that serves again. That costs far less than fresh memory does. */
export function borrowReads(sample: OpenSample<Alignment>): OpenSample<Alignment> {
  const { header } = sample;
  async function* batches(): Source<Alignment> {
    for await (const { bytes } of runKernel(sample.source, packKernel, undefined)) {
      yield { header, records: viewReads(header, bytes, 0, bytes.length) };
    }
  }
  return { ...sample, source: batches(), isBorrowed: true };
}
