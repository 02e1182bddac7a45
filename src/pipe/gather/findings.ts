import { plural } from '../../model/plural.js';
import { quoteWord } from '../../model/quote-word.js';
import type { RecordKind } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import { describeWork } from '../spec/chunk.js';
import { SeamError } from '../spec/errors.js';
import type { Incomplete } from '../spec/incomplete.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { ExtraRun, Mending, RunFindings, SeamDisagreement } from '../spec/report.js';
import type { Outcome } from '../spec/result.js';
import { isOneForOne } from '../spec/result.js';
import { isByPosition } from './by-position.js';
import { describeOutsideCores } from './outside-cores.js';
import { describeChanges, describeCheaperWay, describeLosses } from './seams/describe-seams.js';
import { COSTLY_MILLISECONDS, SeamLog } from './seams/seam-log.js';
import { UnownedOutput } from './unowned.js';

/** What the user must know about the chunks that were gathered. */
export class Findings implements RunFindings {
  readonly incomplete: Incomplete[] = [];
  readonly warnings: string[] = [];
  readonly seams = new SeamLog();
  /** That of the tool's records, once it has written any. */
  kind: RecordKind | undefined;
  private readonly unowned: UnownedOutput;
  private readonly unread: string[] = [];
  /** While the tool gives one record for each that it gets: how many more the chunks kept than went in. */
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
    this.unowned = new UnownedOutput(plan);
    if (settings.keep === 'start' && !findUses(settings).seeks) this.surplus = 0;
    this.isUnfiltered = settings.keep === 'all' && findUses(settings).seeks;
  }

  get seamCount(): number {
    return this.seams.count;
  }

  get disagreements(): readonly SeamDisagreement[] {
    return this.seams.disagreements;
  }

  get mending(): Mending | undefined {
    return this.seams.summarize((causes) => describeCheaperWay(causes, this.plan.settings, this.kind));
  }

  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.onWarning(message);
  }

  async add(chunk: number, outcome: Outcome): Promise<void> {
    const { status, output, spans } = outcome;
    const region = describeWork(outcome);
    this.unowned.add(outcome);
    if (status === 'complete' || output?.writtenRecords) this.kind ??= output?.kind;
    if (outcome.leftInputUnread) this.unread.push(region);
    if (status === 'partial' || status === 'skipped') {
      const regions = spans.map(({ contig, start, end }) => ({ contig, start, end }));
      this.incomplete.push({ chunk, status, region, regions });
      const fate = status === 'skipped' ? 'it is left out' : 'only what the tool had written is kept';
      const names =
        spans.length > 0 ? spans.map((span) => describeWork({ ...outcome, spans: [span] })).join(' ') : region;
      const script = outcome.rerunScript === undefined ? '' : `. To run it by hand: ${quoteWord(outcome.rerunScript)}`;
      this.onWarning(`incomplete: ${names} timed out, and ${fate}${script}`);
    }
    this.outcomeCount++;
    const isReachedInto = spans[0]?.reachStart < spans[0]?.ownStart && outcome.fedRecords > outcome.records;
    // Over a genome the records are not known, so any cut may be crossed.
    const mayBeReachedInto = this.plan.settings.isOverGenome && spans[0]?.ownStart > 0;
    if (this.isUnfiltered && (isReachedInto || mayBeReachedInto)) await this.noteRepeat(outcome, region);
    if (this.isUnfiltered) this.outsideCores ??= describeOutsideCores(outcome, this.plan.settings);
    if (!isOneForOne(outcome, this.plan.kind)) this.surplus = undefined;
    else if (this.surplus !== undefined) this.surplus += (output?.keptRecords ?? 0) - outcome.records;
  }

  addRerun(run: ExtraRun, outcome: Outcome): void {
    this.seams.addRun(run);
    this.unowned.addOverhangs(outcome.output);
    if (!isOneForOne(outcome, this.plan.kind)) this.surplus = undefined;
  }

  /** Gives the summaries, once all chunks are in. It throws if the result is known to be wrong. */
  conclude(): void {
    const { settings } = this.plan;
    if (this.unread.length > 0) {
      const where = `${plural(this.unread.length, 'chunk')}, first in ${this.unread[0]}`;
      this.warn(`the tool exited with status 0 but left much of its input unread, in ${where}. Does it read stdin?`);
    }
    const atSeams = describeLosses(this.seams, settings, this.kind) ?? this.describeSurplus();
    const losses = [
      atSeams,
      this.unowned.describeLoss(),
      this.unowned.describeCutShort(),
      this.describeDoubles(),
    ].filter((loss) => loss !== undefined);
    const doubts = [describeChanges(this.seams, settings), this.describeRepeats(), this.outsideCores];
    const faults = [...losses, ...doubts.filter((doubt) => doubt !== undefined)];
    if (settings.seams === 'fail' && faults.length > 0) throw new SeamError(faults.join('\n'));
    if (losses.length > 0 && !settings.allowsLoss)
      throw new SeamError(`${losses.join('\n')}. --seams warn lets it pass`);
    for (const fault of faults) this.warn(fault);
    const { mending } = this;
    if (mending?.advice !== undefined && mending.milliseconds > COSTLY_MILLISECONDS) {
      const share = Math.round((100 * mending.milliseconds) / (mending.milliseconds + this.seams.plannedMilliseconds));
      this.warn(`mending ${plural(mending.seams.length, 'seam')} took ${share}% of the tool's time. ${mending.advice}`);
    }
  }

  private async noteRepeat(outcome: Outcome, region: string): Promise<void> {
    if (!outcome.output?.keptRecords) return;
    if (outcome.output.kind === this.plan.kind && this.plan.settings.columns === undefined) this.firstRepeat ??= region;
    else if (this.plan.settings.seams !== 'off') {
      this.isByPosition ??= this.plan.settings.sum === undefined && (await isByPosition(outcome));
      if (!this.isByPosition) this.firstRecount ??= region;
    }
  }

  private describeRepeats(): string | undefined {
    const { region, placeholders } = findUses(this.plan.settings);
    if (this.isUnfiltered && this.outcomeCount > 1 && !region && !placeholders.has('chunk')) {
      return 'the command names {source} but no {region} or {bed}, so each chunk may have repeated the whole result';
    }
    return this.addsRecounts ? undefined : this.describeRecount();
  }

  /** Whether a record is known to cross a cut, and what the tool makes of it on both sides is added up. */
  private get addsRecounts(): boolean {
    return this.plan.settings.sum !== undefined && !this.plan.settings.isOverGenome;
  }

  private describeRecount(): string | undefined {
    if (this.firstRecount === undefined) return undefined;
    const cure = this.plan.settings.isOverGenome
      ? 'Give --chunk-size contig'
      : 'Let it read stdin in place of {source}';
    const advice = `${cure}, or give --seams off if that does no harm`;
    return `the tool finds a record that crosses a cut from both sides, so it may count it twice, first in ${this.firstRecount}. ${advice}`;
  }

  private describeDoubles(): string | undefined {
    if (this.firstRepeat === undefined) return this.addsRecounts ? this.describeRecount() : undefined;
    return `the tool finds a record that crosses a cut from both sides, and --keep all keeps both, first in ${this.firstRepeat}. Use --keep start`;
  }

  private describeSurplus(): string | undefined {
    const surplus = this.surplus === undefined ? 0 : this.surplus + this.seams.addedRecords;
    if (surplus === 0) return undefined;
    const fate = `${plural(Math.abs(surplus), 'record')} ${surplus < 0 ? 'went missing' : 'came out twice'}`;
    return `the tool wrote one record for each that it read, yet ${fate} at the cuts. It moves records, so widen --flank, or use --keep all`;
  }
}
