import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './run.js';
import { scratch } from './scratch.js';

export const WAIT_FOR_WORKERS = join(ROOT, 'test/support/wait-for-workers.cjs');

/** Runs Node with these words, so that each job that is offered to a worker is run by it. `jobs` counts the replies. */
export async function runOnWorkers(words, options) {
  const env = { ...options?.env, LOCIFLOW_TEST_PRINT_JOBS: '1' };
  const result = await run(process.execPath, ['-r', WAIT_FOR_WORKERS, ...words], { ...options, env });
  const [, stderr, counts] = /^(.*)(\{"done".*)$/s.exec(result.stderr);
  return { ...result, stderr, jobs: JSON.parse(counts) };
}

export function assertWorkersDidTheJobs(t, { status, stderr, jobs }) {
  t.deepEqual({ status, stderr, failed: jobs.failed }, { status: 0, stderr: '', failed: 0 });
  t.true(jobs.done > 0);
}

/** A copy of the built package, to damage. Gives a function from a name in it to its path. */
export function copyPackage(t) {
  const path = scratch(t);
  for (const name of ['bin', 'dist', 'package.json']) cpSync(join(ROOT, name), path(name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), path('node_modules'));
  return path;
}
