import { constants, copyFileSync, existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { makeFolder, removeAll } from '../../io/small-files.js';
import { toIoError } from '../../io/system-errors.js';
import { DataError } from '../../model/errors.js';
import { quoteWord } from '../../model/quote-word.js';
import type { Warn } from '../../model/warnings.js';
import type { Work } from '../spec/chunk.js';
import { nameOfOutput } from '../spec/collect.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { FilteredOutput, Outcome } from '../spec/result.js';
import { listSlices } from '../spec/result.js';
import { checkOutputFile, describeBadOutput } from './check-output.js';
import type { TaskContext } from './context.js';
import type { Invocation } from './invocation.js';
import { restorePaths } from './restore-paths.js';

/** A run of the tool that has ended. */
export interface EndedAttempt {
  readonly work: Work;
  /** Of its subfolder in the staging folder. */
  readonly name: string;
  readonly invocation: Invocation;
  readonly isPartial: boolean;
  readonly warn: Warn;
}

/** Finds and checks the file of one output. Undefined if it is empty, or if a tool that was stopped left none. */
export async function takeOutput(
  plan: Plan,
  attempt: EndedAttempt,
  context: TaskContext,
): Promise<FilteredOutput | undefined> {
  const { work, invocation, isPartial, warn } = attempt;
  const name = plan.collected === undefined ? attempt.name : join(attempt.name, `collected-${plan.collected}`);
  const folder = join(context.staging, name);
  const wanted = nameOfOutput(plan);
  const path = wanted === undefined ? findMain(invocation, folder, plan) : takeFromScratch(invocation, wanted, folder);
  if (path === undefined && isPartial) return undefined;
  if (path === undefined)
    throw new DataError(wanted === undefined ? 'was not written to {output}' : describeMissing(invocation));
  return context.queueCheck(async (threads) => {
    const { expect, reference } = plan.settings;
    await restorePaths(path, invocation.paths, { expect, reference, signal: context.signal, threads, isPartial });
    return checkOutputFile(path, work, name, isPartial, { ...context, plan, threads }, warn);
  });
}

export function describeBadFile(error: DataError, plan: Plan): string {
  const reason = describeBadOutput(error, plan.settings.expect);
  const name = nameOfOutput(plan);
  return name === undefined
    ? reason
    : reason.replace(/\b(?:the tool's|its) output/, (words) => `${words} {scratch}/${name}`);
}

/** A script may write to `$LOCIFLOW_OUTPUT` without the command showing it. */
function findMain({ values }: Invocation, folder: string, { settings }: Plan): string | undefined {
  if (existsSync(values.output as string)) return values.output;
  return findUses(settings).placeholders.has('output') ? undefined : join(folder, 'stdout');
}

/** A copy, since the file may be a link, or be collected twice, and checking may change it. */
function takeFromScratch({ values }: Invocation, name: string, folder: string): string | undefined {
  const written = join(values.scratch as string, name);
  if (!existsSync(written) || !statSync(written).isFile()) return undefined;
  const path = join(makeFolder(folder), `file-${basename(name)}`);
  try {
    copyFileSync(written, path, constants.COPYFILE_FICLONE);
  } catch (error) {
    throw toIoError(path, error);
  }
  return path;
}

function describeMissing({ values }: Invocation): string {
  const found = existsSync(values.scratch as string) ? readdirSync(values.scratch as string).sort() : [];
  return `was not written. ${found.length === 0 ? 'Nothing is there' : `There it wrote ${found.slice(0, 12).map(quoteWord).join(', ')}`}`;
}

/** Leaves of an attempt's folder only the files that its outputs point into. */
export function removeUnneeded(staging: string, name: string, outputs: readonly Outcome['output'][]): void {
  const slices = outputs.flatMap((output) => (output === undefined ? [] : listSlices(output)));
  const needed = slices.flatMap(({ header, parts }) => [header, ...parts.map(({ file }) => file)]);
  const [files, folders] = [new Set(needed), new Set(needed.map((file) => dirname(file)))];
  for (const entry of readdirSync(join(staging, name))) {
    const path = join(name, entry);
    if (folders.has(path)) removeUnneeded(staging, path, outputs);
    else if (!files.has(path)) removeAll(join(staging, path));
  }
}
