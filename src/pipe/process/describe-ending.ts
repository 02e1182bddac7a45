import { constants } from 'node:os';
import { quote } from '../../model/errors.js';
import type { Ending } from './launcher-messages.js';
import type { MemoryScope } from './memory-limits.js';

const SHELL_SIGNAL_BASE = 128;

export function describeEnding(ending: Ending, program: string, timeout: number | undefined): string {
  if (ending.type === 'timed-out') return `the tool timed out after ${(timeout ?? 0) / 1000} s`;
  if (ending.type === 'killed') return `the tool was killed by ${ending.signal}`;
  if (ending.type === 'exited')
    return `the tool exited with status ${ending.exitCode}${explainStatus(ending.exitCode)}`;
  const { code, message } = ending;
  if (code === 'ENOENT' && /\s/.test(program)) return `${quote(program)} was not found. A script goes in --shell`;
  if (code === 'ENOENT') return `${quote(program)} was not found. Install it, or give its path`;
  return `${quote(program)} could not be started: ${code === 'EACCES' ? 'it is not executable' : message}`;
}

/** What to add to `describeEnding`. A count does not tell who was killed, so only SIGKILL in the cgroup is sure. */
export function describeMemoryKill(ending: Ending, scope: MemoryScope | undefined): string {
  if (scope === undefined || ending.type === 'not-started') return '';
  const isKilled =
    (ending.type === 'killed' && ending.signal === 'SIGKILL') ||
    (ending.type === 'exited' && ending.exitCode === SHELL_SIGNAL_BASE + constants.signals.SIGKILL);
  if (!isKilled && scope === 'machine') return '';
  const cause =
    isKilled && scope === 'cgroup'
      ? 'The kernel killed it for lack of memory'
      : `While it ran, the kernel killed a process in this ${scope} for lack of memory`;
  return `. ${cause}. Give a larger --memory, a lower -j or smaller chunks`;
}

function explainStatus(status: number): string {
  if (status === 127) return ", a shell's way to say that a command was not found";
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - SHELL_SIGNAL_BASE)?.[0];
  return signal === undefined ? '' : `, a shell's way to say that a command was killed by ${signal}`;
}
