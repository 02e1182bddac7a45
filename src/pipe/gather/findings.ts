import { plural } from '../../model/plural.js';
import type { Warn } from '../../model/warnings.js';
import { describeWork } from '../spec/chunk.js';
import { SeamError } from '../spec/errors.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { Incomplete, RunFindings, SeamDisagreement } from '../spec/report.js';
import type { Outcome } from '../spec/result.js';
import { isByPosition } from './by-position.js';
import { describeOutsideCores } from './outside-cores.js';
import { summarizeSeams } from './summarize-seams.js';

/** What the user must know about the chunks that were gathered. */
export class Findings implements RunFindings {
  readonly incomplete: Incomplete[] = [];
  readonly disagreements: SeamDisagreement[] = [];
  readonly warnings: string[] = [];
  seamCount = 0;
  private readonly strays = { count: 0, first: '', contigs: new Set<string>() };
  private readonly contigs = new Set<string>();
  private readonly unread: string[] = [];
  /** While the tool gives one record for each that it gets: how many more were kept than went in. */
  private surplus: number | undefined;
  /** Whether the tool reads the original for itself, and all that it writes is kept. */
  private readonly isUnfiltered: boolean;
  private firstRepeat: string | undefined;
  /** Whether the first output that could count a record twice was a table by position, which does not. */
  private isByPosition: boolean | undefined;
  private firstRecount: string | undefined;
  private outsideCores: string | undefined;
  private outcomeCount = 0;

  constructor(
    private readonly plan: Plan,
    private readonly onWarning: Warn,
  ) {
    const { settings } = plan;
    if (settings.keep === 'start' && findUses(settings).stdin) this.surplus = 0;
    this.isUnfiltered = settings.keep === 'all' && findUses(settings).seeks;
  }

  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.onWarning(message);
  }

  async add(chunk: number, outcome: Outcome): Promise<void> {
    const { status, output, spans } = outcome;
    const region = describeWork(outcome);
    for (const { contig } of spans) this.contigs.add(contig);
    if (outcome.leftInputUnread) this.unread.push(region);
    if (status === 'partial' || status === 'skipped') {
      const regions = spans.map(({ contig, start, end }) => ({ contig, start, end }));
      this.incomplete.push({ chunk, status, region, regions });
      const fate = status === 'skipped' ? 'it is left out' : 'only what the tool had written is kept';
      const names =
        spans.length > 0 ? spans.map((span) => describeWork({ ...outcome, spans: [span] })).join(' ') : region;
      this.onWarning(`incomplete: ${names} timed out, and ${fate}`);
    }
    if (output?.strays !== undefined) {
      this.strays.count += output.strays.count;
      this.strays.first ||= output.strays.first;
      for (const contig of output.strays.contigs) this.strays.contigs.add(contig);
    }
    this.outcomeCount++;
    const isReachedInto = spans[0]?.reachStart < spans[0]?.ownStart && outcome.fedRecords > outcome.records;
    if (this.isUnfiltered && isReachedInto) await this.noteRepeat(outcome, region);
    if (this.isUnfiltered) this.outsideCores ??= describeOutsideCores(outcome, this.plan.settings);
    const isOneForOne = output?.kind === this.plan.kind && output.writtenRecords === outcome.fedRecords;
    if (!isOneForOne || status !== 'complete' || spans[0]?.targets !== undefined) this.surplus = undefined;
    else if (this.surplus !== undefined) this.surplus += output.keptRecords - outcome.records;
  }

  /** Gives the summaries, once all chunks are in. */
  conclude(): void {
    const { seams, flank } = this.plan.settings;
    if (this.unread.length > 0) {
      const where = `${plural(this.unread.length, 'chunk')}, first in ${this.unread[0]}`;
      this.warn(`the tool exited with status 0 but left much of its input unread, in ${where}. Does it read stdin?`);
    }
    const losses = [this.describeStrays(), this.describeSurplus(), this.describeRepeats(), this.outsideCores];
    const seamSummary = summarizeSeams(this.disagreements, this.seamCount, flank);
    const faults = [seamSummary, ...losses].filter((fault) => fault !== undefined);
    if (seams === 'fail' && faults.length > 0) throw new SeamError(faults.join('\n'));
    for (const fault of faults) this.warn(fault);
  }

  private async noteRepeat(outcome: Outcome, region: string): Promise<void> {
    if (!outcome.output?.keptRecords) return;
    if (outcome.output.kind === this.plan.kind) this.firstRepeat ??= region;
    else if (this.plan.settings.seams !== 'off') {
      this.isByPosition ??= await isByPosition(outcome);
      if (!this.isByPosition) this.firstRecount ??= region;
    }
  }

  private describeStrays(): string | undefined {
    const { count, first, contigs } = this.strays;
    const unowned = [...contigs].find((contig) => !this.contigs.has(contig));
    if (unowned !== undefined) {
      return `the tool's output on ${unowned} is left out, since no chunk covers that contig. --run-empty runs contigs without records`;
    }
    if (count === 0 || this.plan.settings.keep === 'clip') return undefined;
    const what = `${plural(count, 'output record')} started outside all that the chunk was given, first at ${first}`;
    return `${what}. Such records are left out. If the tool moves records that far, widen --flank or use --keep all`;
  }

  private describeRepeats(): string | undefined {
    const { region, placeholders } = findUses(this.plan.settings);
    if (this.isUnfiltered && this.outcomeCount > 1 && !region && !placeholders.has('chunk')) {
      return 'the command names {source} but no {region} or {bed}, so each chunk may have repeated the whole result';
    }
    if (this.firstRecount !== undefined) {
      const advice = 'Let it read stdin in place of {source}, or give --seams off if that does no harm';
      return `the tool finds a record that crosses a cut from both sides, so it may count it twice, first in ${this.firstRecount}. ${advice}`;
    }
    if (this.firstRepeat === undefined) return undefined;
    return `the tool finds a record that crosses a cut from both sides, and --keep all keeps both, first in ${this.firstRepeat}. Use --keep start`;
  }

  private describeSurplus(): string | undefined {
    if (!this.surplus) return undefined;
    const fate = `${plural(Math.abs(this.surplus), 'record')} ${this.surplus < 0 ? 'went missing' : 'came out twice'}`;
    return `the tool wrote one record for each that it read, yet ${fate} at the cuts. It moves records, so widen --flank`;
  }
}
