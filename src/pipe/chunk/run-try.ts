import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DataError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { describeWork, type Work } from '../plan/chunk.js';
import type { Seat } from '../semaphore.js';
import { readExcerptHeader } from '../store/read-excerpt.js';
import { type Invocation, invoke } from '../tool/invocation.js';
import { isSuccess, type Launcher } from '../tool/launcher.js';
import { feedsOnce, findUses } from '../tool/placeholders.js';
import { type ProcessResult, runProcess } from '../tool/run-process.js';
import type { WorkFolder } from '../work/folder.js';
import { hasTargets } from '../work/plan.js';
import { makeFolder, removeAll } from '../work/small-files.js';
import { describeEnding } from './describe-ending.js';
import { Echo } from './echo.js';
import { feedBytes, writeBedFile, writeInputFile } from './feed.js';
import { looksLikeFeatures, readOutput } from './read-output.js';
import type { Piece, Sifted, Try } from './result.js';
import { PILE_UP_ADVICE } from './sieve.js';
import { sift } from './sift.js';

/** Runs a check of input or output when there is room for it, and tells it how many threads to use. */
export type InTurn = <T>(check: (threads: number) => Promise<T>) => Promise<T>;

export interface TryContext {
  readonly folder: WorkFolder;
  readonly chunk: number;
  /** The chunk's draft folder. */
  readonly draft: string;
  readonly seat: Seat;
  readonly launcher: Launcher;
  readonly signal: AbortSignal | undefined;
  readonly inTurn: InTurn;
}

export interface TryResult {
  readonly record: Try;
  /** Whether another try could end otherwise. */
  readonly isRepeatable: boolean;
  readonly exitedWell: boolean;
  /** Whether the tool wrote just the stored BAM that it was fed. */
  readonly isEcho: boolean;
  readonly findings: Pick<Piece, 'output' | 'leftInputUnread' | 'warnings'>;
}

/** Runs the tool once, in the subfolder `name` of the draft, and checks what it wrote. */
export async function runTry(work: Work, name: string, context: TryContext): Promise<TryResult> {
  const { folder, seat } = context;
  const { settings } = folder.plan;
  const worker = await seat.take();
  context.signal?.throwIfAborted();
  const startedAt = Date.now();
  const scratch = makeFolder(join(context.draft, name));
  const invocation = invoke(folder.plan, work, context.chunk, { scratch, root: folder.at('files') });
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message.replaceAll(`${scratch}/`, ''));
  const echo = work.leaps !== undefined && folder.plan.feeds[0] === 'bam' ? new Echo() : undefined;
  const { ending, stderr, leftInputUnread } = await runTool(work, invocation, scratch, context, warn, echo);
  const endedAt = Date.now();
  // After a failure the run may well end, and no other tool should begin.
  if (isSuccess(ending)) seat.leave();
  const isPartial = ending.type === 'timed-out' && settings.onTimeout === 'partial';
  let reason = isSuccess(ending) ? undefined : describeEnding(ending, invocation.argv[0], settings.timeout);
  let output: Sifted | undefined;
  let isEcho = false;
  try {
    const path = findOutput(invocation, scratch, findUses(settings).placeholders.has('output'));
    if (reason === undefined && path === undefined) throw new DataError('was not written to {output}');
    if (path !== undefined && (reason === undefined || isPartial)) {
      output = await context.inTurn((threads) => siftFile(path, work, name, isPartial, { ...context, threads }, warn));
      isEcho = !isPartial && path !== invocation.values.output && echo?.isExact === true;
    }
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    reason ??= describeBadOutput(error, settings.expect);
  }
  removeUnneeded(context.draft, name, output);
  const status = ending.type === 'timed-out' ? 'timed-out' : reason === undefined ? 'done' : 'failed';
  const region = describeWork(work);
  return {
    record: { worker, startedAt, endedAt, region, command: invocation.text, status, reason, stderr },
    exitedWell: isSuccess(ending),
    isEcho,
    isRepeatable: ending.type !== 'not-started',
    findings: { output, leftInputUnread: leftInputUnread && status === 'done' && work.fedRecords > 0, warnings },
  };
}

