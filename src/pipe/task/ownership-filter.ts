import { DataError } from '../../model/errors.js';
import { ENDLESS, halfOf, type Span, type Work } from '../spec/chunk.js';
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
  lastStart: number;
}

/** Decides, record by record, what a chunk owns of its output. */
export class OwnershipFilter {
  keptRecords = 0;
  isSorted = true;
  readonly atFirstCut = new RangeList();
  readonly atLastCut = new RangeList();
  readonly otherContigs = new Set<string>();
  private readonly outputs = new Map<string | undefined, SpanOutput>();
  private readonly all = new RangeList();
  private readonly halfFlank: number;
  private strayCount = 0;
  private firstStray = '';
  private contig: string | undefined;
  private output: SpanOutput | undefined;

  constructor(
    private readonly work: Work,
    private readonly settings: Pick<Settings, 'keep' | 'flank'>,
  ) {
    for (const span of work.spans) this.outputs.set(span.contig, { span, kept: new RangeList(), lastStart: 0 });
    this.halfFlank = halfOf(settings.flank);
  }

  /** In the order of the chunk's contigs, whatever their order in the output. */
  get kept(): RangeList {
    const kept = new RangeList();
    for (const ranges of [this.all, ...[...this.outputs.values()].map((output) => output.kept)]) kept.addAll(ranges);
    return kept;
  }

  get strays(): Strays | undefined {
    const contigs = [...this.otherContigs].slice(0, MOST_STRAY_CONTIGS);
    return this.strayCount === 0 ? undefined : { count: this.strayCount, first: this.firstStray, contigs };
  }

  add(record: Scan): void {
    const { contig, offset, size } = record;
    if (this.settings.keep !== 'all' && this.work.spans.length > 0) {
      this.addPlaced(record);
      return;
    }
    if (this.settings.keep !== 'all' && this.work.isUnplaced && contig !== undefined) {
      // As of the flanks, a tool may speak of places where it was given nothing. But a read that it placed would be lost.
      if (record.header.kind !== 'alignment') return;
      throw new DataError(
        `has a record on ${contig}, made from unplaced reads, that no chunk owns. ${KEEP_ALL_ADVICE}`,
      );
    }
    this.all.add(offset, offset + size);
    this.keptRecords++;
  }

  private addPlaced(record: Scan): void {
    const { contig, start, offset, size } = record;
    if (contig === undefined) {
      throw new DataError(`has a record without a position, which no chunk owns. ${KEEP_ALL_ADVICE}`);
    }
    if (contig !== this.contig) [this.contig, this.output] = [contig, this.outputs.get(contig)];
    const { output } = this;
    if (output === undefined) {
      this.otherContigs.add(contig);
      this.addStray(record);
      return;
    }
    const { span } = output;
    const isClipped = this.settings.keep === 'clip';
    // The last base of the record that can make it belong somewhere.
    const last = isClipped ? record.end - 1 : start;
    if (last >= span.ownStart && start < span.ownEnd) {
      if (span.targets === undefined || isOnTarget(span, record.isZeroLength ? start - 1 : start, record.end))
        this.keep(output, record);
    } else if (!isClipped && isOutOfReach(span, start, this.settings.flank)) {
      this.addStray(record);
    }
    if (span.ownStart === span.start && this.isAtCut(record, last, span.start)) {
      this.atFirstCut.add(offset, offset + size);
    }
    if (span.ownEnd === span.end && this.isAtCut(record, last, span.end)) {
      if (span === this.work.spans.at(-1)) this.atLastCut.add(offset, offset + size);
    }
    if (!isClipped && span.targets === undefined) this.keepInterior(output, record);
  }

  /** Away from the cuts each record is just kept, so those that follow this one there are taken together. */
  private keepInterior(output: SpanOutput, record: Scan): void {
    const { span } = output;
    const { start, offset, size } = record;
    if (start < Math.max(span.ownStart, span.start + this.halfFlank)) return;
    this.keptRecords += record.absorbBefore(Math.min(span.ownEnd, span.end - this.halfFlank));
    if (record.size === size) return;
    output.kept.add(offset + size, offset + record.size);
    output.lastStart = record.start;
  }

  /** A variant that spans the cut counts from any distance: each side begins a gVCF block at its own edge. */
  private isAtCut(record: Scan, last: number, cut: number): boolean {
    if (record.start >= cut + this.halfFlank) return false;
    return last >= cut - this.halfFlank || (record.header.kind === 'variant' && record.end > cut);
  }

  private keep(output: SpanOutput, { start, offset, size }: Scan): void {
    if (start < output.lastStart) this.isSorted = false;
    output.lastStart = start;
    output.kept.add(offset, offset + size);
    this.keptRecords++;
  }

  private addStray({ contig, start }: Scan): void {
    if (this.strayCount++ === 0) this.firstStray = `${contig}:${start + 1}`;
  }
}

function isOutOfReach({ start, end, reachStart, reachEnd }: Span, position: number, flank: number): boolean {
  return position < Math.min(start - flank, reachStart) || position >= Math.max(end + flank, reachEnd);
}

function isOnTarget({ targets = [], end: spanEnd, ownEnd }: Span, start: number, end: number): boolean {
  if (start >= spanEnd) return ownEnd === ENDLESS;
  let low = 0;
  for (let high = targets.length / 2; low < high; ) {
    const middle = (low + high) >>> 1;
    if (targets[2 * middle + 1] > start) high = middle;
    else low = middle + 1;
  }
  return targets[2 * low] < end;
}
