import { join } from 'node:path';
import { makeFolder } from '../../io/small-files.js';
import { DataError } from '../../model/errors.js';
import { describeEnding, describeMemoryKill } from '../process/describe-ending.js';
import { isSuccess } from '../process/launcher.js';
import { type ProcessResult, runProcess } from '../process/run-process.js';
import { StderrFile } from '../process/stderr-file.js';
import { describeWork, type Work } from '../spec/chunk.js';
import { findUses } from '../spec/placeholders.js';
import type { Attempt, FilteredOutput, Outcome } from '../spec/result.js';
import { describeBadFile, removeUnneeded, takeOutput } from './attempt-outputs.js';
import { inContainer } from './container/in-container.js';
import type { TaskContext } from './context.js';
import { type Invocation, invoke } from './invocation.js';
import { stageInputs } from './stage-inputs.js';
import { WarningFinder } from './warning-finder.js';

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
  const {
    ending,
    stderr,
    leftInputUnread,
    usage,
    memoryKill,
    warnings: said,
  } = await runTool(work, invocation, scratch, context, warn);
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
    record: {
      worker,
      startedAt,
      endedAt,
      region,
      command: invocation.text,
      status,
      reason,
      ...usage,
      stderr,
      warnings: said,
    },
    exitedWell: isSuccess(ending),
    isRepeatable: ending.type !== 'not-started',
    outputs,
    findings: { leftInputUnread: leftInputUnread && status === 'done' && work.fedRecords > 0, warnings },
  };
}

async function runTool(
  work: Work,
  invocation: Invocation,
  scratch: string,
  context: TaskContext,
  warn: (message: string) => void,
): Promise<ProcessResult & Pick<Attempt, 'warnings'>> {
  const { plan, launcher, signal, logs } = context;
  const { settings } = plan;
  const { directory, timeout } = settings;
  const { argv, env, stop } = invocation;
  const input = await stageInputs(work, invocation, scratch, context, warn);
  const outputPath = findUses(settings).placeholders.has('output') ? undefined : join(scratch, 'stdout');
  const finder = new WarningFinder(new Set(work.spans.map(({ contig }) => contig)));
  const logPath = logs.beginAttempt();
  const log = logPath === undefined ? undefined : new StderrFile(logPath);
  const onLog = (bytes: Buffer): void => {
    finder.add(bytes);
    log?.add(bytes);
  };
  try {
    const result = await runProcess(
      { argv, env, stop, directory, input, outputPath, onLog, timeout, signal },
      launcher,
    );
    return { ...result, warnings: finder.finish() };
  } finally {
    log?.close();
  }
}
