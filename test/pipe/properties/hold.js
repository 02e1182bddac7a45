import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { scratch } from '../../support/scratch.js';

/**
 * Asserts that `check` passes for the examples and then for seeded cases, each in a folder of its own. Gives what it
 * returned. LOCIFLOW_TEST_RUNS and LOCIFLOW_TEST_SEED ask for more cases, and for others.
 */
export async function holdsFor(t, arbitrary, check, { examples, runs }) {
  const results = [];
  const root = scratch(t)();
  const property = fc.asyncProperty(arbitrary, async (given) => {
    const folder = mkdtempSync(join(root, 'case-'));
    results.push(await check(given, (name) => join(folder, name)));
    rmSync(folder, { recursive: true });
  });
  await fc.assert(property, {
    seed: Number(process.env.LOCIFLOW_TEST_SEED ?? 1),
    numRuns: examples.length + Number(process.env.LOCIFLOW_TEST_RUNS ?? runs),
    examples: examples.map((example) => [example]),
    includeErrorInReport: true,
  });
  return results;
}
