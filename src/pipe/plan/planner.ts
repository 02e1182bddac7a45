import { resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import type { Chunk } from '../spec/chunk.js';
import { findUses } from '../spec/placeholders.js';
import { chooseFeed } from '../spec/plan.js';
import { isOrdered } from '../spec/settings.js';
import { Scan, type ScanOptions } from '../store/scan.js';
import type { Seeker } from '../store/store.js';
import { type Budget, defaultBudget, equalShares } from './budget.js';
import { ChunkBuilder } from './chunk-builder.js';
import { findContigOrder } from './find-contig-order.js';
import { cutGenome } from './genome-cutter.js';
import type { Inputs } from './inputs.js';
import { inGenomeOrder, inLockstep, type PickInput } from './interleave.js';
import { measure } from './measure.js';
import { type Cutter, RecordCutter } from './record-cutter.js';
import { RegionCutter } from './region-cutter.js';
import type { CutRules } from './rules.js';

export type PlannerOptions = Pick<ScanOptions, 'folder' | 'name' | 'level' | 'signal'>;

/**
 * Cuts the inputs in one pass. Cuts follow from the inputs alone,
 * so they are the same with or without an index, and on any number of threads.
 */
export class Planner {
  private readonly ready: ChunkBuilder[] = [];
  /** For each input, the offset before which no later chunk needs anything. */
  private readonly floors: number[];
  private chunkCount = 0;

  private constructor(
    private readonly inputs: Inputs,
    private readonly settings: CutRules,
    readonly scans: readonly Scan[],
    private readonly signal: AbortSignal | undefined,
  ) {
    this.floors = scans.map(() => 0);
  }

  static async open(inputs: Inputs, settings: CutRules, options: PlannerOptions): Promise<Planner> {
    const groupsAll = !cutsByRegion(inputs, settings);
    if (groupsAll && findUses(settings).region) {
      throw new UsageError('{region} and {bed} need chunks with a region, and these are cut by records');
    }
    const scans: Scan[] = [];
    for (const [number, input] of inputs.sources.entries()) {
      const format = chooseFeed(inputs.descriptions[number].format, settings);
      scans.push(await Scan.open(input, { ...options, name: `${options.name}${number}`, format, groupsAll }));
    }
    return new Planner(inputs, settings, scans, options.signal);
  }

  /** An input without records still gives one chunk, so that the tool writes its header. */
  async *chunks(): AsyncGenerator<Chunk> {
    if (this.inputs.genome === undefined) yield* this.cutRecords();
    else for await (const builder of cutGenome(this.inputs, this.settings, this.signal)) yield this.toChunk(builder);
    if (this.chunkCount === 0) yield this.toChunk(new ChunkBuilder(this.scans.length));
  }

  private async *cutRecords(): AsyncGenerator<Chunk> {
    const [cutter, pickInput] = await this.createCutter(await this.createBudget());
    const seeker = await this.openSeeker();
    const current: (Scan | undefined)[] = [];
    for (const scan of this.scans) current.push((await scan.refill()) && scan.advance() ? scan : undefined);
    for (
      let drained = cutBuffered(current, pickInput, cutter);
      drained >= 0;
      drained = cutBuffered(current, pickInput, cutter)
    ) {
      yield* this.takeReady();
      if (seeker !== undefined) cutter.seek?.(this.scans[0], seeker);
      if (!((await this.scans[drained].refill()) && this.scans[drained].advance())) current[drained] = undefined;
    }
    cutter.finish();
    this.inputs.checkContigs(this.scans.map(({ contigs }) => contigs));
    yield* this.takeReady();
  }

  /** Deletes the copied records that only finished chunks needed. */
  discard(isNeeded: (file: string) => boolean): void {
    for (const [input, { store }] of this.scans.entries()) store.discard(this.floors[input], isNeeded);
  }

  close(): void {
    for (const scan of this.scans) scan.close();
  }

  private async openSeeker(): Promise<Seeker | undefined> {
    const { inputs, settings, scans } = this;
    const canSeek = scans.length === 1 && cutsByRegion(inputs, settings) && typeof settings.chunkSize !== 'number';
    return canSeek ? scans[0].store.openSeeker?.(settings.flank) : undefined;
  }

  private async createCutter(budget: Budget): Promise<[Cutter, PickInput]> {
    const { inputs, settings, scans } = this;
    const names = inputs.sources.map(({ name = 'the input' }) => name);
    const shared = { inputCount: scans.length, budget, emit: (builder: ChunkBuilder) => void this.ready.push(builder) };
    if (!cutsByRegion(inputs, settings)) {
      const rules = { ...shared, chunkRecords: settings.chunkRecords, sideBySide: scans };
      return [new RecordCutter(rules), inLockstep(names)];
    }
    const { header, targets } = inputs;
    const cutter = new RegionCutter({ ...shared, settings, header, targets, usesRegion: findUses(settings).oneRegion });
    return [cutter, inGenomeOrder(scans, names, header.dictionary, await findContigOrder(inputs.sources))];
  }

  private async createBudget(): Promise<Budget> {
    const { inputs, settings, scans } = this;
    const firstOffsets = scans.map(({ offset }) => offset);
    const totalBy = (limit: number): number | undefined => {
      const sizes = scans.map(
        ({ store }, at) => (store.endBy(firstOffsets[at] + limit) ?? Infinity) - firstOffsets[at],
      );
      const total = sizes.reduce((sum, size) => sum + size);
      return total < Infinity ? total : undefined;
    };
    if (settings.chunks === undefined) {
      const roughTotal = scans.reduce((sum, { store }, at) => sum + store.estimateSize(firstOffsets[at]), 0);
      return defaultBudget(totalBy, roughTotal);
    }
    return equalShares(totalBy(Infinity) ?? (await measure(inputs, settings.feed)), settings.chunks);
  }

  private *takeReady(): Generator<Chunk> {
    const { expect, keep, collect } = this.settings;
    const kind = keep === 'clip' ? 'feature' : expect && resolveFormat(expect).kind;
    // Unplaced reads give no variant or interval that a chunk could own.
    const leavesUnplaced = collect === undefined && keep !== 'all' && (kind === 'variant' || kind === 'feature');
    for (const builder of this.ready.splice(0))
      if (builder.spans.length > 0 || !leavesUnplaced) yield this.toChunk(builder);
  }

  private toChunk({ spans, firstRecord, feeds, fedRecords, records, bytes, unread }: ChunkBuilder): Chunk {
    for (const [input, { bounds }] of feeds.entries()) this.floors[input] = bounds[0] ?? this.floors[input];
    return {
      number: this.chunkCount++,
      spans,
      firstRecord,
      isUnplaced: (spans.length === 0 && records > 0 && cutsByRegion(this.inputs, this.settings)) || undefined,
      feeds: feeds.map((ranges, input) => this.scans[input].slice(ranges)),
      fedRecords,
      records,
      bytes,
      leaps: unread.length > 0 ? unread : undefined,
    };
  }
}

function cutsByRegion({ header }: Inputs, { chunkRecords }: CutRules): boolean {
  return chunkRecords === undefined && isOrdered(header);
}

/** Cuts until an input has no more buffered records, and says which. -1 means that all have ended. */
function cutBuffered(scans: readonly (Scan | undefined)[], pickInput: PickInput, cutter: Cutter): number {
  for (let input = pickInput(scans); input >= 0; input = pickInput(scans)) {
    const scan = scans[input] as Scan;
    cutter.add(input, scan);
    if (!scan.advance()) return input;
  }
  return -1;
}
