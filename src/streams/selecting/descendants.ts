import type { Feature } from '../../model/feature/feature.js';
import type { Batch } from '../../model/record.js';
import type { Source } from '../types.js';
import type { Test } from './criteria.js';

/**
 * The features that pass `isRoot`, and all that descend from them by `Parent`. In GFF3 an exon need not name its gene,
 * so this reads in order. A parent comes before its children, or in a sorted file at least starts no later.
 */
export async function* withDescendants(source: Source<Feature>, isRoot: Test<Feature>): Source<Feature> {
  const ids = new Set<string>();
  const belongs: Test<Feature> = (feature) => {
    const isMember = isRoot(feature) || (ids.size > 0 && feature.attributes.Parent?.some((id) => ids.has(id)) === true);
    if (isMember) for (const id of feature.attributes.ID ?? []) ids.add(id);
    return isMember;
  };
  const settle = (tied: readonly Feature[]): Feature[] => {
    for (;;) {
      const known = ids.size;
      const members = tied.filter(belongs);
      if (ids.size === known) return members;
    }
  };
  let tied: Feature[] = [];
  let last: Batch<Feature> | undefined;
  for await (const batch of source) {
    last = batch;
    const settled: Feature[][] = [];
    for (const feature of batch.records) {
      if (tied.length > 0 && (feature.start !== tied[0].start || feature.contig !== tied[0].contig)) {
        settled.push(settle(tied));
        tied = [];
      }
      tied.push(feature);
    }
    yield { header: batch.header, records: settled.flat() };
  }
  if (last !== undefined) yield { header: last.header, records: settle(tied) };
}
