import { CHUNK_BYTES } from '../../plan/budget.js';
import { ENDLESS } from '../../spec/chunk.js';
import type { SeamDisagreement } from '../../spec/report.js';
import type { Derivation } from '../../workdir/derive-chunk.js';
import type { Segment, ToolRun } from '../segment.js';
import { extendOver, isIdle, isLinked, lastSpan, meetAt, spanOn } from '../segment.js';
import { chooseFirstMargin, findReach, GROWTH, insertBridge, planBridge } from './bridge.js';
import type { SeamRules, SeamVerdict } from './check-seam.js';
import { checkSeam } from './check-seam.js';
import type { Obstacle, SeamLog } from './seam-log.js';

/**
 * Segments are held back until chunks with this much input follow them, since a later seam may show a record that
 * begins in them. Intervals can be far longer than other records, and take little room.
 */
const HELD_BYTES = CHUNK_BYTES;
const HELD_BYTES_FOR_INTERVALS = 8 * CHUNK_BYTES;
const MOST_HELD = 1000;

export interface MenderOptions {
  readonly rules: SeamRules;
  /** Each call gives the segments of the next planned chunk, or undefined at the end. */
  readonly next: () => Promise<Segment[] | undefined>;
  /** Gives the run of a derived chunk, or undefined if it can't be run from here. */
  readonly rerun: (derivation: Derivation) => Promise<ToolRun | undefined>;
  readonly log: SeamLog;
}

/**
 * Checks the seams in order, and mends those that disagree. What it does follows from the plan and the tool's outputs
 * alone, so it is the same on any executor and after a resume.
 */
export class Mender {
  private readonly segments: Segment[] = [];
  /** The seams among this many of them are settled. */
  private settled = 0;

  constructor(private readonly options: MenderOptions) {}

  /** The first planned chunk that may still be needed, if any that it has taken is. */
  get firstNeeded(): number {
    return this.segments.reduce((least, { run }) => Math.min(least, run.first), Infinity);
  }

  /** The first segment, before any seam is looked at. */
  async peek(): Promise<Segment | undefined> {
    await this.pull();
    return this.segments[0];
  }

  /** The final segments, in order. */
  async *run(): AsyncGenerator<Segment> {
    while (this.settled < this.segments.length || (await this.pull())) {
      if (this.settled === this.segments.length) continue;
      const isSeam = isLinked(this.segments[this.settled - 1], this.segments[this.settled]);
      if (isSeam) await this.settleSeam();
      else this.settled++;
      yield* this.take(this.countFinal());
    }
    yield* this.take(this.segments.length);
  }

  private *take(count: number): Generator<Segment> {
    for (let left = count; left > 0; left--) {
      this.carryBlocksOn();
      yield this.segments[0];
      this.segments.shift();
      this.settled--;
    }
  }

  /** A block of the first segment may reach over seams that agree, to one where it has to be joined. */
  private carryBlocksOn(): void {
    const { segments } = this;
    if (!isLinked(segments[0], segments[1])) return;
    const { contig, end, reachEnd } = lastSpan(segments[0].run.outcome);
    const reach = Math.max(reachEnd, end + this.options.rules.flank);
    const last = segments.findLastIndex(
      ({ joinsAtStart, spans }) => joinsAtStart && spans[0].contig === contig && spans[0].ownStart < reach,
    );
    for (let at = 0; at < last; at++) segments[at] = { ...segments[at], joinsAtEnd: true };
  }

  private async pull(): Promise<boolean> {
    const segments = await this.options.next();
    for (const segment of segments ?? []) {
      const last = this.segments.at(-1);
      // As if it had not been run, so that the neighbours on its two sides are compared with each other.
      if (last?.run.outcome.output?.writtenRecords && isLinked(last, segment) && isIdle(segment))
        this.segments[this.segments.length - 1] = extendOver(last, segment);
      else this.segments.push(segment);
    }
    return segments !== undefined;
  }

