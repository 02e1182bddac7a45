import { UsageError } from '../../model/errors.js';
import { RegionSet } from '../../model/region-set.js';
import { RegionQuery, type RegionRequest, UNPLACED } from '../../model/resolve-regions.js';
import type { InputIndex } from '../indexing/input-index.js';
import { openIndex } from '../indexing/open-index.js';
import { bindStep } from '../kernels/step.js';
import type { Body, OpenInput } from '../reading/open-input.js';
import type { Selection } from '../reading/select.js';
import { REGION_FIELDS, regionStep } from './region-step.js';
import { SeenContigs } from './seen-contigs.js';

export async function selectRegions(input: OpenInput, requests: readonly RegionRequest[]): Promise<Selection> {
  const { header, context, options } = input;
  const { aliases, regionMatch: match = 'overlap', regionFlank: flank = 0 } = options;
  if (header.kind === 'line' || header.kind === 'sequence') {
    const advice = header.textFormat === 'fasta' ? '. `lociflow extract` gives the bases of regions' : '';
    throw new UsageError(`${context.file}: ${header.textFormat} records have no position to select by${advice}`);
  }
  const query = new RegionQuery(requests, { ...context, dictionary: header.dictionary, aliases });
  // Only alignments can't have a contig that their header lacks.
  if (header.kind === 'alignment') query.checkNames([], true);
  const index = await openIndex(input);
  const isOpen = header.kind !== 'alignment' && !query.isSettled;
  if (isOpen && index !== undefined) query.checkNames(index.names.toSorted());
  const seen = isOpen && index === undefined ? new SeenContigs() : undefined;
  const withUnplaced = requests.some((request) => typeof request === 'string' && request.trim() === UNPLACED);
  const widened = query.regions.map(({ contig, start, end }) => ({
    contig,
    start: Math.max(0, start - flank),
    end: end + flank,
  }));
  const regions = new RegionSet(widened, aliases);
  const filter = { regions: widened, aliases, match, withUnplaced, seen: seen?.memory };
  return {
    steps: [bindStep(regionStep, filter, REGION_FIELDS)],
    regions,
    asked: new RegionSet(query.clipped(), aliases),
    withUnplaced,
    hint: withUnplaced || seen !== undefined ? undefined : regions,
    index,
    body: index && (await seek(input, index, regions, withUnplaced)),
    finish() {
      const names = seen?.names();
      if (names !== undefined) query.checkNames(names);
    },
  };
}

async function seek(input: OpenInput, index: InputIndex, regions: RegionSet, withUnplaced: boolean): Promise<Body> {
  if (input.isFramed) await input.body.pieces[Symbol.asyncIterator]().return?.();
  const ranges = index.ranges(regions, withUnplaced);
  if (ranges.length > 0) await index.verifyAt(ranges[0].start);
  return index.body(ranges);
}
