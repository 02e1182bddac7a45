import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { makeFolder, removeAll } from '../../io/small-files.js';
import { DataError } from '../../model/errors.js';
import { Launcher } from '../process/launcher.js';
import type { ChunkId, Work } from '../spec/chunk.js';
import { TimeoutError, ToolError, type ToolFailure } from '../spec/errors.js';
import { withOverrides } from '../spec/overrides.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { Attempt, Outcome } from '../spec/result.js';
import { checkUnread } from '../store/bam/check-unread.js';
import type { WorkFolder } from '../workdir/folder.js';
import type { TaskContext } from './context.js';
import { halve } from './halve.js';
import { type AttemptResult, runAttempt } from './run-attempt.js';

export interface TaskOptions extends Partial<Pick<TaskContext, 'slot' | 'signal' | 'queueCheck'>> {
  /** The worker's name, where there is no slot to wait for. */
  readonly worker?: string;
  /** For its checks, where there is no queue. */
  readonly threads?: number;
}

/**
 * Runs one chunk of a work folder, with its retries and its timeout policy, and commits the result.
 * If it fails it throws a `ToolError`, and leaves only a note of its attempts.
 */
export async function runTask(folder: WorkFolder, id: ChunkId, options: TaskOptions = {}): Promise<void> {
  const { worker = hostname(), threads = 1, signal, queueCheck = (check) => check(threads) } = options;
  const slot = options.slot ?? { take: async () => worker, leave: () => {} };
  const chunk = folder.readChunk(id);
  checkInputs(folder.plan.inputs);
  const staging = folder.beginStaging(id);
  const launcher = Launcher.acquire();
  const task = new ChunkTask({
    plan: withOverrides(folder.plan, chunk.overrides),
    id,
    chunk: chunk.number,
    staging: staging.path,
    root: folder.at('files'),
    slot,
    launcher,
    signal,
    queueCheck,
  });
  try {
    const outcomes = await task.run(chunk);
    folder.commit(staging, id, { number: chunk.number, tries: task.attempts, pieces: outcomes });
  } catch (error) {
    if (error instanceof ToolError) folder.addFailedAttempts(id, task.attempts);
    throw error;
  } finally {
    staging.remove();
    launcher.release();
  }
}

/** Chunks point into their input by offsets. */
function checkInputs(inputs: Plan['inputs']): void {
  for (const { location, size, modified } of inputs) {
    const now = modified === undefined ? undefined : statSync(location as string, { throwIfNoEntry: false });
    if (now !== undefined && ((now.isFile() && now.size !== size) || now.mtimeMs !== modified)) {
      throw new DataError('has changed since it was cut into chunks. Plan the run again', { file: location });
    }
  }
}

class ChunkTask {
  readonly attempts: Attempt[] = [];

  constructor(private readonly context: TaskContext) {}

  async run(planned: Work): Promise<Outcome[]> {
    const { settings } = this.context.plan;
    const [work, { record, findings, exitedWell }] = await this.runWithRetries(planned);
    if (record.status === 'done') return [toOutcome(work, 'complete', findings)];
    const place = `chunk ${this.context.id} (${record.region})`;
    const failure: ToolFailure = {
      place,
      reason: this.explain(record),
      command: record.command,
      stderr: record.stderr,
    };
    if (record.status === 'failed') {
      // Only a tool that writes reads has to make sense of unplaced ones, and only the other chunks tell what it writes.
      const mayRefuse = findUses(settings).region || (exitedWell && settings.keep !== 'all');
      if (work.isUnplaced && mayRefuse) return [toOutcome(work, 'refused', { failure })];
      throw new ToolError(failure);
    }
    if (settings.onTimeout === 'fail') throw new TimeoutError(failure);
    if (settings.onTimeout === 'split') return this.split(work);
    return [toOutcome(work, settings.onTimeout === 'partial' ? 'partial' : 'skipped', findings)];
  }

  private async runWithRetries(planned: Work): Promise<[Work, AttemptResult]> {
    const { retries, onTimeout } = this.context.plan.settings;
    for (let left = retries, work = planned; ; left--) {
      const name = `attempt-${this.attempts.length}`;
      const result = await runAttempt(work, name, this.context).catch(async (error) => {
        if (error instanceof DataError) await this.checkInput(work);
        throw error;
      });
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

  private async split(work: Work): Promise<Outcome[]> {
    const { settings } = this.context.plan;
    const folder = makeFolder(join(this.context.staging, `halves-${this.attempts.length}`));
    const isIndivisible = work.isUnplaced && findUses(settings).region;
    const halves = isIndivisible ? undefined : await halve(work, settings, folder);
    const outcomes = halves === undefined ? [toOutcome(work, 'skipped')] : [];
    for (const half of halves ?? []) {
      outcomes.push(...(half.fedRecords > 0 || settings.runEmpty ? await this.run(half) : [toOutcome(half, 'empty')]));
    }
    removeAll(folder);
    return outcomes;
  }

  private explain({ reason, status, region }: Attempt): string {
    const count = this.attempts.filter((attempt) => attempt.region === region).length;
    const advice = status === 'timed-out' ? '. Raise --timeout, or choose an --on-timeout policy' : '';
    return `${count > 1 ? `on the last of ${count} tries ` : ''}${reason}${advice}`;
  }
}

function toOutcome(work: Work, status: Outcome['status'], findings: Partial<Outcome> = {}): Outcome {
  const { spans, firstRecord, isUnplaced, fedRecords, records, bytes } = work;
  return { spans, firstRecord, isUnplaced, fedRecords, records, bytes, status, ...findings };
}
