import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Measurement, measure } from './measure.js';
import { createWorkFolder } from './run-job.js';
import { shell } from './shell.js';
import { tileReads } from './tile.js';

export const SCALE = 10;

/** By command, on the data set and on `SCALE` times as much. */
export type ScaleResults = Readonly<Record<string, readonly [Measurement, Measurement]>>;

// Output is left uncompressed, so that what grows is the command's own work.
const COMMANDS = [
  'pipe READS -o out.bam -- cat',
  'flagstat READS',
  'view READS',
  'coverage READS',
  'pileup READS',
  'sort -u READS',
  'markdup -u READS',
  'join A B',
];

export async function measureScaling(data: string): Promise<ScaleResults> {
  await tileReads(join(data, 'wgs.bam'), join(data, 'large.bam'), SCALE);
  const folder = createWorkFolder(data);
  shell(
    `for side in a b; do for copy in $(seq ${SCALE}); do sed "s/^/$copy/" data/$side.bed; done > $side.bed; done`,
    folder,
  );
  const results: Record<string, [Measurement, Measurement]> = {};
  for (const command of COMMANDS) {
    const run = (reads: string, intervals: string): Promise<Measurement> =>
      measure(`$LOCIFLOW ${command.replace('READS', `-j 2 ${reads}`).replace('A B', `-j 2 ${intervals}`)}`, folder);
    results[command.replace(/ READS| A B| -o out.bam/g, '')] = [
      await run('data/wgs.bam', 'data/a.bed data/b.bed'),
      await run('data/large.bam', 'a.bed b.bed'),
    ];
  }
  rmSync(folder, { recursive: true });
  return results;
}
