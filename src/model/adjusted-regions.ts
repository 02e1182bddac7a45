import { checkWholeNumbers } from './check-options.js';
import { UsageError } from './errors.js';
import { overlapEnd, overlapStart, type Region } from './region.js';
import { RegionSet } from './region-set.js';
import { clipRegions, type RegionContext, RegionQuery, type RegionRequest } from './resolve-regions.js';

export interface RegionAdjustments {
  /** Bases added to each side of each of `regions`, as far as its contig goes, as by `bedtools slop`. */
  readonly padding?: number;
  /** Taken out of the padded regions, as by `bedtools subtract`. Without `regions`, out of the whole genome. */
  readonly exclude?: readonly RegionRequest[];
}

interface Request extends RegionAdjustments {
  readonly regions?: readonly RegionRequest[];
}

/** Whether the options ask for less than the whole input. */
export function asksForRegions({ regions, padding, exclude }: Request): boolean {
  checkWholeNumbers({ padding });
  for (const [name, list] of Object.entries({ regions, exclude })) {
    if (list !== undefined && !Array.isArray(list))
      throw new UsageError(`${name} must be a list, such as ['chr1:1,000-2,000']`);
  }
  if (padding !== undefined && regions === undefined)
    throw new UsageError('--padding widens the regions of -r or -R, and there are none. It does not widen --exclude');
  return regions !== undefined || (exclude !== undefined && exclude.length > 0);
}

/** Regions that are padded, less those that are excluded. Both lists are checked against the input's contigs. */
export class AdjustedRegions {
  /** Those that were asked for, before they are adjusted. */
  readonly given: readonly Region[];
  /** In the order given, not merged, and not cut to the contigs' lengths. */
  readonly regions: readonly Region[];
  /** Present where the regions are the whole genome less some: each contig that is not listed is wanted whole. */
  readonly limitedContigs: readonly string[] | undefined;
  readonly withUnplaced: boolean;
  private readonly queries: readonly RegionQuery[];
  private readonly excluded: RegionSet;
  private readonly padding: number;

  constructor(
    { regions, padding = 0, exclude = [] }: Request,
    private readonly context: RegionContext,
  ) {
    const wanted = new RegionQuery(regions ?? [], context);
    const unwanted = new RegionQuery(exclude, context, 'exclusion');
    this.queries = [wanted, unwanted];
    this.padding = padding;
    // Records may run past a contig's end, and must not be kept for that alone.
    const toEnd = (region: Region): Region =>
      region.end >= this.lengthOf(region.contig) ? { ...region, end: Infinity } : region;
    this.excluded = new RegionSet(unwanted.regions.map(toEnd), context.aliases);
    this.limitedContigs = regions ? undefined : [...new Set(this.excluded.regions.map(({ contig }) => contig))];
    this.given = this.limitedContigs?.map((contig) => ({ contig, start: 0, end: Infinity })) ?? wanted.regions;
    this.regions = this.given.flatMap((region) => this.adjust(region));
    this.withUnplaced = (regions === undefined || wanted.withUnplaced) && !unwanted.withUnplaced;
    if (wanted.regions.length > 0 && this.regions.length === 0 && !this.withUnplaced)
      context.warn(`${context.file}: --exclude leaves nothing of the regions`);
  }

  /** Whether the dictionary has every contig that was named. */
  get isSettled(): boolean {
    return this.queries.every(({ isSettled }) => isSettled);
  }

  checkNames(inRecords: readonly string[], isComplete?: boolean): void {
    for (const query of this.queries) query.checkNames(inRecords, isComplete);
  }

  toSet(): RegionSet {
    return new RegionSet(this.regions, this.context.aliases, this.limitedContigs);
  }

  /** The same, cut to the lengths that the dictionary gives. */
  toClippedSet(): RegionSet {
    const { dictionary, aliases } = this.context;
    return new RegionSet(clipRegions(this.regions, dictionary), aliases, this.limitedContigs);
  }

  /** What is left of one region, in ascending parts. */
  adjust(region: Region): Region[] {
    const padded = this.pad(region);
    const { contig } = padded;
    if (!this.excluded.overlaps(contig, padded.start, padded.end)) return [padded];
    const parts: Region[] = [];
    const end = overlapEnd(padded.start, padded.end);
    for (let start = Math.max(0, overlapStart(padded.start, padded.end)); start < end; ) {
      const gap = this.excluded.firstEndingAfter(contig, start) ?? { start: end, end };
      if (gap.start > start) parts.push({ contig, start, end: Math.min(gap.start, end) });
      start = gap.end;
    }
    return parts;
  }

  private pad(region: Region): Region {
    const { padding } = this;
    if (padding === 0) return region;
    const { contig, start, end } = region;
    const limit = Math.max(end, this.lengthOf(contig));
    return { contig, start: Math.max(0, start - padding), end: Math.min(end + padding, limit) };
  }

  private lengthOf(contig: string): number {
    return this.context.dictionary.get(contig)?.length ?? Infinity;
  }
}
