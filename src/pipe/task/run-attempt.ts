import { dirname, join } from 'node:path';
import { makeFolder } from '../../io/small-files.js';
import { DataError } from '../../model/errors.js';
import { describeEnding, describeMemoryKill } from '../process/describe-ending.js';
import { isSuccess } from '../process/launcher.js';
import { type ProcessResult, runProcess } from '../process/run-process.js';
import { describeWork, type Work } from '../spec/chunk.js';
import { findUses } from '../spec/placeholders.js';
import type { Attempt, FilteredOutput, Outcome } from '../spec/result.js';
import { describeBadFile, removeUnneeded, takeOutput } from './attempt-outputs.js';
import { inContainer } from './container/in-container.js';
import type { TaskContext } from './context.js';
import { declareContigs, feedBytes, writeBedFile, writeInputFile } from './feed.js';
import { type Invocation, invoke } from './invocation.js';

export interface AttemptResult {
  readonly record: Attempt;
  /** Whether another attempt could end otherwise. */
  readonly isRepeatable: boolean;
  readonly exitedWell: boolean;
  /** For each of the context's. */
  readonly outputs: readonly Outcome['output'][];
  readonly findings: Pick<Outcome, 'leftInputUnread' | 'warnings'>;
}

/** Runs the tool once, in the subfolder `name` of the staging folder, and checks what it wrote. */
export async function runAttempt(work: Work, name: string, context: TaskContext): Promise<AttemptResult> {
  const { plan, slot, root } = context;
  const { settings } = plan;
  const worker = await slot.take();
  context.signal?.throwIfAborted();
  const startedAt = Date.now();
  const scratch = makeFolder(join(context.staging, name));
  const invocation = inContainer(invoke(plan, work, context.chunk, { scratch, root }), plan, scratch, root);
  const warnings: string[] = [];
  const warn = (message: string): void =>
    void warnings.push(
      invocation.paths
        .reduce((text, { given, shown }) => text.replaceAll(given, () => shown), message)
        .replaceAll(`${scratch}/`, ''),
    );
  const { ending, stderr, leftInputUnread, usage, memoryKill } = await runTool(
    work,
    invocation,
    scratch,
    context,
    warn,
  );
  const endedAt = Date.now();
  // After a failure the run may well end, and no other tool should begin.
  if (isSuccess(ending)) slot.leave();
  const isPartial = ending.type === 'timed-out' && settings.onTimeout === 'partial';
  let reason = isSuccess(ending)
    ? undefined
    : describeEnding(ending, invocation.argv[0], settings.timeout) + describeMemoryKill(ending, memoryKill);
  const outputs: (FilteredOutput | undefined)[] = [];
  try {
    for (const output of reason === undefined || isPartial ? context.outputs : []) {
      outputs.push(await takeOutput(output, { work, name, invocation, isPartial, warn }, context));
    }
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    reason ??= describeBadFile(error, context.outputs[outputs.length]);
  }
  removeUnneeded(context.staging, name, outputs);
  const status = ending.type === 'timed-out' ? 'timed-out' : reason === undefined ? 'done' : 'failed';
  const region = describeWork(work);
  return {
    record: { worker, startedAt, endedAt, region, command: invocation.text, status, reason, ...usage, stderr },
    exitedWell: isSuccess(ending),
    isRepeatable: ending.type !== 'not-started',
    outputs,
    findings: { leftInputUnread: leftInputUnread && status === 'done' && work.fedRecords > 0, warnings },
  };
}

async function runTool(
  { spans, feeds: stored, isUnplaced = false }: Work,
  { argv, env, stop, values }: Invocation,
  scratch: string,
  { plan, launcher, signal }: TaskContext,
  onWarning: (message: string) => void,
): Promise<ProcessResult> {
  const { settings, feeds: formats } = plan;
  const { reference, directory, timeout, feedTags, tagsLeftOut } = settings;
  const uses = findUses(settings);
  const feeds = stored.map((feed, at) =>
    declareContigs(feed, plan.indexedContigs?.[at] ?? [], join(scratch, `header-${at}`)),
  );
  const feeding = formats.map((format) => ({ format, reference, signal, onWarning, feedTags, tagsLeftOut }));
  makeFolder(values.scratch as string);
  writeBedFile(spans, settings.flank, values.bed as string);
  for (const [at, feed] of uses.inputFiles ? feeds.entries() : []) {
    const path = values[`input${at}`] as string;
    makeFolder(dirname(path));
    await writeInputFile(feed, path, spans.length > 0 || isUnplaced, feeding[at]);
  }
  const input = uses.stdin && feeds.length === 1 ? feedBytes(feeds[0], feeding[0]) : undefined;
  const outputPath = uses.placeholders.has('output') ? undefined : join(scratch, 'stdout');
  return runProcess({ argv, env, stop, directory, input, outputPath, timeout, signal }, launcher);
}
