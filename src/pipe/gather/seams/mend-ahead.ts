import type { Outcome } from '../../spec/result.js';
import type { RunChunk } from '../../workdir/derive-chunk.js';
import type { WorkFolder } from '../../workdir/folder.js';
import { readOutcomes } from '../../workdir/read-outcomes.js';
import { runDerived } from '../../workdir/run-derived.js';
import type { Segment } from '../segment.js';
import { isLinked, lastSpan } from '../segment.js';
import { chooseFirstMargin, findReach, planBridge } from './bridge.js';
import type { SeamRules } from './check-seam.js';
import { checkSeam } from './check-seam.js';

/** Far fewer than a cluster's queue holds. */
const MOST_AHEAD = 500;

/**
 * Gives a function that starts the first bridges of the seams after a chunk, so that they need not wait for a queue one
 * after another. It decides nothing: the mender comes to the same bridges by their names, and finds them running.
 */
export function createMendAhead(
  folder: WorkFolder,
  collected: number | undefined,
  rules: SeamRules,
  runChunk: RunChunk,
): (after: number) => Promise<void> {
  const checked = new Set<number>();
  const segmentOf = (id: number, end: 0 | -1): Segment => {
    const outcome = readOutcomes(folder, id, collected).at(end) as Outcome;
    return { run: { id, first: id, last: id, outcome }, spans: outcome.spans };
  };
  return async (after) => {
    for (let number = after; number < after + MOST_AHEAD && folder.hasChunk(number + 1); number++) {
      if (checked.has(number) || !folder.isFinished(number) || !folder.isFinished(number + 1)) continue;
      checked.add(number);
      const chain = [segmentOf(number, -1), segmentOf(number + 1, 0)];
      const extent = isLinked(chain[0], chain[1]) ? (await checkSeam(chain[0], chain[1], rules)).extent : undefined;
      if (extent === undefined) continue;
      const [before, { contig, ownStart: cut, end }] = [lastSpan(chain[0]), chain[1].spans[0]];
      const margin = chooseFirstMargin(rules);
      const neighbourhood = { contig, start: Math.min(cut, extent.start), end: Math.max(cut, extent.end), margin };
      // A bridge that reaches other seams depends on how those were mended.
      if (neighbourhood.start - 2 * margin <= before.start || findReach(neighbourhood) >= end) continue;
      // If it fails, the mender meets that failure when it asks for the run.
      runDerived(folder, planBridge(chain, neighbourhood).derivation, runChunk).catch(() => {});
    }
  };
}
