import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Job } from './job.js';
import { table } from './report.js';
import { type Rounds, runJob } from './run-job.js';

const BASELINE = 'baseline';

/** Times each job beside the same command from another checkout, and gives a table of our figures over its. */
export async function compareWithBaseline(
  jobs: readonly Job[],
  checkout: string,
  data: string,
  rounds: Rounds,
): Promise<string> {
  if (!existsSync(resolve(checkout, 'dist/cli/bundle.js'))) throw new Error(`${checkout} is not a built checkout`);
  const bin = `'${resolve(checkout, 'bin/lociflow.js').replaceAll("'", "'\\''")}'`;
  const rows: string[][] = [];
  for (const job of jobs) {
    const peer = { ...job.ours, name: BASELINE, run: job.ours.run.replaceAll('$LOCIFLOW', () => bin) };
    const paired = { ...job, comparisons: [{ peers: [peer] }], variants: [] };
    try {
      const { seconds, peaks } = await runJob(paired, data, rounds);
      rows.push([job.id, ...figures(seconds, 3), ...figures(peaks, 0)]);
    } catch (error) {
      rows.push([job.id, 'failed']);
      console.error((error as Error).message);
      process.exitCode = 1;
    }
    console.error(rows.at(-1)?.join(' '));
  }
  return table(['Job', 'Old, s', 'New, s', 'New / old', 'Old, MB', 'New, MB', 'New / old'], rows);
}

/** A run can end before its memory is first looked at. */
function figures({ [BASELINE]: old, lociflow }: Readonly<Record<string, number>>, decimals: number): string[] {
  return old > 0 && lociflow > 0
    ? [old.toFixed(decimals), lociflow.toFixed(decimals), (lociflow / old).toFixed(2)]
    : ['', '', ''];
}
