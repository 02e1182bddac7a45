import { availableCores } from '../../io/threads/thread-count.js';
import { checkChoice, checkWholeNumbers } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import type { Warn } from '../../model/warnings.js';
import { emitWarning } from '../../model/warnings.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import { findExecutorKind } from '../executors/choose-executor.js';
import type { ExecutorKind, ExecutorOptions } from '../executors/executor.js';
import { withCollected } from '../spec/collect.js';
import { spellReduceScript } from '../spec/reduce-script.js';
import type { Verification } from '../spec/report.js';
import type { SettingsFor } from '../spec/settings.js';
import { resolveSettings } from '../spec/settings.js';
import { checkCollectedFile } from './collector.js';
import type { PipeFilesOptions, PipeRunOptions } from './options.js';

/** The options of a run, checked and with their defaults. Nothing past this point sees them as they were given. */
export interface RunSetup {
  readonly settingsFor: SettingsFor;
  readonly reading: ReadOptions;
  readonly executorKind: ExecutorKind;
  readonly executorOptions: ExecutorOptions;
  readonly workDir: string | undefined;
  readonly resume: boolean;
  readonly keepGoing: boolean;
  readonly failIncomplete: boolean;
  readonly verify: Verification['scope'] | undefined;
  /** For reading, checking and writing. */
  readonly threads: number;
  readonly signal: AbortSignal | undefined;
  readonly warn: Warn;
  readonly onProgress: PipeRunOptions['onProgress'];
  readonly onReport: PipeRunOptions['onReport'];
}

/** The cores are for the tools, and each thread costs memory. */
const MOST_THREADS = 4;

export function resolveOptions(options: PipeFilesOptions): RunSetup {
  const { jobs, sbatch = [], timing, onQueue, workDir, resume = false, verify = false, reference, signal } = options;
  const { onWarning: warn = emitWarning, onProgress, onReport } = options;
  checkWholeNumbers({ jobs }, 1);
  if (resume && workDir === undefined) throw new UsageError('--resume needs the --work-dir of the earlier run');
  if (typeof verify !== 'boolean') checkChoice('verify', verify, ['all']);
  const mainSettingsFor = resolveSettings(options);
  if (options.reduce !== undefined) spellReduceScript(options.reduce, 1);
  const settingsFor: SettingsFor = (input) => withCollected(mainSettingsFor(input), options, input);
  for (const file of settingsFor().collectTo ?? []) checkCollectedFile(file);
  const threads = countThreads(jobs);
  const executorKind = findExecutorKind(options.executor);
  const executorOptions = {
    jobs,
    memory: options.memory,
    threads,
    sbatch,
    timing,
    onQueue,
    warn,
    keepGoing: options.keepGoing,
  };
  executorKind.check(executorOptions);
  const reading = { ...options.read, reference, signal, onWarning: warn, threads };
  return {
    settingsFor,
    reading,
    executorKind,
    executorOptions,
    workDir,
    resume,
    keepGoing: options.keepGoing ?? false,
    failIncomplete: options.failIncomplete ?? false,
    verify: verify === 'all' ? 'all' : verify ? 'sample' : undefined,
    threads,
    signal,
    warn,
    onProgress,
    onReport,
  };
}

export function countThreads(jobs = MOST_THREADS): number {
  return Math.min(jobs, availableCores(), MOST_THREADS);
}
