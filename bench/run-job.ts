import { mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Contender, type Job, variantOf } from './job.js';
import { type Measurement, measure, median } from './measure.js';
import { shell } from './shell.js';

export interface JobResult {
  /** The median wall time, by contender. */
  readonly seconds: Readonly<Record<string, number>>;
  /** Our peak memory. */
  readonly megabytes: number;
  /** Our file's size over the first peer's. */
  readonly sizeRatio?: number;
}

export interface Rounds {
  readonly quick: number;
  readonly slow: number;
}

const EMPTY_MD5 = 'd41d8cd98f00b204e9800998ecf8427e';
// A short job is repeated until its median can be trusted.
const LEAST_SECONDS = 20;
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
  // The variants of a slow job have no target, and keep their one run.
  const timed = job.isSlow ? [job.ours, ...peers] : contenders;
  const ourRuns = runs.get(job.ours) ?? [];
  while (needsMore(ourRuns, job.isSlow ? rounds.slow : rounds.quick, job)) {
    for (const contender of timed) {
      removeOutputs(folder);
      runs.get(contender)?.push(await measure(contender.run, folder));
    }
  }
  rmSync(folder, { recursive: true });
  return {
    seconds: Object.fromEntries([...runs].map(([{ name }, all]) => [name, median(all.map(({ seconds }) => seconds))])),
    megabytes: Math.max(...ourRuns.map(({ megabytes }) => megabytes)),
    sizeRatio: job.sizeOf && Number(sizes.get(job.ours)) / Number(sizes.get(peers[0])),
  };
}

function needsMore(runs: readonly Measurement[], rounds: number, { isSlow }: Job): boolean {
  const total = runs.reduce((sum, { seconds }) => sum + seconds, 0);
  return runs.length < rounds || (!isSlow && rounds > 1 && total < LEAST_SECONDS && runs.length < MOST_ROUNDS);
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
