import { statSync } from 'node:fs';
import { hostname } from 'node:os';
import { DataError } from '../../model/errors.js';
import { Launcher } from '../process/launcher.js';
import type { Chunk, ChunkId, Span, Work } from '../spec/chunk.js';
import { owns } from '../spec/chunk.js';
import { listOutputPlans } from '../spec/collect.js';
import { ToolError } from '../spec/errors.js';
import { withOverrides } from '../spec/overrides.js';
import { feedsOnce } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { Attempt, Outcome } from '../spec/result.js';
import type { Scan } from '../store/scan.js';
import type { Selection } from '../store/select-records.js';
import { selectFromSlice } from '../store/select-records.js';
import type { WorkFolder } from '../workdir/folder.js';
import { watchNamedFiles } from '../workdir/named-files.js';
import { ChunkLogs } from './chunk-logs.js';
import { ChunkTask } from './chunk-task.js';
import type { TaskContext } from './context.js';

export interface TaskOptions extends Partial<Pick<TaskContext, 'slot' | 'signal' | 'queueCheck'>> {
  /** The worker's name, where there is no slot to wait for. */
  readonly worker?: string;
  /** For its checks, where there is no queue. */
  readonly threads?: number;
}

/**
 * Runs one chunk of a work folder, with its retries and its timeout policy, and commits the result.
 * If it fails it throws a `ToolError`, and leaves a note of its attempts, and what `ChunkLogs` keeps.
 */
export async function runTask(folder: WorkFolder, id: ChunkId, options: TaskOptions = {}): Promise<void> {
  const { worker = hostname(), threads = 1, signal, queueCheck = (check) => check(threads) } = options;
  const slot = options.slot ?? { take: async () => worker, leave: () => {} };
  const chunk = folder.readChunk(id);
  checkInputs(folder.plan.inputs);
  const listChangedFiles = watchNamedFiles(folder.plan);
  const staging = folder.beginStaging(id);
  const logs = new ChunkLogs(folder, id, staging.path);
  const launcher = Launcher.acquire();
  const shared = {
    id,
    chunk: chunk.number,
    staging: staging.path,
    root: folder.at('files'),
    logs,
    slot,
    launcher,
    signal,
    queueCheck,
  };
  const plans = listOutputPlans(withOverrides(folder.plan, chunk.overrides));
  const attempts: Attempt[] = [];
  const outcomes: Outcome[][] = plans.map(() => []);
  try {
    logs.open();
    for (const [outputs, work] of listRuns(chunk, plans)) {
      const parts = await new ChunkTask({ ...shared, outputs, plan: outputs[0] }, attempts).run(await work());
      for (const [at, plan] of outputs.entries()) {
        outcomes[plans.indexOf(plan)] = parts.map(({ outputs: found, ...outcome }) => ({
          ...outcome,
          output: found?.[at],
        }));
      }
    }
    const [main, ...collected] = outcomes;
    logs.removeDraft();
    folder.commit(staging, id, {
      ...listChangedFiles(),
      number: chunk.number,
      tries: attempts,
      pieces: main,
      collected: collected.length > 0 ? collected : undefined,
    });
  } catch (error) {
    if (error instanceof ToolError) folder.addFailedAttempts(id, attempts);
    throw error;
  } finally {
    staging.remove();
    launcher.release();
  }
}

/**
 * The outputs that each run of the tool is for, with its work. Those that are kept by position need flanks, and the
 * others each record in one chunk alone, so for both kinds the tool runs twice.
 */
function listRuns(chunk: Chunk, plans: readonly Plan[]): [Plan[], () => Promise<Work>][] {
  const placed = plans.filter(({ settings }) => settings.keep !== 'all');
  // A run that mends a seam serves only those.
  const others = chunk.name?.startsWith('mend-') ? [] : plans.filter((plan) => !placed.includes(plan));
  const hasFlanks = placed.length > 0 && chunk.spans.length > 0 && feedsOnce((others[0] ?? placed[0]).settings);
  const runs: [Plan[], () => Promise<Work>][] = [
    [placed, async () => chunk],
    [others, async () => (hasFlanks ? withoutFlanks(chunk) : chunk)],
  ];
  return runs.filter(([outputs]) => outputs.length > 0);
}

/** The work with only the records that it owns. */
async function withoutFlanks(work: Work): Promise<Work> {
  const spans = new Map<string | undefined, Span>(work.spans.map((span) => [span.contig, span]));
  const isOwn = (record: Scan): boolean => {
    const span = spans.get(record.contig);
    return span === undefined || owns(span, record, false);
  };
  const selections: Selection[] = [];
  for (const feed of work.feeds) selections.push(await selectFromSlice(feed, isOwn));
  const records = selections.reduce((sum, { count }) => sum + count, 0);
  return { ...work, feeds: selections.map(({ slice }) => slice), fedRecords: records, records, leaps: undefined };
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
