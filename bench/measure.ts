import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { ENVIRONMENT } from './shell.js';

export interface Measurement {
  readonly seconds: number;
  /** The peak resident memory of the script's own process: lociflow's, without the tools that it runs. */
  readonly megabytes: number;
}

const POLL_MILLISECONDS = 25;

function peakMegabytes(pid: number | undefined): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))?.[1] ?? 0) * 1024e-6;
  } catch {
    return 0;
  }
}

/** Times a whole process. bash replaces itself with a script that is one simple command. */
export async function measure(script: string, folder: string, stdoutPath = '/dev/null'): Promise<Measurement> {
  const stdout = openSync(stdoutPath, 'w');
  const startedAt = performance.now();
  const child = spawn('bash', ['-o', 'pipefail', '-c', script], {
    cwd: folder,
    env: ENVIRONMENT,
    stdio: ['ignore', stdout, 'pipe'],
  });
  let [stderr, megabytes] = ['', 0];
  child.stderr?.on('data', (chunk) => {
    stderr = (stderr + chunk).slice(-2000);
  });
  const poll = setInterval(() => {
    megabytes = Math.max(megabytes, peakMegabytes(child.pid));
  }, POLL_MILLISECONDS);
  const [status] = await once(child, 'close');
  const seconds = (performance.now() - startedAt) / 1000;
  clearInterval(poll);
  closeSync(stdout);
  if (status !== 0) throw new Error(`exit ${status}: ${script}\n${stderr}`);
  return { seconds, megabytes };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
