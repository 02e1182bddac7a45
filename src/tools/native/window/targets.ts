import type { Aliases } from '../../../model/aliases.js';
import { checkSharedContigs, createContigLookup } from '../../../model/contig-names.js';
import type { SequenceDictionary } from '../../../model/dictionary.js';
import { quote } from '../../../model/errors.js';
import type { Region } from '../../../model/region.js';
import type { RegionSet } from '../../../model/region-set.js';
import type { Warn } from '../../../model/warnings.js';
import type { KnownSide } from '../../../streams/join/contig-pairing.js';

export interface TargetOptions {
  readonly side: KnownSide;
  readonly dictionary: SequenceDictionary;
  readonly regions: RegionSet | undefined;
  readonly aliases: Aliases | undefined;
}

/** What the windows are cut from: the regions, or else each contig. One of unknown length ends with its last record. */
export function listTargets({ side, dictionary, regions, aliases }: TargetOptions): Region[] {
  const numberOf = createContigLookup(dictionary, aliases);
  const lengths = new Map(dictionary.contigs.map(({ name, length }) => [name, length ?? 0]));
  for (const [name, maxEnd] of side.maxEnds) {
    const known = dictionary.get(numberOf(name) ?? -1);
    const contig = known?.name ?? name;
    if (known?.length === undefined) lengths.set(contig, Math.max(lengths.get(contig) ?? 0, maxEnd, 1));
  }
  return [...lengths]
    .flatMap(([contig, length]) => {
      if (regions === undefined) return { contig, start: 0, end: length };
      const isClipped = dictionary.get(contig)?.length !== undefined || regions.limitedContigs !== undefined;
      return regions
        .on(contig)
        .map(({ start, end }) => ({ contig, start, end: isClipped || end === Infinity ? Math.min(end, length) : end }))
        .filter(({ start, end }) => start < end);
    })
    .concat(listBareRegions(regions, lengths));
}

/** Regions on contigs that neither the dictionary nor any record has. */
function listBareRegions(regions: RegionSet | undefined, lengths: ReadonlyMap<string, number>): Region[] {
  if (regions?.limitedContigs !== undefined) return [];
  const used = new Set([...lengths.keys()].flatMap((contig) => regions?.on(contig) ?? []));
  return regions?.regions.filter((region) => !used.has(region) && region.end !== Infinity) ?? [];
}

/** Refuses lengths that are for other contigs, and warns of records that run past them. */
export function checkTargets({ side, dictionary, aliases }: TargetOptions, warn: Warn): void {
  if (dictionary !== side.header.dictionary) {
    const given = { name: 'the genome', contigs: dictionary.contigs.map(({ name }) => name), isComplete: true };
    checkSharedContigs({ name: side.name, contigs: side.maxEnds.keys() }, given, aliases, warn);
  }
  const numberOf = createContigLookup(dictionary, aliases);
  for (const [name, maxEnd] of side.maxEnds) {
    const { length = Infinity } = dictionary.get(numberOf(name) ?? -1) ?? {};
    if (maxEnd > length)
      warn(
        `${side.name}: records on ${quote(name)} reach ${maxEnd}, past its end at ${length}, where the windows stop`,
      );
  }
}
