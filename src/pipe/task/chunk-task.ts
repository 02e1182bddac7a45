import { join } from 'node:path';
import { makeFolder, removeAll } from '../../io/small-files.js';
import { DataError } from '../../model/errors.js';
import type { Work } from '../spec/chunk.js';
import { checkDirectory } from '../spec/directory.js';
import type { ToolFailure } from '../spec/errors.js';
import { TimeoutError, ToolError } from '../spec/errors.js';
import { findUses } from '../spec/placeholders.js';
import type { Attempt, Outcome } from '../spec/result.js';
import { checkUnread } from '../store/bam/check-unread.js';
import type { Fate, TaskContext } from './context.js';
import { halve } from './halve.js';
import type { AttemptResult } from './run-attempt.js';
import { runAttempt } from './run-attempt.js';

/** An outcome, with an output for each of the context's. */
export type WorkOutcome = Omit<Outcome, 'output'> & Partial<Pick<AttemptResult, 'outputs'>>;

/** Runs the tool on some work, with its retries and its timeout policy. */
export class ChunkTask {
  /** It adds to `attempts`. */
  constructor(
    private readonly context: TaskContext,
    private readonly attempts: Attempt[],
  ) {}

  async run(planned: Work): Promise<WorkOutcome[]> {
    const { settings } = this.context.plan;
    const [work, { record, findings, outputs, exitedWell }] = await this.runWithRetries(planned);
    if (record.status === 'done') return [toOutcome(work, 'complete', { ...findings, outputs })];
    const place = `chunk ${this.context.id} (${record.region})`;
    const failure: ToolFailure = {
      place,
      reason: this.explain(record),
      command: record.command,
      stderr: record.stderr,
    };
    const keep = async (fate: Fate): Promise<ToolFailure> => ({
      ...failure,
      ...(await this.context.logs.keep(fate, work, failure, this.context)),
    });
    if (record.status === 'failed') {
      // Only a tool that writes reads has to make sense of unplaced ones, and only the other chunks tell what it writes.
      const mayRefuse = findUses(settings).region || (exitedWell && settings.keep !== 'all');
      if (work.isUnplaced && mayRefuse) return [toOutcome(work, 'refused', { failure: await keep('refused') })];
      throw new ToolError(await keep('failed'));
    }
    if (settings.onTimeout === 'fail') throw new TimeoutError(await keep('failed'));
    const halves = settings.onTimeout === 'split' ? await this.split(work) : undefined;
    if (halves !== undefined) return halves;
    const { rerunScript } = await keep('left-short');
    const status = settings.onTimeout === 'partial' ? 'partial' : 'skipped';
    return [toOutcome(work, status, { ...findings, outputs, rerunScript })];
  }

  private async runWithRetries(planned: Work): Promise<[Work, AttemptResult]> {
    const { retries, onTimeout, directory } = this.context.plan.settings;
    for (let left = retries, work = planned; ; left--) {
      const name = `attempt-${this.attempts.length}`;
      const result = await runAttempt(work, name, this.context).catch(async (error) => {
        if (error instanceof DataError) await this.checkInput(work);
        throw error;
      });
      if (!result.isRepeatable) checkDirectory(directory);
      const { status } = result.record;
      this.attempts.push(result.record);
      work = await this.checkInput(work);
      const splits = status === 'timed-out' && onTimeout === 'split';
      if (status === 'done' || left === 0 || splits || !result.isRepeatable) return [work, result];
      removeAll(join(this.context.staging, name));
    }
  }

  /** Gives the work with all of its records checked and counted. */
  private async checkInput(work: Work): Promise<Work> {
    const { plan, signal, queueCheck } = this.context;
    const { leaps: unread, fedRecords, records } = work;
    if (unread === undefined) return work;
    const count = await queueCheck((threads) =>
      checkUnread(unread, plan.inputs[0].location as string, { threads, signal }),
    );
    return { ...work, leaps: undefined, fedRecords: fedRecords + count, records: records + count };
  }

  /** Undefined if it can't be halved. */
  private async split(work: Work): Promise<WorkOutcome[] | undefined> {
    const { settings } = this.context.plan;
    const folder = makeFolder(join(this.context.staging, `halves-${this.attempts.length}`));
    const isIndivisible = work.isUnplaced && findUses(settings).region;
    const halves = isIndivisible ? undefined : await halve(work, settings, folder);
    const outcomes: WorkOutcome[] = [];
    for (const half of halves ?? []) {
      outcomes.push(...(half.fedRecords > 0 || settings.runEmpty ? await this.run(half) : [toOutcome(half, 'empty')]));
    }
    removeAll(folder);
    return halves && outcomes;
  }

  private explain({ reason, status, region }: Attempt): string {
    const count = this.attempts.filter((attempt) => attempt.region === region && attempt.status !== 'done').length;
    const advice = status === 'timed-out' ? '. Raise --timeout, or choose an --on-timeout policy' : '';
    return `${count > 1 ? `on the last of ${count} tries ` : ''}${reason}${advice}`;
  }
}

function toOutcome(work: Work, status: Outcome['status'], findings: Partial<WorkOutcome> = {}): WorkOutcome {
  const { spans, firstRecord, isUnplaced, fedRecords, records, bytes } = work;
  return { spans, firstRecord, isUnplaced, fedRecords, records, bytes, status, ...findings };
}
