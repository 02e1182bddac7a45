import type { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import { checkKind } from '../../../streams/check-kind.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import type { Sink } from '../../../streams/types.js';
import { addReads, emptyFlagCounts, type FlagStatistics } from './counts.js';

// All that is counted follows from a read's flags and two more bits. So reads are tallied by that class,
// and the rules are applied once for each class.
const FLAG_BITS = 0xfff;
const MATE_ELSEWHERE = 0x1000;
const WELL_MAPPED = 0x2000;
const CLASS_COUNT = 0x4000;
const GOOD_MAPPING_QUALITY = 5;
const FIELDS = ['flags', 'contig', 'mateContig', 'mappingQuality'];

/** Gives each class that occurs, followed by its tally. */
const tallyKernel = defineKernel<undefined, Alignment, number[]>(import.meta.url, 'flagstat', (_, header) => {
  checkKind({ header }, 'alignment');
  const tallies = new Int32Array(CLASS_COUNT);
  const classes = new Int32Array(CLASS_COUNT);
  return (reads) => {
    const partial: number[] = [];
    for (const key of classes.subarray(0, tally(reads, tallies, classes))) {
      partial.push(key, tallies[key]);
      tallies[key] = 0;
    }
    return partial;
  };
});

/** Lists the classes that occur, and returns their number. */
function tally(reads: readonly Alignment[], tallies: Int32Array, classes: Int32Array): number {
  let count = 0;
  for (let index = 0; index < reads.length; index++) {
    const read = reads[index];
    const key =
      (read.flags & FLAG_BITS) |
      (read.rawMateContig === read.rawContig ? 0 : MATE_ELSEWHERE) |
      (read.mappingQuality >= GOOD_MAPPING_QUALITY ? WELL_MAPPED : 0);
    if (tallies[key]++ === 0) classes[count++] = key;
  }
  return count;
}

/** Counts reads by their flags, as `samtools flagstat` does. */
export function flagstat(): Sink<Alignment, FlagStatistics> {
  return async (source, context) => {
    const totals = new Map<number, number>();
    const options = { ...context, fields: FIELDS, givesLists: true };
    for await (const { partial } of runKernel(source, tallyKernel, undefined, options)) {
      for (let at = 0; at < partial.length; at += 2)
        totals.set(partial[at], (totals.get(partial[at]) ?? 0) + partial[at + 1]);
    }
    const statistics = { passed: emptyFlagCounts(), failed: emptyFlagCounts() };
    for (const [key, count] of totals) {
      const counts = key & Flag.qualityFail ? statistics.failed : statistics.passed;
      const kind = {
        flags: key,
        isMateElsewhere: (key & MATE_ELSEWHERE) !== 0,
        isWellMapped: (key & WELL_MAPPED) !== 0,
      };
      addReads(counts, kind, count);
    }
    return statistics;
  };
}
