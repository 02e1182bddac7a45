import { type Aliases, type ContigKey, createContigKey } from './aliases.js';
import type { SequenceDictionary } from './dictionary.js';
import { overlapEnd, overlapStart, type Region } from './region.js';

/** Regions in any order, merged where they overlap or touch, for fast look-up. */
export class RegionSet {
  /** Contigs in order of first mention, and ascending within each. */
  readonly regions: readonly Region[];
  readonly aliases: Aliases | undefined;
  /** @internal Present for the whole genome less some regions: each contig that is not listed is covered whole. */
  readonly limitedContigs: readonly string[] | undefined;
  private readonly keyOf: ContigKey;
  private readonly byContig = new Map<string, Region[]>();
  private lastContig: string | undefined;
  private lastRegions: readonly Region[] = [];

  constructor(regions: Iterable<Region>, aliases?: Aliases, /** @internal */ limitedContigs?: readonly string[]) {
    this.limitedContigs = limitedContigs;
    this.aliases = aliases;
    this.keyOf = createContigKey(aliases);
    for (const region of regions) {
      const key = this.keyOf(region.contig);
      const known = this.byContig.get(key);
      if (known === undefined) this.byContig.set(key, [region]);
      else known.push(region);
    }
    for (const [key, unmerged] of this.byContig) this.byContig.set(key, mergeRegions(unmerged));
    this.regions = [...this.byContig.values()].flat();
    for (const key of limitedContigs?.map(this.keyOf) ?? []) if (!this.byContig.has(key)) this.byContig.set(key, []);
  }

  /** The regions on a contig, under any of its names. */
  on(contig: string): readonly Region[] {
    if (contig !== this.lastContig) {
      this.lastContig = contig;
      this.lastRegions =
        this.byContig.get(this.keyOf(contig)) ?? (this.limitedContigs ? [{ contig, start: 0, end: Infinity }] : []);
    }
    return this.lastRegions;
  }

  /** @internal The contigs that have a region. Of a whole genome, only the dictionary can tell them. */
  listContigs(dictionary: SequenceDictionary): string[] {
    const whole = this.limitedContigs === undefined ? [] : dictionary.contigs.map(({ name }) => name);
    return [
      ...new Set([...this.regions.map(({ contig }) => contig), ...whole.filter((name) => this.on(name).length > 0)]),
    ];
  }

  overlaps(contig: string, start: number, end: number): boolean {
    const region = this.firstEndingAfter(contig, overlapStart(start, end));
    return region !== undefined && region.start < overlapEnd(start, end);
  }

  contains(contig: string, start: number, end: number): boolean {
    const region = this.firstEndingAfter(contig, end - 1);
    return region !== undefined && region.start <= start;
  }

  firstEndingAfter(contig: string, position: number): Region | undefined {
    const regions = this.on(contig);
    let low = 0;
    for (let high = regions.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (regions[middle].end > position) high = middle;
      else low = middle + 1;
    }
    return regions[low];
  }
}

function mergeRegions(regions: readonly Region[]): Region[] {
  const { contig } = regions[0];
  const spans = regions.map(({ start, end }) => ({
    contig,
    start: Math.max(0, overlapStart(start, end)),
    end: overlapEnd(start, end),
  }));
  const merged: typeof spans = [];
  for (const span of spans.sort((first, second) => first.start - second.start)) {
    const last = merged.at(-1);
    if (last !== undefined && span.start <= last.end) last.end = Math.max(last.end, span.end);
    else merged.push(span);
  }
  return merged;
}
