import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Scripts call the command line under test as `$LOCIFLOW`. Node 20 parses NODE_EXTRA_CA_CERTS at every start,
 * before any script runs: that is the cost of one machine's set-up, and no part of any job.
 */
export const ENVIRONMENT: NodeJS.ProcessEnv = {
  ...process.env,
  LOCIFLOW: `${ROOT}bin/lociflow.js`,
  LC_ALL: 'C',
  NODE_EXTRA_CA_CERTS: undefined,
};

/** Runs a bash script that has to succeed, and gives its stdout. */
export function shell(script: string, folder: string): string {
  const options = { cwd: folder, env: ENVIRONMENT, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync('bash', ['-euo', 'pipefail', '-c', script], options);
  if (status !== 0) throw new Error(`exit ${status}: ${script}\n${stderr.slice(-2000)}`);
  return stdout;
}
