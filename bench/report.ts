import type { Job } from './job.js';
import type { JobResult } from './run-job.js';
import { SCALE, type ScaleResults } from './scale.js';

/** Our time against one set of peers. */
export interface Row {
  readonly job: Job;
  readonly result: JobResult;
  readonly peer: string;
  readonly ratio: number;
  readonly target: number | undefined;
  readonly isMiss: boolean;
}

export function toRows(jobs: readonly Job[], results: Readonly<Record<string, JobResult>>): Row[] {
  return jobs.flatMap((job) => {
    const result = results[job.id];
    if (result === undefined) return [];
    return job.comparisons.map(({ peers, target }) => {
      const [peer] = peers.map(({ name }) => name).sort((one, other) => result.seconds[one] - result.seconds[other]);
      const ratio = result.seconds.lociflow / result.seconds[peer];
      return { job, result, peer, ratio, target, isMiss: ratio > (target ?? Infinity) };
    });
  });
}

const table = (heads: readonly string[], rows: readonly (readonly unknown[])[]): string =>
  [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const time = (seconds: number): string => seconds.toPrecision(3);
const verdict = (value: number, most: number | undefined): string =>
  most === undefined ? '' : value > most ? `${most}: **missed**` : `${most}`;
// Two decimals could show a near miss as equal to its target.
const spell = ({ ratio, target }: Row): string => ratio.toFixed(ratio.toFixed(2) === target?.toFixed(2) ? 3 : 2);

export function speedTable(rows: readonly Row[]): string {
  return table(
    ['Job', 'Fastest peer', 'Peer, s', 'lociflow, s', 'Ratio', 'Target', 'Peak MB'],
    rows.map((row) => {
      const { seconds, megabytes } = row.result;
      const memory = seconds.lociflow < 0.1 ? '' : megabytes.toFixed(0);
      return [
        row.job.title,
        row.peer,
        time(seconds[row.peer]),
        time(seconds.lociflow),
        spell(row),
        verdict(row.ratio, row.target),
        memory,
      ];
    }),
  );
}

export function choicesTable(rows: readonly Row[]): string {
  return table(
    ['Job', 'Ratio', 'At level 7', 'With zlib', "File size over the peer's", 'Size target'],
    rows
      .filter(({ job }) => job.variants?.length || job.sizeOf)
      .map((row) => {
        const { seconds, sizeRatio } = row.result;
        const ratios = ['level 7', 'zlib'].map((name) =>
          name in seconds ? (seconds[name] / seconds[row.peer]).toFixed(2) : '',
        );
        return [
          row.job.title,
          spell(row),
          ...ratios,
          sizeRatio?.toFixed(3) ?? '',
          verdict(sizeRatio ?? 0, row.job.sizeOf?.most),
        ];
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
