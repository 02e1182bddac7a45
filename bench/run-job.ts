import { mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Contender, type Job, variantOf } from './job.js';
import { type Measurement, measure, median } from './measure.js';
import { shell } from './shell.js';

export interface JobResult {
  /** The median wall time, by contender. */
  readonly seconds: Readonly<Record<string, number>>;
  /** The peak memory in MB, by contender. It is that of the script's own process. */
  readonly peaks: Readonly<Record<string, number>>;
  /** Our file's size over the first peer's. */
  readonly sizeRatio?: number;
}

export interface Rounds {
  readonly quick: number;
  readonly slow: number;
  /** A quick job is repeated for this long, so that its median can be trusted. */
  readonly leastSeconds: number;
}

const EMPTY_MD5 = 'd41d8cd98f00b204e9800998ecf8427e';
const MOST_ROUNDS = 41;

/** Checks each contender's output, and then times them all in turn, round after round. */
export async function runJob(job: Job, data: string, rounds: Rounds): Promise<JobResult> {
  const folder = createWorkFolder(data);
  if (job.prepare !== undefined) shell(job.prepare, folder);
  const peers = job.comparisons.flatMap((comparison) => comparison.peers);
  const variants = (job.variants ?? []).map((variant) => variantOf(job.ours, variant));
  const contenders = [job.ours, ...peers, ...variants];
  const runs = new Map<Contender, Measurement[]>();
  const sizes = new Map<Contender, number>();
  let agreed: string | undefined;
  for (const contender of contenders) {
    removeOutputs(folder);
    const measurement = await measure(contender.run, folder, join(folder, 'out'));
    const digest = md5(contender.digest ?? job.digest, folder);
    agreed ??= digest;
    const expected = contender.expected === undefined ? agreed : md5(contender.expected, folder);
    if (digest !== expected)
      throw new Error(`${job.id}: the output of ${contender.name} is not the same as lociflow's`);
    runs.set(contender, job.isSlow ? [measurement] : []);
    if (job.sizeOf) sizes.set(contender, statSync(join(folder, job.sizeOf.file)).size);
  }
  // The variants of a slow job have no bound, and keep their one run.
  const timed = job.isSlow ? [job.ours, ...peers] : contenders;
  const ourRuns = runs.get(job.ours) ?? [];
  while (needsMore(ourRuns, rounds, job)) {
    for (const contender of timed) {
      removeOutputs(folder);
      runs.get(contender)?.push(await measure(contender.run, folder));
    }
  }
  rmSync(folder, { recursive: true });
  const byName = (summarize: (all: Measurement[]) => number): Record<string, number> =>
    Object.fromEntries([...runs].map(([{ name }, all]) => [name, summarize(all)]));
  return {
    seconds: byName((all) => median(all.map(({ seconds }) => seconds))),
    peaks: byName((all) => Math.max(...all.map(({ megabytes }) => megabytes))),
    sizeRatio: job.sizeOf && Number(sizes.get(job.ours)) / Number(sizes.get(peers[0])),
  };
}

function needsMore(runs: readonly Measurement[], rounds: Rounds, { isSlow }: Job): boolean {
  if (isSlow) return runs.length < rounds.slow;
  const total = runs.reduce((sum, { seconds }) => sum + seconds, 0);
  return runs.length < rounds.quick || (total < rounds.leastSeconds && runs.length < MOST_ROUNDS);
}

export function createWorkFolder(data: string): string {
  const folder = join(data, 'work');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  symlinkSync('..', join(folder, 'data'));
  return folder;
}

function removeOutputs(folder: string): void {
  for (const name of readdirSync(folder)) if (/^(?:out|counts)\b/.test(name)) rmSync(join(folder, name));
}

function md5(script: string, folder: string): string {
  const sum = shell(`{ ${script}\n} | md5sum`, folder).slice(0, EMPTY_MD5.length);
  if (sum === EMPTY_MD5) throw new Error(`there is nothing to compare: ${script}`);
  return sum;
}
