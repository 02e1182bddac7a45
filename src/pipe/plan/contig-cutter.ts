import { ENDLESS, type Span } from '../spec/chunk.js';
import { ChunkBuilder } from './chunk-builder.js';
import type { ContigTargets } from './contig-targets.js';
import type { RecentRecords } from './recent-records.js';

export interface ContigRules {
  readonly inputCount: number;
  /** Records this near to a core are fed with it. */
  readonly flank: number;
  /** Absent where cuts are made by `cutAt`. */
  readonly coreSize: number | undefined;
  readonly runEmpty: boolean;
  readonly recent: RecentRecords;
  /** Takes each finished span, in order, and whether the contig goes on after it. */
  emit(builder: ChunkBuilder, isCut: boolean): void;
}

class OpenCore {
  readonly builder: ChunkBuilder;
  reachStart = Infinity;
  reachEnd = -Infinity;

  constructor(
    readonly start: number,
    public end: number,
    inputCount: number,
  ) {
    this.builder = new ChunkBuilder(inputCount);
  }

  feed(input: number, start: number, end: number, offset: number, size: number): void {
    this.builder.feed(input, offset, size);
    if (start < this.reachStart) this.reachStart = start;
    if (end > this.reachEnd) this.reachEnd = end;
  }
}

/** Assigns the sorted records of one contig to cores. A core is open from when the records reach its left flank. */
export class ContigCutter {
  private readonly open: OpenCore[] = [];
  /** Where the next core of fixed size begins. */
  private nextStart = Infinity;
  private ownedUpTo = -ENDLESS;
  private reach = -Infinity;
  private lastStart = -1;

  constructor(
    readonly targets: ContigTargets,
    private readonly rules: ContigRules,
  ) {
    rules.recent.clear();
    if (rules.coreSize === undefined) this.begin(0, Infinity);
    else this.nextStart = targets.firstFrom(0);
  }

  add(input: number, start: number, end: number, offset: number, size: number): void {
    const { open } = this;
    const { flank, recent } = this.rules;
    if (this.nextStart - flank <= start) this.beginFixedCores(start);
    while (open.length > 0 && open[0].end + flank <= start) this.endFirst();
    for (let index = 0; index < open.length; index++) {
      const core = open[index];
      if (end > core.start - flank) core.feed(input, start, end, offset, size);
      if (start >= core.start && start < core.end) core.builder.own(size);
    }
    recent.add(input, start, end, offset, size, start - flank);
    if (end > this.reach) this.reach = end;
    this.lastStart = start;
  }

  /** Begins a core where the next record starts, unless that would leave the last one narrower than `leastSize`. */
  cutAt(position: number, leastSize: number): boolean {
    const core = this.open[this.open.length - 1];
    if (position <= this.lastStart || position < core.start + leastSize) return false;
    if (position >= (this.targets.length ?? Infinity) || this.targets.endsTargetAt(position)) return false;
    core.end = position;
    this.begin(position, Infinity);
    return true;
  }

  /** That of the one core that is open, once the records have left the flank of the core before. */
  get soleBuilder(): ChunkBuilder | undefined {
    return this.open.length === 1 ? this.open[0].builder : undefined;
  }

  finish(): void {
    this.beginFixedCores(Infinity);
    while (this.open.length > 0) this.endFirst();
  }

  /** Begins those that a record at `position`, or an earlier one, is fed to. The others are empty. */
  private beginFixedCores(position: number): void {
    const { flank, coreSize = Infinity, runEmpty } = this.rules;
    const { length, regions } = this.targets;
    const lastTargetEnd = regions?.at(-1)?.end ?? Infinity;
    const knownEnd = length ?? (lastTargetEnd < Infinity ? lastTargetEnd : this.reach);
    while (this.nextStart < Infinity && this.nextStart - flank <= position) {
      const start = this.nextStart;
      const end = start + coreSize >= (length ?? Infinity) ? Infinity : this.pastTargetEnd(start + coreSize);
      const isWanted = this.reach > start - flank || (runEmpty && (position < Infinity || start < knownEnd));
      if (position === Infinity && !isWanted) return;
      if (isWanted || position < end + flank) this.begin(start, end);
      this.nextStart = end === Infinity ? end : this.targets.firstFrom(end);
    }
  }

  /** A core also takes the zero-length intervals at the end of its last target. */
  private pastTargetEnd(position: number): number {
    return this.targets.endsTargetAt(position) ? position + 1 : position;
  }

  private begin(start: number, end: number): void {
    const { inputCount, flank, recent } = this.rules;
    const core = new OpenCore(start, end, inputCount);
    recent.forEachEndingAfter(start - flank, (...record) => core.feed(...record));
    this.open.push(core);
  }

  private endFirst(): void {
    const core = this.open.shift() as OpenCore;
    const span = this.toSpan(core, this.open[0]?.start);
    if (span === undefined || (core.builder.fedRecords === 0 && !this.rules.runEmpty)) return;
    this.ownedUpTo = span.targets === undefined ? span.ownEnd : span.end;
    core.builder.spans.push(span);
    this.rules.emit(core.builder, this.open.length > 0);
  }

  private toSpan(core: OpenCore, nextStart: number | undefined): Span | undefined {
    const { contig, length } = this.targets;
    const targets = this.targets.targetsIn(core.start, core.end);
    if (targets?.length === 0) return undefined;
    const [start, coreEnd] = [targets?.[0] ?? core.start, targets?.at(-1) ?? core.end];
    const end = coreEnd < Infinity ? coreEnd : Math.max(length ?? this.reach, this.lastStart + 1, start + 1);
    // Empty cores are not run, so each neighbour answers for the nearer half of them.
    const border =
      targets === undefined ? Math.floor((coreEnd + (nextStart ?? Infinity)) / 2) : this.pastTargetEnd(coreEnd);
    return {
      contig,
      start,
      end,
      targets: targets?.with(-1, end),
      ownStart: this.ownedUpTo,
      ownEnd: Math.min(border, ENDLESS),
      reachStart: Math.min(core.reachStart, start),
      reachEnd: Math.max(core.reachEnd, end),
      contigLength: length,
    };
  }
}
