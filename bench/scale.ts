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
  'merge -u READS',
  'window --size 1000 READS',
  'trim --head 5 -u READS',
  'call REFERENCE READS',
];

export async function measureScaling(data: string): Promise<ScaleResults> {
  await tileReads(join(data, 'wgs.bam'), join(data, 'large.bam'), SCALE);
  const folder = createWorkFolder(data);
  shell(
    `for side in a b; do for copy in $(seq ${SCALE}); do sed "s/^/$copy/" data/$side.bed; done > $side.bed; done`,
    folder,
  );
  shell(
    `for copy in $(seq 0 ${SCALE - 1}); do sed "s/^>.*/&_$copy/" data/ref.fa; done > ref.fa; samtools faidx ref.fa`,
    folder,
  );
  const results: Record<string, [Measurement, Measurement]> = {};
  for (const command of COMMANDS) {
    // The larger reference and intervals are in the work folder.
    const run = (reads: string, place: string): Promise<Measurement> => {
      const words = command
        .replace('READS', `-j 2 ${reads}`)
        .replace('A B', `-j 2 ${place}a.bed ${place}b.bed`)
        .replace('REFERENCE', `-T ${place}ref.fa`);
      return measure(`$LOCIFLOW ${words}`, folder);
    };
    results[command.replace(/ READS| A B| REFERENCE| -o out.bam/g, '')] = [
      await run('data/wgs.bam', 'data/'),
      await run('data/large.bam', ''),
    ];
  }
  rmSync(folder, { recursive: true });
  return results;
}
