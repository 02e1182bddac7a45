import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { systemCode } from '../io/system-errors.js';
import { onWorkerFailure } from '../io/threads/worker-failure.js';
import { IoError, LociflowError } from '../model/errors.js';
import { quoteWord } from '../model/quote-word.js';
import { COMMAND_NAMES } from './catalog.js';
import { loadCommand } from './load-command.js';
import { readListedInputs } from './options/input-list.js';
import { buildCommand, createProgram } from './program.js';
import { ProgressLine } from './progress-line.js';
import { packageVersion } from './version.js';

const USAGE_STATUS = 2;
const SIGNAL_STATUS_BASE = 128;

/** Runs a command line, and gives the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  const [name, ...rest] = words[0] === 'help' ? [...words.slice(1, 2), '--help'] : words;
  try {
    if (COMMAND_NAMES.includes(name)) return await runCommand(name, rest);
    createProgram().parse(name === undefined ? [] : [name], { from: 'user' });
    return USAGE_STATUS;
  } catch (error) {
    return report(error);
  }
}

/** They may be secret, and the command line goes into the output's header. */
function withoutEnvValues(words: readonly string[]): string[] {
  return words.map((word, at) =>
    word.replace(words[at - 1] === '--env' ? /^([^=]*=).*/s : /^(--env=[^=]*=).*/s, '$1...'),
  );
}

async function runCommand(name: string, words: readonly string[]): Promise<number> {
  const definition = await loadCommand(name);
  const dashes = definition.takesCommand && words.includes('--') ? words.indexOf('--') : words.length;
  const command = buildCommand(name, definition).parse(words.slice(0, dashes), { from: 'user' });
  const flags = command.opts();
  const progress = new ProgressLine(!flags.quiet);
  const warn = (message: string): void => {
    progress.clear();
    if (!flags.quiet) process.stderr.write(`lociflow: warning: ${message}\n`);
  };
  onWorkerFailure(warn);
  const shown = ['lociflow', name, ...withoutEnvValues(words.slice(0, dashes)), ...words.slice(dashes)];
  const provenance = { version: packageVersion(), commandLine: shown.map(quoteWord).join(' ') };
  const signal = abortOnSignals(definition.graceMilliseconds, progress);
  try {
    const listed = await readListedInputs(flags, command.args, warn);
    await definition.run([...command.args, ...listed], flags, {
      signal,
      provenance,
      warn,
      progress,
      loadCommand,
      listedCount: listed.length,
      trailing: words.slice(dashes + 1),
    });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    progress.clear();
  }
  return Number(process.exitCode ?? 0);
}

function abortOnSignals(graceMilliseconds: number | undefined, progress: ProgressLine): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      process.exitCode = SIGNAL_STATUS_BASE + constants.signals[name];
      progress.clear();
      if (graceMilliseconds === undefined || controller.signal.aborted) process.exit();
      setTimeout(() => process.exit(), graceMilliseconds);
      controller.abort();
    });
  }
  return controller.signal;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE_STATUS;
  // The reader has left, as `head` does. The status is what the shell shows for any tool that SIGPIPE ends.
  if (error instanceof IoError && error.file === 'stdout' && /^(?:EPIPE|ECONNRESET)$/.test(systemCode(error) ?? '')) {
    return SIGNAL_STATUS_BASE + constants.signals.SIGPIPE;
  }
  const isExpected = error instanceof LociflowError || systemCode(error) !== undefined;
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const advice = error instanceof LociflowError && error.footnote ? `\n  ${error.footnote}` : '';
  const hint = isExpected ? advice : '\nThis is a fault in lociflow. LOCIFLOW_DEBUG=1 shows where.';
  process.stderr.write(`lociflow: ${process.env.LOCIFLOW_DEBUG ? stack : message + hint}\n`);
  return error instanceof LociflowError ? error.exitStatus : 1;
}
