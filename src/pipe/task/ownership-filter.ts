import { crc32 } from 'node:zlib';
import { DataError } from '../../model/errors.js';
import { halfOf, isStray, owns, type Span, type Work } from '../spec/chunk.js';
import type { Strays } from '../spec/result.js';
import type { Settings } from '../spec/settings.js';
import { RangeList } from '../store/range-list.js';
import type { Scan } from '../store/scan.js';

const MOST_STRAY_CONTIGS = 100;
export const KEEP_ALL_ADVICE = 'Use --keep all, which gives each record to one chunk and keeps all output';
/** Under `--keep all` such a tool would miss the reads that reach in from the chunk before. */
export const PILE_UP_ADVICE =
  'A pile-up, such as samtools depth, then needs -r {region} {source} to be right at the cuts';

interface SpanOutput {
  readonly span: Span;
  readonly kept: RangeList;
  readonly all: RangeList;
  lastStart: number;
}

/** Decides, record by record, what a chunk owns of its output, and notes what lies near its cuts. */
export class OwnershipFilter {
  keptRecords = 0;
  isSorted = true;
  placesChecksum = 0;
  readonly atFirstCut = new RangeList();
  readonly atLastCut = new RangeList();
  readonly head = new RangeList();
  readonly otherContigs = new Set<string>();
  private readonly outputs = new Map<string | undefined, SpanOutput>();
  /** What is kept without regard to its position. */
  private readonly unplaced = new RangeList();
  private readonly nearEnd = new RangeList();
  private readonly farthest = { end: 0, offset: 0, size: 0 };
  private strayCount = 0;
  private firstMoved: string | undefined;
  private contig: string | undefined;
  private contigChecksum = 0;
  private output: SpanOutput | undefined;

  constructor(
    private readonly work: Work,
    private readonly settings: Pick<Settings, 'keep' | 'flank'>,
  ) {
    for (const span of work.spans) {
      this.outputs.set(span.contig, { span, kept: new RangeList(), all: new RangeList(), lastStart: 0 });
    }
  }

  /** In the order of the chunk's contigs, whatever their order in the output. */
  list(which: 'kept' | 'all'): RangeList {
    const ranges = new RangeList();
    for (const output of this.outputs.values()) ranges.addAll(output[which]);
    ranges.addAll(this.unplaced);
    return ranges;
  }

  get tail(): RangeList {
    const { offset, size } = this.farthest;
    if (this.nearEnd.bounds.length === 0 && size > 0) this.nearEnd.add(offset, offset + size);
    return this.nearEnd;
  }

  get strays(): Strays | undefined {
    const contigs = [...this.otherContigs].slice(0, MOST_STRAY_CONTIGS);
    return this.strayCount === 0 ? undefined : { count: this.strayCount, moved: this.firstMoved, contigs };
  }

  add(record: Scan): void {
    const { contig, offset, size } = record;
    const { spans, isUnplaced } = this.work;
    if (this.settings.keep !== 'all' && spans.length > 0 && !(isUnplaced && contig === undefined)) {
      this.addPlaced(record);
      return;
    }
    if (this.settings.keep !== 'all' && isUnplaced && contig !== undefined) {
      // A tool may speak of places where it was given nothing. But a read that it placed would be lost.
      if (record.header.kind !== 'alignment') return;
      throw new DataError(
        `has a record on ${contig}, made from unplaced reads, that no chunk owns. ${KEEP_ALL_ADVICE}`,
      );
    }
    this.unplaced.add(offset, offset + size);
    this.keptRecords++;
  }

  private addPlaced(record: Scan): void {
    const { contig, start, end, offset, size, header } = record;
    if (contig === undefined) {
      throw new DataError(`has a record without a position, which no chunk owns. ${KEEP_ALL_ADVICE}`);
    }
    if (contig !== this.contig) {
      [this.contig, this.contigChecksum, this.output] = [contig, crc32(contig), this.outputs.get(contig)];
    }
    this.placesChecksum = (this.placesChecksum + mix(mix(this.contigChecksum + start) + end)) | 0;
    const { output } = this;
    if (output === undefined) {
      this.otherContigs.add(contig);
      this.strayCount++;
      if (header.kind !== 'feature' || start > 0) this.firstMoved ??= `${contig}:${start + 1}`;
      return;
    }
    const { span } = output;
    const { keep, flank } = this.settings;
    if (start < output.lastStart) this.isSorted = false;
    output.lastStart = start;
    output.all.add(offset, offset + size);
    if (owns(span, record, keep === 'clip')) {
      output.kept.add(offset, offset + size);
      this.keptRecords++;
    } else if (isStray(span, record, flank)) this.strayCount++;
    this.noteNearCuts(span, record);
    if (header.kind === 'alignment' && span.targets === undefined) this.keepInterior(output, record);
  }

  private noteNearCuts(span: Span, { start, end, offset, size }: Scan): void {
    const { keep, flank } = this.settings;
    const half = halfOf(flank);
    // The last base of the record that can make it belong somewhere.
    const last = keep === 'clip' ? end - 1 : start;
    const isAt = (cut: number): boolean => start < cut + half && (last >= cut - half || end > cut);
    if (span === this.work.spans[0] && (start < span.start + flank || this.head.bounds.length === 0)) {
      this.head.add(offset, offset + size);
      if (isAt(span.start)) this.atFirstCut.add(offset, offset + size);
    }
    if (span !== this.work.spans.at(-1)) return;
    if (end >= this.farthest.end) Object.assign(this.farthest, { end, offset, size });
    if (end <= span.end - flank) return;
    this.nearEnd.add(offset, offset + size);
    if (isAt(span.end)) this.atLastCut.add(offset, offset + size);
  }

  /** Away from the cuts each read is just kept, so those that follow this one there are taken together. */
  private keepInterior(output: SpanOutput, record: Scan): void {
    const { span } = output;
    const { start, offset, size } = record;
    if (start < span.start + this.settings.flank) return;
    this.keptRecords += record.absorbBefore(span.end - this.settings.flank);
    if (record.size === size) return;
    for (const ranges of [output.kept, output.all]) ranges.add(offset + size, offset + record.size);
    output.lastStart = record.start;
  }
}

/** Spreads a number over 32 bits, so that sums of different places differ. */
function mix(value: number): number {
  const product = Math.imul(value, 0x9e3779b1);
  return product ^ (product >>> 15);
}
