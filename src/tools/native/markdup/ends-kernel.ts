import type { Alignment, AlignmentHeader } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import { findSortCheckpoints } from '../../../model/alignment/sort-checkpoints.js';
import { viewOf } from '../../../model/byte-writer.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { describeEnd } from './describe-end.js';
import { Libraries } from './libraries.js';
import { End } from './rows.js';

/** What is counted for each library. */
export const Tally = { unmapped: 0, notPrimary: 1, unpaired: 2, paired: 3, width: 4 } as const;

export interface EndsPartial {
  readonly count: number;
  readonly tallies: Int32Array;
  readonly checkpoints: readonly number[];
}

/** Writes an `End` row for each read that can be a duplicate, numbered within its batch. */
export const endsKernel = defineKernel<undefined, Alignment, EndsPartial>(import.meta.url, 'markdup', (_, header) => {
  const libraries = new Libraries(header as AlignmentHeader);
  return (reads, output) => {
    output.reserve(4 * End.width * reads.length);
    const rows = new Int32Array(output.bytes.buffer, output.bytes.byteOffset, End.width * reads.length);
    const tallies = new Int32Array(Tally.width * libraries.names.length);
    let bytes: Buffer = output.bytes;
    let { view } = output;
    let at = 0;
    for (let number = 0; number < reads.length; number++) {
      const read = reads[number];
      const readGroup = libraries.readGroupOf(read);
      const library = libraries.ofReadGroup[readGroup];
      const tally = tallyOf(read.flags);
      tallies[Tally.width * library + tally]++;
      if (tally < Tally.unpaired || read.rawContig < 0) continue;
      if (read.bytes !== bytes) [bytes, view] = [read.bytes, viewOf(read.bytes)];
      describeEnd(read, view, readGroup, library, rows, at);
      rows[at + End.number + 1] = number;
      at += End.width;
    }
    output.length = 4 * at;
    return { count: reads.length, tallies, checkpoints: findSortCheckpoints(reads) };
  };
});

function tallyOf(flags: number): number {
  if (flags & Flag.unmapped) return Tally.unmapped;
  if (flags & (Flag.secondary | Flag.supplementary)) return Tally.notPrimary;
  return (flags & (Flag.paired | Flag.mateUnmapped)) === Flag.paired ? Tally.paired : Tally.unpaired;
}
