import type { Job } from './job.js';
import type { JobResult } from './run-job.js';
import { SCALE, type ScaleResults } from './scale.js';

/** Our time against one set of peers. */
export interface Row {
  readonly job: Job;
  readonly result: JobResult;
  readonly peer: string;
  readonly ratio: number;
  readonly bound: number | undefined;
}

export function toRows(jobs: readonly Job[], results: Readonly<Record<string, JobResult>>): Row[] {
  return jobs.flatMap((job) => {
    const result = results[job.id];
    if (result === undefined) return [];
    return job.comparisons.map(({ peers, bound }) => {
      const [peer] = peers.map(({ name }) => name).sort((one, other) => result.seconds[one] - result.seconds[other]);
      const ratio = result.seconds.lociflow / result.seconds[peer];
      return { job, result, peer, ratio, bound };
    });
  });
}

export const table = (heads: readonly string[], rows: readonly (readonly unknown[])[]): string =>
  [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const time = (seconds: number): string => seconds.toPrecision(3);

/** A line for each time and each file size that is over its bound. */
export function listExcesses(rows: readonly Row[]): string[] {
  const check = (what: string, ratio = 0, bound = Infinity): string[] =>
    ratio > bound ? [`${what} is ${ratio.toFixed(3)}, over its bound of ${bound}`] : [];
  return rows.flatMap(({ job, result, peer, ratio, bound }) => [
    ...check(`${job.id}: the time over ${peer}`, ratio, bound),
    ...check(`${job.id}: the size over ${peer}`, result.sizeRatio, job.sizeOf?.most),
  ]);
}

export function speedTable(rows: readonly Row[]): string {
  return table(
    ['Job', 'Fastest peer', 'Peer, s', 'lociflow, s', 'Ratio', 'Peak MB'],
    rows.map((row) => {
      const { seconds, peaks } = row.result;
      const memory = seconds.lociflow < 0.1 ? '' : peaks.lociflow.toFixed(0);
      return [row.job.title, row.peer, time(seconds[row.peer]), time(seconds.lociflow), row.ratio.toFixed(2), memory];
    }),
  );
}

export function choicesTable(rows: readonly Row[]): string {
  return table(
    ['Job', 'Ratio', 'At level 7', 'With zlib', "File size over the peer's"],
    rows
      .filter(({ job }) => job.variants?.length || job.sizeOf)
      .map((row) => {
        const { seconds, sizeRatio } = row.result;
        const ratios = ['level 7', 'zlib'].map((name) =>
          name in seconds ? (seconds[name] / seconds[row.peer]).toFixed(2) : '',
        );
        return [row.job.title, row.ratio.toFixed(2), ...ratios, sizeRatio?.toFixed(3) ?? ''];
      }),
  );
}

export function scaleTable(results: ScaleResults): string {
  return table(
    ['Command', `Time at ${SCALE}x over 1x`, 'Peak MB at 1x', `Peak MB at ${SCALE}x`],
    Object.entries(results).map(([command, [small, large]]) => [
      `\`${command}\``,
      (large.seconds / small.seconds).toFixed(1),
      small.megabytes.toFixed(0),
      large.megabytes.toFixed(0),
    ]),
  );
}
