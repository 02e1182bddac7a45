import { type Aliases, createContigKey } from '../../model/aliases.js';
import type { GenomicRecord } from '../../model/record.js';
import type { Region } from '../../model/region.js';
import { RegionSet } from '../../model/region-set.js';
import { defineStep } from '../kernels/step.js';
import type { RegionMatch } from '../reading/options.js';
import { SeenContigs } from './seen-contigs.js';

export interface RegionFilter {
  readonly regions: readonly Region[];
  /** As in `RegionSet`. */
  readonly limitedContigs?: readonly string[];
  readonly aliases: Aliases | undefined;
  readonly match: RegionMatch;
  readonly withUnplaced: boolean;
  /** Keeps the records that don't match, and no others. */
  readonly invert?: boolean;
  /** The memory of a `SeenContigs` that wants every contig's name. */
  readonly seen?: SharedArrayBuffer;
}

export const REGION_FIELDS: readonly string[] = ['contig', 'start', 'end'];

export const regionStep = defineStep<RegionFilter, GenomicRecord>(import.meta.url, 'inRegions', (options, header) => {
  const { withUnplaced, invert = false } = options;
  const matches = createMatcher(options);
  const seen = options.seen && new SeenContigs(options.seen);
  function isWanted(record: GenomicRecord): boolean {
    const { contig } = record;
    if (contig === undefined) return withUnplaced !== invert;
    seen?.add(contig);
    // Position 0 in VCF, which stands for a telomere, belongs to the contig's first base.
    const start = record.start as number;
    const end = record.end as number;
    return (start < 0 ? matches(contig, 0, Math.max(end, 1)) : matches(contig, start, end)) !== invert;
  }
  return { header, apply: (records) => records.filter(isWanted) };
});

function createMatcher({
  regions,
  limitedContigs,
  aliases,
  match,
}: RegionFilter): (contig: string, start: number, end: number) => boolean {
  if (match === 'starts-at') {
    const keyOf = createContigKey(aliases);
    const starts = new Set(regions.map(({ start }) => start));
    const places = new Set(regions.map(({ contig, start }) => `${start}\t${keyOf(contig)}`));
    return (contig, start) => starts.has(start) && places.has(`${start}\t${keyOf(contig)}`);
  }
  const set = new RegionSet(regions, aliases, limitedContigs);
  if (match === 'contained') return (contig, start, end) => set.contains(contig, start, end);
  if (match === 'starts-inside') return (contig, start) => set.overlaps(contig, start, start + 1);
  return (contig, start, end) => set.overlaps(contig, start, end);
}