async function runTool(
  { spans, feeds, isUnplaced = false }: Work,
  { argv, env, values }: Invocation,
  scratch: string,
  { folder, launcher, signal }: TryContext,
  onWarning: (message: string) => void,
  echo: Echo | undefined,
): Promise<ProcessResult> {
  const { settings, feeds: formats } = folder.plan;
  const { reference, directory, timeout } = settings;
  const uses = findUses(settings);
  const feeding = formats.map((format) => ({ format, reference, signal, onWarning }));
  writeBedFile(spans, settings.flank, values.bed as string);
  for (const [at, feed] of uses.inputFiles ? feeds.entries() : []) {
    await writeInputFile(feed, values[`input${at}`] as string, spans.length > 0 || isUnplaced, feeding[at]);
  }
  const fed = uses.stdin && feeds.length === 1 ? feedBytes(feeds[0], feeding[0]) : undefined;
  const input = fed && (echo?.listen(fed) ?? fed);
  const outputPath = uses.placeholders.has('output') ? undefined : join(scratch, 'stdout');
  return runProcess(
    { argv, env, directory, input, outputPath, onOutput: echo?.hear.bind(echo), timeout, signal },
    launcher,
  );
}

/** A script may write to `$LOCIFLOW_OUTPUT` without the command showing it. */
function findOutput({ values }: Invocation, scratch: string, needsFile: boolean): string | undefined {
  if (existsSync(values.output as string)) return values.output;
  return needsFile ? undefined : join(scratch, 'stdout');
}

async function siftFile(
  path: string,
  work: Work,
  name: string,
  isPartial: boolean,
  { folder, draft, threads, signal }: TryContext & { readonly threads: number },
  onWarning: (message: string) => void,
): Promise<Sifted | undefined> {
  const { settings } = folder.plan;
  const inputHeader = (): Promise<Header> => readExcerptHeader(work.feeds[0]);
  const reading = {
    format: settings.expect,
    reference: settings.reference,
    threads,
    signal,
    onWarning,
    isPartial,
    inputHeader,
  };
  // Where no target has a record, the tool runs for its header. What it finds at `*` or by an empty BED file is off target.
  const ownsNothing = work.spans.length === 0 && work.records === 0 && hasTargets(folder.plan) && !feedsOnce(settings);
  const options = { folder: draft, name: join(name, 'records'), settings, threads, signal, inputHeader, ownsNothing };
  try {
    return await sift(() => readOutput(path, reading), work, options);
  } catch (error) {
    // Many a table, such as that of samtools depth, begins as BED does. Where positions are not needed, it is lines.
    const mayBeTable = error instanceof DataError && settings.keep === 'all' && settings.expect === undefined;
    if (!mayBeTable || !(await looksLikeFeatures(path))) throw error;
    return sift(() => readOutput(path, { ...reading, format: 'lines' }), work, options);
  }
}

function describeBadOutput({ reason, place }: DataError, expect: string | undefined): string {
  if (/^(?:has|is|was) /.test(reason) && place === undefined) return `the tool's output ${reason}`;
  // The usual advice is about files that a user can get again.
  const fault = reason.replace(/\. (?:Copy or make|Get a fresh|If it is whole).*/, '');
  const advice =
    expect === undefined && place?.startsWith('line')
      ? `. If its format was mistaken, name it with --expect: a table is lines, under --keep all. ${PILE_UP_ADVICE}`
      : '';
  return `the tool exited with status 0, but its output is bad: ${place === undefined ? '' : `${place}: `}${fault}${advice}`;
}

function removeUnneeded(draft: string, name: string, output: Sifted | undefined): void {
  const excerpts = [output?.kept, output?.atFirstCut, output?.atLastCut].filter((excerpt) => excerpt !== undefined);
  const needed = new Set(excerpts.flatMap(({ header, parts }) => [header, ...parts.map(({ file }) => file)]));

  for (const entry of readdirSync(join(draft, name))) {
    if (!needed.has(join(name, entry))) removeAll(join(draft, name, entry));
  }
}
