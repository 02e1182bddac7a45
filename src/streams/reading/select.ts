import { parseRegion } from '../../model/parse-region.js';
import type { GenomicRecord } from '../../model/record.js';
import { RegionSet } from '../../model/region-set.js';
import { type BoundStep, bindStep, defineStep } from '../kernels/step.js';
import type { Body, OpenInput } from './open-input.js';

/** How the records that the options ask for are got from an input. */
export interface Selection {
  /** They drop the records that are not wanted. */
  readonly steps: readonly BoundStep[];
  readonly regions?: RegionSet;
  /** Fewer bytes than the input's own body, where an index says that the rest can be skipped. */
  readonly body?: Body;
}

const inRegions = defineStep<Pick<RegionSet, 'regions' | 'aliases'>, GenomicRecord>(
  import.meta.url,
  'inRegions',
  ({ regions, aliases }, header) => {
    const set = new RegionSet(regions, aliases);
    const isInside = ({ contig, start = 0, end = 0 }: GenomicRecord): boolean =>
      contig !== undefined && set.overlaps(contig, start, end);
    return { header, apply: (records) => records.filter(isInside) };
  },
);

export async function select({ options, header }: OpenInput): Promise<Selection> {
  const { aliases } = options;
  if (options.regions === undefined) return { steps: [] };
  const isContig = (name: string): boolean => header.dictionary.numberOf(name) !== undefined;
  const regions = options.regions.map((region) =>
    typeof region === 'string' ? parseRegion(region, isContig) : region,
  );
  return { steps: [bindStep(inRegions, { regions, aliases })], regions: new RegionSet(regions, aliases) };
}