  private countFinal(): number {
    const { segments, settled } = this;
    const last = segments[settled - 1];
    if (last.spans.length === 0 || lastSpan(last).ownEnd === ENDLESS) return settled;
    let room =
      last.run.outcome.output?.kind === 'variant' || last.run.outcome.output?.kind === 'alignment'
        ? HELD_BYTES
        : HELD_BYTES_FOR_INTERVALS;
    const chainStart = Math.max(this.findChainStart(settled - 1), settled - MOST_HELD);
    let count = settled - 1;
    while (count > chainStart && room > 0) room -= segments[--count].run.outcome.bytes;
    return count;
  }

  /** Of the segments that are linked to one on its last contig. */
  private findChainStart(index: number): number {
    const { segments } = this;
    let start = index;
    while (segments[start].spans.length === 1 && isLinked(segments[start - 1], segments[start])) start--;
    return start;
  }

  /** Takes chunks until the chain from a segment reaches a position, or ends. Gives the index after it. */
  private async findChainEnd(index: number, position: number): Promise<number> {
    const { segments } = this;
    for (let end = index + 1; ; end++) {
      const { spans } = segments[end - 1];
      if (spans.length > 1 || spans[0].ownEnd === ENDLESS || Math.min(spans[0].ownEnd, spans[0].end) > position)
        return end;
      while (end === segments.length && (await this.pull()));
      if (!isLinked(segments[end - 1], segments[end])) return end;
    }
  }

  private async settleSeam(): Promise<void> {
    const { segments, settled: index } = this;
    const { rules, log } = this.options;
    const verdict = await checkSeam(segments[index - 1], segments[index], rules);
    const obstacle = verdict.extent === undefined ? undefined : await this.bridge(verdict);
    if (verdict.extent !== undefined && obstacle === undefined) return;
    const { contig, ownStart: cut } = segments[index].spans[0];
    log.addSeam({ contig, cut }, verdict, obstacle);
    segments.splice(index - 1, 2, ...meetAt(segments[index - 1], segments[index], verdict.point, verdict.joinsBlocks));
    this.settled++;
  }

  /** Runs an ever wider neighbourhood of the seam, until its own two seams agree. Gives the reason if that fails. */
  private async bridge({ disagreement, extent }: SeamVerdict): Promise<Obstacle | undefined> {
    const { segments, settled: index } = this;
    const { log, rerun } = this.options;
    // The seams that a bridge makes are not the user's, so they must lose nothing at any flank.
    const { mend } = this.options.rules;
    const rules: SeamRules = { ...this.options.rules, mend: mend === 'off' ? 'records' : mend };
    const { contig, cut } = disagreement as SeamDisagreement;
    const chainStart = this.findChainStart(index - 1);
    const hull = { start: cut, end: cut };
    let extents = extent === undefined ? [] : [extent];
    for (let margin = chooseFirstMargin(rules); ; margin *= GROWTH) {
      for (const found of extents)
        [hull.start, hull.end] = [Math.min(hull.start, found.start), Math.max(hull.end, found.end)];
      if (hull.start < spanOn(segments[chainStart], contig).ownStart && rules.keep !== 'clip') return 'written';
      const neighbourhood = { contig, ...hull, margin };
      const chain = segments.slice(chainStart, await this.findChainEnd(index, findReach(neighbourhood)));
      const bridge = planBridge(chain, neighbourhood);
      const run = await rerun(bridge.derivation);
      if (run === undefined) return 'repair';
      if (run.outcome.status !== 'complete') return 'timeout';
      const [mended, at] = insertBridge(chain, bridge, run);
      const seams = [at, at + 1].filter((next) => isLinked(mended[next - 1], mended[next]));
      const verdicts: SeamVerdict[] = [];
      for (const next of seams) {
        const verdict = await checkSeam(mended[next - 1], mended[next], rules);
        mended.splice(next - 1, 2, ...meetAt(mended[next - 1], mended[next], verdict.point, verdict.joinsBlocks));
        verdicts.push(verdict);
      }
      extents = verdicts.flatMap((verdict) => verdict.extent ?? []);
      if (extents.length > 0) continue;
      const later = chain.slice(index - chainStart).map(({ spans }) => spans[0].ownStart);
      log.addRerun(
        disagreement as SeamDisagreement,
        later.filter((start) => start <= bridge.ownEnd),
        verdicts,
      );
      segments.splice(chainStart, chain.length, ...mended);
      this.settled = chainStart + Math.min(at + 2, mended.length);
      return undefined;
    }
  }
}
