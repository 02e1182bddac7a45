import { resolve } from 'node:path';
import type { Output } from '../io/open-sink.js';
import { checkWholeNumbers } from '../model/check-options.js';
import { DataError, quote, UsageError } from '../model/errors.js';
import { LineHeader } from '../model/line/header.js';
import { emitWarning } from '../model/warnings.js';
import { Collector, checkApart, checkCollectedFile } from './driver/collector.js';
import type { PipeFilesOptions } from './driver/options.js';
import { resolveWriting } from './driver/output.js';
import { countThreads } from './driver/resolve-options.js';
import { Findings } from './gather/findings.js';
import { gatherResult } from './gather/gather-result.js';
import { emptyHeader } from './gather/headers.js';
import { nameIncomplete } from './gather/name-incomplete.js';
import type { ResultOutput } from './gather/tables/outputs.js';
import { describeToolWarnings } from './gather/tool-warnings.js';
import { orHeaderAlone, writeOutputs } from './gather/write-outputs.js';
import { buildReport } from './report/build-report.js';
import type { ChunkId } from './spec/chunk.js';
import { checkCollectOptions, listOutputPlans } from './spec/collect.js';
import { IncompleteError } from './spec/errors.js';
import type { CollectOption } from './spec/options.js';
import { withOverrides } from './spec/overrides.js';
import type { Settings } from './spec/settings.js';
import { checkFieldNames, seamPolicy } from './spec/settings.js';
import { readSliceHeader } from './store/read-slice.js';
import { runTask } from './task/run-task.js';
import { WorkFolder } from './workdir/folder.js';

export interface GatherOptions
  extends Pick<
    PipeFilesOptions,
    | 'write'
    | 'failIncomplete'
    | 'seams'
    | 'ignoreFields'
    | 'reference'
    | 'signal'
    | 'onWarning'
    | 'onProgress'
    | 'onReport'
  > {
  /** By default the cores that this process may use, up to 4. */
  readonly threads?: number;
  /** Other files for outputs that the plan collects. */
  readonly collect?: readonly Omit<CollectOption, 'how'>[];
  /** Runs the tool again, on this machine, around the seams that need it. */
  readonly repair?: boolean;
}

/** The last step of `pipeFiles`: it checks the seams and writes the result. While a chunk is missing it writes nothing. */
export async function gatherChunks(workDir: string, output: Output, options: GatherOptions = {}): Promise<void> {
  checkWholeNumbers({ threads: options.threads }, 1);
  const folder = WorkFolder.open(workDir);
  const { onWarning = emitWarning, reference = folder.plan.settings.reference } = options;
  const count = countFinishedChunks(folder);
  const { optionsFor, format: asked } = resolveWriting(output, { ...options, reference });
  const format = folder.plan.settings.expect ?? asked;
  const collectTo = chooseFiles(folder.plan.settings, options.collect);
  checkApart(output, collectTo);
  const [plan, ...collected] = listOutputPlans(
    withOverrides(folder.plan, { ...chooseSeamSettings(folder.plan.settings, options), collectTo }),
  );
  const findings = new Findings(plan, onWarning);
  const threads = countThreads(options.threads);
  const runChunk = options.repair
    ? (id: ChunkId) => runTask(folder, id, { threads, signal: options.signal })
    : undefined;
  const { index } = optionsFor(new LineHeader());
  const collector = new Collector(findings, { threads, signal: options.signal, reference, index });
  const allFinished = async (): Promise<void> => {};
  async function* gatherAll(): AsyncGenerator<ResultOutput> {
    for (const other of collected)
      collector.start(
        other,
        { folder, chunks: countOff(count, { signal: options.signal }), runChunk, allFinished },
        () => {},
      );
    yield* gatherResult({ folder, plan, chunks: countOff(count, options), findings, runChunk, signal: options.signal });
    for (const line of describeToolWarnings(folder)) findings.warn(line);
    findings.conclude();
    await collector.ready();
  }
  const report = async (error?: unknown): Promise<void> =>
    options.onReport?.(buildReport(folder, findings, findStart(folder, count), error));
  try {
    const outputs = orHeaderAlone(gatherAll(), async () =>
      emptyHeader(format, folder.hasChunk(0) ? await readSliceHeader(folder.readChunk(0).feeds[0]) : undefined),
    );
    await writeOutputs(nameIncomplete(outputs, folder, plan, allFinished), output, optionsFor, threads);
    await collector.end();
  } catch (error) {
    await collector.end(error);
    await report(error).catch(() => {});
    throw error;
  }
  await report();
  if (options.failIncomplete && findings.incomplete.length > 0) throw new IncompleteError(findings.incomplete);
}

/** `seams` replaces the plan's, and `ignoreFields` are added to its. To repair is to mend, whatever the flank. */
function chooseSeamSettings(planned: Settings, { seams, ignoreFields = [], repair }: GatherOptions): Partial<Settings> {
  checkFieldNames(ignoreFields);
  const { mend = 'records' } = planned;
  return {
    ...(seams !== undefined && seamPolicy(seams)),
    ignoreFields: [...(planned.ignoreFields ?? []), ...ignoreFields],
    mend: repair && mend === 'off' ? 'records' : mend,
  };
}

function chooseFiles(
  { collect = [], collectTo }: Settings,
  given: GatherOptions['collect'] = [],
): string[] | undefined {
  checkCollectOptions(given);
  const unknown = given.find(({ name }) => !collect.some((planned) => planned.name === name));
  if (unknown !== undefined) throw new UsageError(`--collect ${quote(unknown.name)}: the plan collects no such file`);
  const files = collectTo?.map((file, at) =>
    resolve(given.find(({ name }) => name === collect[at].name)?.file ?? file),
  );
  for (const file of files ?? []) checkCollectedFile(file);
  return files;
}

function countFinishedChunks(folder: WorkFolder): number {
  const count = folder.readChunkCount();
  const file = folder.path;
  if (count === undefined) throw new DataError('its plan is not finished. Run plan again, with --resume', { file });
  const missing = Array.from({ length: count }, (_, number) => number).filter((number) => !folder.isFinished(number));
  if (missing.length === 0) return count;
  const failed = missing.filter((number) => folder.readFailedAttempts(number).length > 0);
  const what = `${missing.length} of ${count} chunks ${missing.length === 1 ? 'is' : 'are'} missing: ${listRanges(missing)}`;
  const why = failed.length === 0 ? '' : ` (${listRanges(failed)} failed)`;
  throw new DataError(`${what}${why}. Run each with run-chunk, then gather again`, { file });
}

function* countOff(count: number, { signal, onProgress }: GatherOptions): Generator<number> {
  for (let number = 0; number < count; number++) {
    signal?.throwIfAborted();
    yield number;
    onProgress?.({ finishedChunks: number + 1, plannedChunks: count, bytes: 0, totalBytes: undefined });
  }
}

/** The run began with its first attempt, which may be days before this step. */
function findStart(folder: WorkFolder, count: number): number {
  let start = Date.now();
  for (let number = 0; number < count; number++) {
    const attempts = [...folder.readFailedAttempts(number), ...folder.readResult(number).tries];
    for (const { startedAt } of attempts) start = Math.min(start, startedAt);
  }
  return start;
}

/** Ascending numbers as `0-3,7`, which `sbatch --array` takes too. */
function listRanges(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join(',');
}
