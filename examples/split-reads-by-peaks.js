// Writes the reads that overlap a peak to one file, and all others to another.
//   node examples/split-reads-by-peaks.js sample.bam peaks.bed inside.bam outside.bam
// Like: bedtools intersect -u, and then -v
import { pipeline } from 'node:stream/promises';
import { antiJoin, IntervalIndex, readAlignments, readFeatures, semiJoin, write } from 'lociflow';

const [reads, peaksFile, inside, outside] = process.argv.slice(2);
const peaks = await IntervalIndex.build(readFeatures(peaksFile));

await pipeline(readAlignments(reads), semiJoin(peaks), write(inside));
await pipeline(readAlignments(reads), antiJoin(peaks), write(outside));
