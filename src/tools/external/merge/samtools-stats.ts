import { formatFixed } from '../../../model/numbers.js';
import { DOUBLED, STATS_ARGUMENTS } from '../built-in/samtools-stats.js';
import { findLast, parseArguments } from '../parse-arguments.js';
import { describeInserts } from './insert-sizes.js';
import { type Figures, mergeFigure } from './stats-figures.js';

/** Counts, by the first column of their row. */
type Table = Map<number, number[]>;
type Row = readonly (string | number)[];

/** Sections whose rows are a key and counts. A chunk with shorter reads or lower qualities has fewer of either. */
const KEYED = ['FFQ', 'LFQ', 'MPC', 'RL', 'FRL', 'LRL', 'ID', 'IC'];
const GC_STEPS = 199;
const APART = 'pairs on different chromosomes:';
const COMMAND_LINE = '# The command line was:';

/** Gathers the reports of samtools stats. The depths of a position add up only if no contig was cut. */
export function* mergeStats(parts: Iterable<string[]>, hasWholeContigs: boolean): Generator<string> {
  const sums = new Sums();
  let first: string[] | undefined;
  for (const lines of parts) {
    first ??= lines;
    sums.add(lines);
  }
  if (first === undefined) return;
  const sections = listSections(sums, first);
  if (!hasWholeContigs) sections.delete('COV');
  // Each section follows comments that name it. The first comments are of the whole file.
  let isKept = true;
  let due: string | undefined;
  for (const line of [...first.filter((text) => text.startsWith('#')), '# The end. grep ^END']) {
    const name = /grep \^(\w+)/.exec(line)?.[1];
    if (name !== undefined) {
      for (const row of sections.get(due ?? 'CHK') ?? []) yield [due ?? 'CHK', ...row].join('\t');
      [due, isKept] = [name, sections.has(name)];
    }
    if (isKept) yield line;
  }
}

class Sums {
  readonly figures: Figures[] = [];
  readonly checksums = [0, 0, 0];
  readonly depthLabels = new Map<number, string>();
  readsApart = 0;
  private readonly tables = new Map<string, Table>();

  table(name: string): Table {
    const table = this.tables.get(name) ?? new Map();
    this.tables.set(name, table);
    return table;
  }

  add(lines: readonly string[]): void {
    const figures = new Map<string, string>();
    const gcSteps = new Map<string, number>();
    for (const line of lines) {
      const [name, ...values] = line.split('\t');
      const [key, ...counts] = values.map(Number);
      if (name === 'SN') figures.set(values[0], values[1]);
      else if (name === `${DOUBLED}SN` && values[0] === APART) this.readsApart += counts[0];
      else if (KEYED.includes(name) || name === `${DOUBLED}IS`) this.addRow(name, key, counts);
      else if (name === 'FTC' || name === 'LTC') this.addRow(name, 0, [key, ...counts]);
      else if (name === 'CHK') {
        for (const [at, text] of values.entries())
          this.checksums[at] = (this.checksums[at] + Number.parseInt(text, 16)) >>> 0;
      } else if (name === 'COV') {
        // The open bin at the top has the depth of the one below it.
        const depth = counts[0] + (values[0].endsWith('<]') ? 0.5 : 0);
        this.depthLabels.set(depth, `${values[0]}\t${values[1]}`);
        this.addRow(name, depth, [counts[1]]);
      } else if (name === 'GCF' || name === 'GCL') {
        // A row stands for a run of steps with one count, and gives the middle of the run.
        const start = gcSteps.get(name) ?? 0;
        const end = Math.round((key * GC_STEPS) / 50) - start;
        for (let step = start; step < end; step++) this.addRow(name, step, counts);
        gcSteps.set(name, end);
      }
    }
    this.figures.push(figures);
  }

  private addRow(name: string, key: number, counts: readonly number[]): void {
    const row = this.table(name).get(key) ?? [];
    for (const [at, count] of counts.entries()) row[at] = (row[at] ?? 0) + count;
    this.table(name).set(key, row);
  }
}

function listSections(sums: Sums, first: readonly string[]): Map<string, Row[]> {
  const words = first.find((line) => line.startsWith(COMMAND_LINE))?.split(' ') ?? [];
  const given = parseArguments(words, STATS_ARGUMENTS);
  const share = Number(findLast(given, ['-m', '--most-inserts'])?.value ?? 0.99);
  const isSparse = findLast(given, ['-x', '--sparse']) !== undefined;
  const inserts = describeInserts(sums.table(`${DOUBLED}IS`), Math.fround(share));
  const special: Record<string, string | number | undefined> = {
    ...inserts.figures,
    [APART]: Math.floor(sums.readsApart / 2),
    'average quality:': formatFixed(findMeanQuality(sums), 1),
  };
  const figures = first.flatMap((line) => {
    const [name, label, , ...comment] = line.split('\t');
    const value = name === 'SN' ? (special[label] ?? mergeFigure(label, sums.figures)) : undefined;
    return value === undefined ? [] : [[label, value, ...comment]];
  });
  return new Map<string, Row[]>([
    ['CHK', [sums.checksums.map((sum) => sum.toString(16).padStart(8, '0'))]],
    ['SN', figures],
    ['IS', inserts.rows.filter(([, pairs]) => pairs > 0 || !isSparse)],
    ['COV', toRows(sums.table('COV')).map(([depth, bases]) => [sums.depthLabels.get(depth) as string, bases])],
    ...KEYED.map((name): [string, Row[]] => [name, toRows(sums.table(name))]),
    ...['FTC', 'LTC'].map((name): [string, Row[]] => [name, [...sums.table(name).values()]]),
    ...['GCF', 'GCL'].map((name): [string, Row[]] => [name, toRuns(sums.table(name))]),
  ]);
}

/** In the order of their keys, and all as wide as the widest. */
function toRows(table: Table): number[][] {
  const width = [...table.values()].reduce((most, row) => Math.max(most, row.length), 0);
  return [...table]
    .sort(([one], [other]) => one - other)
    .map(([key, row]) => [key, ...Array.from({ length: width }, (_, at) => row[at] ?? 0)]);
}

function toRuns(table: Table): Row[] {
  const countAt = (step: number): number => table.get(step)?.[0] ?? 0;
  const runs: Row[] = [];
  for (let start = 0, end = 1; end <= GC_STEPS; end++) {
    if (countAt(end) === countAt(start)) continue;
    runs.push([formatFixed(((start + end) * 50) / GC_STEPS, 2), countAt(start)]);
    start = end;
  }
  return runs;
}

function findMeanQuality(sums: Sums): number {
  const length = Number(mergeFigure('total length:', sums.figures));
  const cycles = [...sums.table('FFQ').values(), ...sums.table('LFQ').values()];
  const total = cycles.reduce((sum, row) => row.reduce((inner, count, quality) => inner + count * quality, sum), 0);
  return length && total / length;
}
