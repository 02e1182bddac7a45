import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { systemCode } from '../../../io/system-errors.js';
import { IoError, UsageError } from '../../../model/errors.js';

/** A Slurm command failed. */
export class SlurmError extends IoError {
  /** Whether the controller gave no answer, in which case it may yet have done what it was asked. */
  get isUnanswered(): boolean {
    return /Unable to contact|timed out|Zero Bytes|Connection re|connection failure|not connected|standby mode/i.test(
      this.message,
    );
  }

  /** Whether a limit on queued jobs was reached, so that fewer, or later, would be taken. */
  get isQueueFull(): boolean {
    return /(?:Max|Grp)SubmitJob|temporarily un|queue full/i.test(this.message);
  }
}

const LONGEST_CALL_MILLISECONDS = 180_000;
const LAST_CALL_MILLISECONDS = 5000;
/** They would hide jobs from squeue and scancel, make scancel ask questions, or make sbatch block. */
const UNWANTED_VARIABLES = /^(?:SQUEUE_|SCANCEL_|SBATCH_(?:WAIT|CLUSTERS)$)/;

/** Runs Slurm's commands, never through a shell. */
export class SlurmClient {
  private readonly children = new Set<ChildProcess>();
  private readonly env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !UNWANTED_VARIABLES.test(name)),
  );

  /** Gives the command's stdout. */
  call(program: string, words: readonly string[], input = ''): Promise<string> {
    return new Promise((resolve, reject) => {
      // In a group of its own, Ctrl-C can't end sbatch between the submission and its answer.
      const child = spawn(program, words, { env: this.env, detached: true });
      const timer = setTimeout(() => child.kill('SIGKILL'), LONGEST_CALL_MILLISECONDS);
      const [stdout, stderr]: Buffer[][] = [[], []];
      this.children.add(child);
      child.stdout.on('data', (bytes) => stdout.push(bytes));
      child.stderr.on('data', (bytes) => stderr.push(bytes));
      child.stdin.on('error', () => {}).end(input);
      child.on('error', (error) => reject(describeNoStart(program, error)));
      child.on('close', (status) => {
        clearTimeout(timer);
        this.children.delete(child);
        if (status === 0) return resolve(Buffer.concat(stdout).toString());
        const lines = Buffer.concat(stderr)
          .toString()
          .trim()
          .replaceAll(`${program}: `, '')
          .replace(/^error: /gm, '');
        const reason = child.killed ? 'timed out' : lines.replaceAll('\n', '; ') || `ended with status ${status}`;
        reject(new SlurmError(program, reason));
      });
    });
  }

  /** For a process that is about to exit. */
  callLast(program: string, calls: readonly (readonly string[])[]): void {
    for (const child of this.children) child.kill('SIGKILL');
    for (const words of calls) {
      const options = { env: this.env, stdio: 'ignore', timeout: LAST_CALL_MILLISECONDS } as const;
      if (spawnSync(program, words, options).error !== undefined) return;
    }
  }
}

function describeNoStart(program: string, error: Error): Error {
  if (systemCode(error) !== 'ENOENT') return new IoError(program, error.message);
  return new UsageError(`${program} was not found. --executor slurm needs a host that can submit Slurm jobs`);
}
