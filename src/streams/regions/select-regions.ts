import { isRemote } from '../../io/location.js';
import { RegionSet } from '../../model/region-set.js';
import { openIndex } from '../indexing/open-index.js';
import { bindStep } from '../kernels/step.js';
import type { OpenInput } from '../reading/open-input.js';
import type { Selection } from '../reading/selection.js';
import { RegionFiltering } from './region-filtering.js';
import { REGION_FIELDS, regionStep } from './region-step.js';

export async function selectRegions(input: OpenInput): Promise<Selection> {
  const { header, context, options } = input;
  const filtering = new RegionFiltering(header, context, options);
  // An index would spare little of a whole genome less some regions.
  const mayUseIndex = options.regions !== undefined;
  const index = mayUseIndex ? await openIndex(input) : undefined;
  if (index !== undefined) filtering.finish(index.names);
  else if (mayUseIndex && input.isFramed && options.index !== false && isRemote(input.source)) {
    context.warn(`${context.file}: no index was found, so all of it is downloaded. --index-file names one`);
  }
  const { filter } = filtering;
  const { withUnplaced } = filter;
  const regions = new RegionSet(filter.regions, options.aliases, filter.limitedContigs);
  return {
    steps: [bindStep(regionStep, filter, REGION_FIELDS)],
    regions,
    asked: filtering.query.toClippedSet(),
    withUnplaced,
    hint: withUnplaced || !mayUseIndex ? undefined : regions,
    noteContig: (name) => filtering.noteContig(name),
    index,
    body: await index?.seek(index.ranges(regions, withUnplaced)),
    finish: () => filtering.finish(),
  };
}
