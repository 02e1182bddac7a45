import type { TableSample } from '../../gather/tables/table-sample.js';
import { areDistinct, isNearCore, sampleTable } from '../../gather/tables/table-sample.js';
import type { Outcome } from '../../spec/result.js';
import { DEFAULT_FLANK, type Settings } from '../../spec/settings.js';
import { isNumber } from '../../spec/table-heading.js';
import type { TableColumns } from '../../spec/table-settings.js';
import type { Cure } from './cure.js';

type Rows = TableSample['rows'];

/** Guesses, from what two chunks wrote, the options under which their lines make one table. */
export async function listTableCures(outcomes: readonly Outcome[], settings: Settings): Promise<Cure[]> {
  if ((settings.columns ?? settings.sum ?? settings.reduce) !== undefined) return [];
  const samples: [TableSample, Outcome][] = [];
  for (const outcome of outcomes) {
    const sample = await sampleTable(outcome);
    if (sample !== undefined) samples.push([sample, outcome]);
  }
  if (samples.length === 0) return [];
  const headerLines = samples[0][0].heading.length;
  const keepAll = { keep: 'all', flank: 0 } as const;
  const [first = [], second = []] = samples.map(([{ rows }]) => rows).filter((rows) => rows.length > 0);
  return [
    ...(headerLines > 0 ? [{ option: `--header-lines ${headerLines}`, overrides: { ...keepAll, headerLines } }] : []),
    ...guessColumns(samples, first[0]?.length ?? 0).flatMap(keepByColumns),
    ...guessSums(first, second, headerLines > 0).map((sum) => ({
      option: `--sum ${sum}`,
      overrides: { ...keepAll, sum },
    })),
  ];
}

function guessColumns(samples: readonly [TableSample, Outcome][], width: number): TableColumns[] {
  const holds = (test: (cells: readonly string[], outcome: Outcome) => boolean): boolean =>
    samples.every(([{ rows }, outcome]) => rows.every((cells) => test(cells, outcome)));
  const at = Array.from({ length: width }, (_, column) => column).find((column) =>
    holds((cells, outcome) => isNearCore(cells[column] ?? '', cells[column + 1], outcome)),
  );
  if (at === undefined) return [];
  const [contig, start, end] = [at + 1, at + 2, at + 3];
  const hasEnd = holds((cells) => Number(cells[at + 2]) >= Number(cells[at + 1]));
  return [hasEnd ? { contig, start, end } : { contig, position: start }];
}

function keepByColumns(columns: TableColumns): Cure[] {
  const spelled = Object.entries(columns).map(([role, column]) => `${role}=${column}`);
  return (columns.end === undefined ? (['start'] as const) : (['start', 'clip'] as const)).map((keep) => ({
    option: `--columns ${spelled.join(',')} --keep ${keep}`,
    overrides: { columns, keep, flank: keep === 'start' ? DEFAULT_FLANK : 0 },
  }));
}

/** The numbers at the end of the rows: from the first that differs between two chunks, or all but a key, or the last. */
function guessSums(first: Rows, second: Rows, hasHeading: boolean): string[] {
  const width = first[0]?.length ?? 0;
  const columns = Array.from({ length: width }, (_, at) => at);
  const from = 1 + columns.findLastIndex((at) => ![...first, ...second].every((cells) => isNumber(cells[at] ?? '')));
  const differing = columns.find((at) => at >= from && first.some((cells, row) => cells[at] !== second[row]?.[at]));
  const starts = new Set([differing ?? from, Math.max(from, 1), width - 1]);
  // Where a chunk repeats its own keys, the sum is not what a serial run gives.
  return [...starts]
    .filter((at) => at >= from && at < width && areDistinct(first.map((cells) => cells.slice(0, at).join('\t'))))
    .map((at) =>
      hasHeading || width - at > 3
        ? `${at + 1}-`
        : columns
            .slice(at)
            .map((column) => column + 1)
            .join(','),
    );
}
