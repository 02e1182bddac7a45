// What `{merge}` runs: main.js KIND PARTS-LIST
import { readFileSync } from 'node:fs';
import { mergeDistribution, mergeSummary } from './mosdepth.js';
import { mergeStats } from './samtools-stats.js';

type Merger = (parts: Iterable<string[]>) => Iterable<string>;

const MERGERS = new Map<string, Merger>([
  ['mosdepth-summary', mergeSummary],
  ['mosdepth-distribution', mergeDistribution],
  ['samtools-stats', (parts) => mergeStats(parts, false)],
  ['samtools-stats-of-contigs', (parts) => mergeStats(parts, true)],
]);

const toLines = (text: string): string[] => text.split('\n').filter((line) => line !== '');

/** One at a time, since there may be thousands. */
function* readParts(list: string): Generator<string[]> {
  for (const path of toLines(readFileSync(list, 'utf8'))) {
    const lines = toLines(readFileSync(path, 'latin1'));
    if (lines.length > 0) yield lines;
  }
}

try {
  const [kind, list] = process.argv.slice(2);
  const merge = MERGERS.get(kind);
  if (merge === undefined || list === undefined) {
    throw new Error(`{merge} takes one of ${[...MERGERS.keys()].join(', ')}, and then {parts-list}`);
  }
  for (const line of merge(readParts(list))) process.stdout.write(`${line}\n`, 'latin1');
} catch (error) {
  process.stderr.write(`${(error as Error).message}\n`);
  process.exitCode = 1;
}
