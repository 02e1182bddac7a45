import type { Alignment } from '../../../model/alignment/alignment.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import { checkLimit } from '../../../model/limits.js';
import type { GenomicRecord } from '../../../model/record.js';
import { overlapEnd, overlapStart } from '../../../model/region.js';
import { defineKernel, type Work } from '../../../streams/kernels/kernel.js';
import { createReadFilter } from '../../../streams/loci/options.js';
import { type ContigLengths, createContigLengths } from './contig-lengths.js';
import { RecordCounter } from './counter.js';
import type { KernelOptions } from './options.js';

export const MAX_POSITION = 10 ** 13;

/** Records in a row that share a contig and ascend. Their changes are in the kernel's output. */
export interface Segment {
  readonly contig: string | undefined;
  readonly firstStart: number;
  readonly lastStart: number;
  readonly changeCount: number;
}

/** A record out of order begins a new segment, so the merge checks the whole order by checking segments. */
export const coverageKernel = defineKernel<KernelOptions, GenomicRecord, Segment[]>(
  import.meta.url,
  'coverage',
  (options, { kind, dictionary }) => {
    const lengthOf = createContigLengths(dictionary, options.genome);
    return kind === 'alignment'
      ? (countReads(options, lengthOf) as Work<GenomicRecord, Segment[]>)
      : countIntervals(options, lengthOf);
  },
);

export function fieldsFor(kind: string, { minBaseQuality }: KernelOptions): string[] {
  if (kind !== 'alignment') return ['contig', 'start', 'end'];
  return ['flags', 'contig', 'start', 'cigar', 'mappingQuality', ...(minBaseQuality ? ['sequence', 'qualities'] : [])];
}

function countReads(options: KernelOptions, lengthOf: ContigLengths): Work<Alignment, Segment[]> {
  const counter = new RecordCounter(options);
  const counts = createReadFilter(options);
  return bySegments(counter, lengthOf, (reads, first) => {
    const contig = reads[first].rawContig;
    let lastStart = reads[first].rawStart;
    let index = first;
    for (; index < reads.length; index++) {
      const read = reads[index];
      const start = read.rawStart;
      if (read.rawContig !== contig || (start < lastStart && contig >= 0)) break;
      lastStart = start;
      if ((start | contig) < 0 || !counts(read)) continue;
      if (options.wholeSpans) counter.addInterval(start, read.rawEnd);
      else counter.addRead(read, start);
    }
    return index;
  });
}

function countIntervals(options: KernelOptions, lengthOf: ContigLengths): Work<GenomicRecord, Segment[]> {
  const counter = new RecordCounter(options);
  return bySegments(counter, lengthOf, (records, first) => {
    const { contig } = records[first];
    let lastStart = -Infinity;
    let index = first;
    for (; index < records.length; index++) {
      const { contig: own, start = 0, end = 0 } = records[index];
      if (own !== contig || start < lastStart) break;
      lastStart = start;
      checkLimit('the end of an interval', end, MAX_POSITION);
      if (contig === undefined) continue;
      const to = start < counter.contigLength ? overlapEnd(start, end) : end;
      counter.addInterval(overlapStart(start, end), to, Math.min(start, to - 1));
    }
    return index;
  });
}

/** `countSegment` counts from a record on, and returns the index of the first that is not of its segment. */
function bySegments<R extends GenomicRecord>(
  counter: RecordCounter,
  lengthOf: ContigLengths,
  countSegment: (records: readonly R[], first: number) => number,
): Work<R, Segment[]> {
  return (records: readonly R[], output: ByteWriter) => {
    const segments: Segment[] = [];
    counter.changes.clear();
    for (let first = 0; first < records.length; ) {
      const { contig, start: firstStart = 0 } = records[first];
      counter.contigLength = lengthOf(contig ?? '') ?? Infinity;
      first = countSegment(records, first);
      const lastStart = records[first - 1].start ?? 0;
      segments.push({ contig, firstStart, lastStart, changeCount: counter.changes.flush(output) });
    }
    return segments;
  };
}
