import type { Header } from '../../model/record.js';
import type { RegionSet } from '../../model/region-set.js';
import { feedsOnce } from '../spec/placeholders.js';
import type { Scan } from '../store/scan.js';
import type { Seeker } from '../store/store.js';
import { Budget, CHUNK_BYTES } from './budget.js';
import type { ChunkBuilder } from './chunk-builder.js';
import { ContigCutter, type ContigRules } from './contig-cutter.js';
import { ContigPacker } from './contig-packer.js';
import { ContigTargets } from './contig-targets.js';
import { RecentRecords } from './recent-records.js';
import { type Cutter, RecordCutter } from './record-cutter.js';
import type { CutRules } from './rules.js';

export interface RegionRules {
  readonly settings: CutRules;
  readonly header: Header;
  readonly inputCount: number;
  readonly targets: RegionSet | undefined;
  readonly budget: Budget;
  /** Whether the command names its region. It then gets one contig at a time, and all unplaced reads at once. */
  readonly usesRegion: boolean;
  emit(builder: ChunkBuilder): void;
}

/** Cuts sorted records by position. */
export class RegionCutter implements Cutter {
  private readonly packer: ContigPacker;
  private readonly contigRules: ContigRules;
  private readonly seen = new Set<string>();
  private readonly feedsOnce: boolean;
  private readonly cutsByData: boolean;

  private contig: ContigCutter | undefined;
  private unplaced: RecordCutter | undefined;
  private nextInDictionary = 0;

  constructor(private readonly rules: RegionRules) {
    const { chunkSize, keep, runEmpty } = rules.settings;
    const coreSize = typeof chunkSize === 'number' ? chunkSize : undefined;
    this.feedsOnce = feedsOnce(rules.settings);
    this.cutsByData = chunkSize === undefined;
    const flank = keep === 'all' ? 0 : rules.settings.flank;

    this.packer = new ContigPacker({
      coreSize,
      isOneContigEach: rules.usesRegion || chunkSize === 'contig',
      emit: rules.emit,
    });
    const emit = (builder: ChunkBuilder, isCut: boolean): void => this.packer.add(builder, isCut);
    this.contigRules = { inputCount: rules.inputCount, flank, coreSize, runEmpty, recent: new RecentRecords(), emit };
  }

  add(input: number, record: Scan): void {
    const { contig: name, offset, size } = record;
    if (name === undefined) {
      this.unplaced ??= this.beginUnplaced();
      this.unplaced.add(input, record);
      return;
    }
    const { budget } = this.rules;
    const contig = this.contig?.targets.contig === name ? this.contig : this.enter(name);
    const start = this.feedsOnce ? placeOnTarget(record, contig.targets) : record.start;
    if (start === Infinity) return;
    if (this.cutsByData && budget.isUsedUp && contig.cutAt(start, this.leastCoreSize())) budget.renew();
    contig.add(input, start, this.feedsOnce ? start + 1 : record.end, offset, size);
    budget.spent += size;
  }

  seek(scan: Scan, seeker: Seeker): void {
    const { budget } = this.rules;
    const builder = this.unplaced === undefined ? this.contig?.soleBuilder : undefined;
    const offset = scan.offset + scan.size;
    const seek = builder && seeker.seek(scan.contig as string, offset, this.cutsByData ? budget.room : Infinity);
    if (builder === undefined || seek === undefined) return;
    scan.continueAt(seek);
    builder.addUnread(seek.unread, offset, seek.offset - offset);
    budget.spent += seek.offset - offset;
  }

  finish(): void {
    if (this.unplaced === undefined) this.finishContigs();
    else this.unplaced.finish();
  }

  /** Flanks are worked on twice. That is worth more to split a large chunk than to even out the last ones. */
  private leastCoreSize(): number {
    const { settings, budget } = this.rules;
    if (settings.chunks !== undefined) return 1;
    return Math.max(1, this.contigRules.flank * (budget.spentOnChunk < CHUNK_BYTES ? 12 : 2));
  }

  private enter(name: string): ContigCutter {
    const { header, budget } = this.rules;
    this.contig?.finish();
    if (this.cutsByData && (budget.isUsedUp || this.rules.usesRegion)) {
      this.packer.flush();
      budget.renew();
    }
    // Other records need not follow their dictionary, so only their end tells which contigs are empty.
    if (header.kind === 'alignment') this.passEmptyContigs(header.dictionary.numberOf(name) ?? 0);
    this.contig = this.begin(name);
    return this.contig;
  }

  private begin(name: string): ContigCutter {
    const { header, targets } = this.rules;
    if (this.contigRules.runEmpty) this.seen.add(name);
    return new ContigCutter(
      new ContigTargets(name, header.dictionary.get(name)?.length, targets?.on(name)),
      this.contigRules,
    );
  }

  private passEmptyContigs(limit: number): void {
    if (!this.contigRules.runEmpty) return;
    for (; this.nextInDictionary < limit; this.nextInDictionary++) {
      const { name } = this.rules.header.dictionary.contigs[this.nextInDictionary];
      if (!this.seen.has(name)) this.begin(name).finish();
    }
  }

  private finishContigs(): void {
    const { header, targets } = this.rules;
    this.contig?.finish();
    this.passEmptyContigs(header.dictionary.size);
    if (this.contigRules.runEmpty && header.dictionary.size === 0 && targets !== undefined) {
      const covered = new Set([...this.seen].map((name) => targets.on(name)));
      for (const { contig } of targets.regions) {
        if (!this.seen.has(contig) && !covered.has(targets.on(contig))) this.begin(contig).finish();
      }
    }
    this.packer.flush();
  }

  private beginUnplaced(): RecordCutter {
    const { inputCount, usesRegion, emit } = this.rules;
    this.finishContigs();
    const budget = usesRegion ? new Budget(() => Infinity) : this.rules.budget;
    budget.renew();
    return new RecordCutter({ inputCount, budget, emit });
  }
}

/** A record goes with the first target that it can overlap. That keeps the records in their order. */
function placeOnTarget({ start, isZeroLength }: Scan, targets: ContigTargets): number {
  const position = targets.firstFrom(start);
  return position === Infinity && isZeroLength && targets.endsTargetAt(start) ? start - 1 : position;
}
