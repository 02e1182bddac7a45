import { resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import type { Inputs } from '../inputs.js';
import { isOrdered, type Settings } from '../settings.js';
import { Scan, type ScanOptions } from '../store/scan.js';
import { findUses } from '../tool/placeholders.js';
import { chooseFeed } from '../work/plan.js';
import { type Budget, defaultBudget, equalShares } from './budget.js';
import type { Chunk } from './chunk.js';
import { type ContigOrder, findContigOrders } from './contig-orders.js';
import { Draft } from './draft.js';
import { Leaper } from './leaper.js';
import { measure } from './measure.js';
import { type Cutter, RecordCutter } from './record-cutter.js';
import { RegionCutter } from './region-cutter.js';
import { inGenomeOrder, inLockstep, type Turns } from './take-turns.js';

export type PlannerOptions = Pick<ScanOptions, 'folder' | 'name' | 'level' | 'signal'>;

/**
 * Cuts the inputs in one pass. Cuts follow from the inputs alone,
 * so they are the same with or without an index, and on any number of threads.
 */
export class Planner {
  private readonly ready: Draft[] = [];
  /** For each input, the offset before which no later chunk needs anything. */
  private readonly floors: number[];
  private chunkCount = 0;

  private constructor(
    private readonly inputs: Inputs,
    private readonly settings: Settings,
    readonly scans: readonly Scan[],
  ) {
    this.floors = scans.map(() => 0);
  }

  static async open(inputs: Inputs, settings: Settings, options: PlannerOptions): Promise<Planner> {
    const groupsAll = !cutsByRegion(inputs, settings);
    if (groupsAll && findUses(settings).region) {
      throw new UsageError('{region} and {bed} need chunks with a region, and these are cut by records');
    }
    const scans: Scan[] = [];
    for (const [number, lane] of inputs.lanes.entries()) {
      const format = chooseFeed(inputs.descriptions[number].format, settings);
      scans.push(await Scan.open(lane, { ...options, name: `${options.name}${number}`, format, groupsAll }));
    }
    return new Planner(inputs, settings, scans);
  }

  /** An input without records still gives one chunk, so that the tool writes its header. */
  async *chunks(): AsyncGenerator<Chunk> {
    const [cutter, turns] = this.createCutter(await this.createBudget(), await this.findContigOrders());
    const leaper = await this.openLeaper();
    const current: (Scan | undefined)[] = [];
    for (const scan of this.scans) current.push((await scan.refill()) && scan.advance() ? scan : undefined);
    for (let dry = cutAtHand(current, turns, cutter); dry >= 0; dry = cutAtHand(current, turns, cutter)) {
      yield* this.takeReady();
      if (leaper !== undefined) cutter.leap?.(leaper);
      if (!((await this.scans[dry].refill()) && this.scans[dry].advance())) current[dry] = undefined;
    }
    cutter.finish();
    this.inputs.checkContigs(this.scans.map(({ contigs }) => contigs));
    yield* this.takeReady();
    if (this.chunkCount === 0) yield this.toChunk(new Draft(this.scans.length));
  }

  /** Deletes the copied records that only finished chunks needed. */
  discard(isNeeded: (file: string) => boolean): void {
    for (const [input, { store }] of this.scans.entries()) store.discard(this.floors[input], isNeeded);
  }

  close(): void {
    for (const scan of this.scans) scan.close();
  }

  private async openLeaper(): Promise<Leaper | undefined> {
    const { inputs, settings, scans } = this;
    const canLeap = scans.length === 1 && cutsByRegion(inputs, settings) && typeof settings.chunkSize !== 'number';
    return canLeap ? Leaper.open(scans[0], settings.flank) : undefined;
  }

  private async findContigOrders(): Promise<ContigOrder[]> {
    const { inputs, settings } = this;
    return inputs.lanes.length > 1 && cutsByRegion(inputs, settings) ? findContigOrders(inputs.lanes) : [];
  }

  private createCutter(budget: Budget, orders: readonly ContigOrder[]): [Cutter, Turns] {
    const { inputs, settings, scans } = this;
    const names = inputs.lanes.map(({ name = 'the input' }) => name);
    const shared = { inputCount: scans.length, budget, emit: (draft: Draft) => void this.ready.push(draft) };
    if (!cutsByRegion(inputs, settings)) {
      return [new RecordCutter({ ...shared, chunkRecords: settings.chunkRecords }), inLockstep(names)];
    }
    const { header, targets } = inputs;
    const cutter = new RegionCutter({ ...shared, settings, header, targets, usesRegion: findUses(settings).oneRegion });
    return [cutter, inGenomeOrder(scans, names, header.dictionary, orders)];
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
    return equalShares(totalBy(Infinity) ?? (await measure(inputs, settings)), settings.chunks);
  }

  private *takeReady(): Generator<Chunk> {
    const { expect, keep } = this.settings;
    const kind = keep === 'clip' ? 'feature' : expect && resolveFormat(expect).kind;
    // Unplaced reads give no variant or interval that a chunk could own.
    const leavesUnplaced = keep !== 'all' && (kind === 'variant' || kind === 'feature');
    for (const draft of this.ready.splice(0)) if (draft.spans.length > 0 || !leavesUnplaced) yield this.toChunk(draft);
  }

  private toChunk({ spans, firstRecord, feeds, fedRecords, records, bytes, leaps }: Draft): Chunk {
    for (const [input, { bounds }] of feeds.entries()) this.floors[input] = bounds[0] ?? this.floors[input];
    return {
      number: this.chunkCount++,
      spans,
      firstRecord,
      isUnplaced: (spans.length === 0 && records > 0 && cutsByRegion(this.inputs, this.settings)) || undefined,
      feeds: feeds.map((ranges, input) => this.scans[input].excerpt(ranges)),
      fedRecords,
      records,
      bytes,
      leaps: leaps.length > 0 ? leaps : undefined,
    };
  }
}

function cutsByRegion({ header }: Inputs, { chunkRecords }: Settings): boolean {
  return chunkRecords === undefined && isOrdered(header);
}

/** Cuts until an input has no more records at hand, and says which. -1 means that all have ended. */
function cutAtHand(scans: readonly (Scan | undefined)[], turns: Turns, cutter: Cutter): number {
  for (let input = turns(scans); input >= 0; input = turns(scans)) {
    const scan = scans[input] as Scan;
    cutter.add(input, scan);
    if (!scan.advance()) return input;
  }
  return -1;
}
