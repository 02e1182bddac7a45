import { plural } from '../../model/plural.js';
import { WarningTally } from '../spec/tool-warnings.js';
import type { WorkFolder } from '../workdir/folder.js';

const MOST_SHOWN = 5;

/** What the tool warned of where it succeeded, in a few lines. Runs that mend or verify a cut would count it again. */
export function describeToolWarnings(folder: WorkFolder): string[] {
  const tally = new WarningTally();
  for (let number = 0; folder.isFinished(number); number++) {
    const { tries, pieces } = folder.readResult(number);
    // A caller complains of a chunk without a placed read, which a serial run never gives it.
    if (pieces.every(({ isUnplaced, output }) => isUnplaced && !output?.keptRecords)) continue;
    const contigs = new Set(pieces.flatMap(({ spans }) => spans.map(({ contig }) => contig)));
    for (const { status, warnings = [] } of tries) {
      if (status === 'done') for (const warning of warnings) tally.add(warning, contigs);
    }
  }
  const all = tally.list();
  const lines = all
    .slice(0, MOST_SHOWN)
    .map(({ text, count }) => `the tool said: ${text}${count > 1 ? ` (and ${count - 1} more like it)` : ''}`);
  if (all.length <= MOST_SHOWN) return lines;
  const { logDir } = folder.plan.settings;
  const others = `${tally.isFull ? 'at least ' : ''}${plural(all.length - MOST_SHOWN, 'other kind')}`;
  return [...lines, `the tool gave ${others} of warning. ${logDir ? `See ${logDir}` : '--log-dir keeps them all'}`];
}
