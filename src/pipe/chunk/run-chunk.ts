import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { DataError } from '../../model/errors.js';
import { TimeoutError, ToolError, type ToolFailure } from '../errors.js';
import type { Work } from '../plan/chunk.js';
import { Launcher } from '../tool/launcher.js';
import { findUses } from '../tool/placeholders.js';
import type { WorkFolder } from '../work/folder.js';
import { makeFolder, removeAll } from '../work/small-files.js';
import { checkLeaps } from './check-leaps.js';
import { halve } from './halve.js';
import type { Piece, Sifted, Try } from './result.js';
import { runTry, type TryContext, type TryResult } from './run-try.js';

export interface ChunkOptions extends Partial<Pick<TryContext, 'seat' | 'signal' | 'inTurn'>> {
  /** The worker's name, where there is no seat to wait for. */
  readonly worker?: string;
  /** For its checks, where there is no turn to wait for. */
  readonly threads?: number;
}

/**
 * Runs one chunk of a work folder, with its retries and its timeout policy, and commits the result.
 * If it fails it throws a `ToolError`, and leaves only a note of its tries.
 */
export async function runChunk(folder: WorkFolder, number: number, options: ChunkOptions = {}): Promise<void> {
  const { worker = hostname(), threads = 1, signal, inTurn = (check) => check(threads) } = options;
  const seat = options.seat ?? { take: async () => worker, leave: () => {} };
  const chunk = folder.readChunk(number);
  checkInputs(folder);
  const draft = folder.beginDraft(number);
  const launcher = Launcher.acquire();
  const run = new ChunkRun({ folder, chunk: number, draft: draft.path, seat, launcher, signal, inTurn });
  try {
    const pieces = await run.settle(chunk);
    folder.commit(draft, { number, tries: run.tries, pieces });
  } catch (error) {
    if (error instanceof ToolError) folder.addFailedTries(number, run.tries);
    throw error;
  } finally {
    draft.remove();
    launcher.release();
  }
}

/** Chunks point into their input by offsets. */
function checkInputs({ plan }: WorkFolder): void {
  for (const { location, size, modified } of plan.inputs) {
    const now = modified === undefined ? undefined : statSync(location as string, { throwIfNoEntry: false });
    if (now !== undefined && ((now.isFile() && now.size !== size) || now.mtimeMs !== modified)) {
      throw new DataError('has changed since it was cut into chunks. Plan the run again', { file: location });
    }
  }
}

class ChunkRun {
  readonly tries: Try[] = [];

  constructor(private readonly context: TryContext) {}

  async settle(planned: Work): Promise<Piece[]> {
    const { settings } = this.context.folder.plan;
    const [work, { record, findings, exitedWell }] = await this.runWithRetries(planned);
    if (record.status === 'done') return [toPiece(work, 'complete', findings)];
    const place = `chunk ${this.context.chunk} (${record.region})`;
    const failure: ToolFailure = {
      place,
      reason: this.explain(record),
      command: record.command,
      stderr: record.stderr,
    };
    if (record.status === 'failed') {
      // Only a tool that writes reads has to make sense of unplaced ones, and only the other chunks tell what it writes.
      const mayRefuse = findUses(settings).region || (exitedWell && settings.keep !== 'all');
      if (work.isUnplaced && mayRefuse) return [toPiece(work, 'refused', { failure })];
      throw new ToolError(failure);
    }
    if (settings.onTimeout === 'fail') throw new TimeoutError(failure);
    if (settings.onTimeout === 'split') return this.split(work);
    return [toPiece(work, settings.onTimeout === 'partial' ? 'partial' : 'skipped', findings)];
  }

  private async runWithRetries(planned: Work): Promise<[Work, TryResult]> {
    const { retries, onTimeout } = this.context.folder.plan.settings;
    for (let left = retries, work = planned; ; left--) {
      const name = `try-${this.tries.length}`;
      const result = await runTry(work, name, this.context).catch(async (error) => {
        if (error instanceof DataError) await this.checkInput(work, undefined);
        throw error;
      });
      const { status } = result.record;
      this.tries.push(result.record);
      work = await this.checkInput(work, result.isEcho ? result.findings.output : undefined);
      const splits = status === 'timed-out' && onTimeout === 'split';
      if (status === 'done' || left === 0 || splits || !result.isRepeatable) return [work, result];
      removeAll(join(this.context.draft, name));
    }
  }

  private async checkInput(work: Work, echo: Sifted | undefined): Promise<Work> {
    const { folder, signal, inTurn } = this.context;
    if (work.leaps === undefined) return work;
    return inTurn((threads) => checkLeaps(work, echo, folder.plan.inputs[0].location as string, { threads, signal }));
  }

  private async split(work: Work): Promise<Piece[]> {
    const { settings } = this.context.folder.plan;
    const folder = makeFolder(join(this.context.draft, `halves-${this.tries.length}`));
    const isIndivisible = work.isUnplaced && findUses(settings).region;
    const halves = isIndivisible ? undefined : await halve(work, settings, folder);
    const pieces = halves === undefined ? [toPiece(work, 'skipped')] : [];
    for (const half of halves ?? []) {
      pieces.push(...(half.fedRecords > 0 || settings.runEmpty ? await this.settle(half) : [toPiece(half, 'empty')]));
    }
    removeAll(folder);
    return pieces;
  }

  private explain({ reason, status, region }: Try): string {
    const count = this.tries.filter((tried) => tried.region === region).length;
    const advice = status === 'timed-out' ? '. Raise --timeout, or choose an --on-timeout policy' : '';
    return `${count > 1 ? `on the last of ${count} tries ` : ''}${reason}${advice}`;
  }
}

function toPiece(work: Work, status: Piece['status'], findings: Partial<Piece> = {}): Piece {
  const { spans, firstRecord, isUnplaced, fedRecords, records, bytes } = work;
  return { spans, firstRecord, isUnplaced, fedRecords, records, bytes, status, ...findings };
}
