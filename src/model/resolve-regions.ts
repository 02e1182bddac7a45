import { type Aliases, createContigKey } from './aliases.js';
import { checkSharedContigs, createContigLookup, describeUnknownContig } from './contig-names.js';
import { describeConflict, type SequenceDictionary } from './dictionary.js';
import { ContigError, quote, UsageError } from './errors.js';
import { parseRegion, splitRegions } from './parse-region.js';
import { formatRegion, type Region } from './region.js';
import type { Warn } from './warnings.js';

/** A region from a file. Where that file declares its contigs, their lengths show another assembly. */
export interface Target extends Region {
  /** @internal */
  readonly contigLength?: number;
}

/** Text is what a person typed, so its contig must exist. Of a list of targets, some may lie on other contigs. */
export type RegionRequest = string | Target;

/** The region of reads without a position, as samtools spells it. */
export const UNPLACED = '*';

export interface RegionContext {
  readonly dictionary: SequenceDictionary;
  /** The input's name, for messages. */
  readonly file: string;
  readonly aliases?: Aliases;
  readonly warn: Warn;
}

/**
 * Regions under the dictionary's own names, cut to its lengths, in the order given and not merged. Targets on contigs
 * that it lacks are dropped with a warning. With an empty dictionary nothing can be checked, and all are kept.
 */
export function resolveRegions(requests: readonly RegionRequest[], context: RegionContext): Region[] {
  const { dictionary } = context;
  const query = new RegionQuery(requests, context);
  if (dictionary.size === 0) return query.regions;
  query.checkNames([]);
  return clipRegions(query.regions, dictionary).filter(({ contig }) => dictionary.get(contig) !== undefined);
}

/** The regions cut to the lengths that the dictionary gives, without those that lie wholly past an end. */
export function clipRegions(regions: readonly Region[], dictionary: SequenceDictionary): Region[] {
  return regions.flatMap(({ contig, start, end }) => {
    const length = dictionary.get(contig)?.length ?? Infinity;
    return start >= length ? [] : [{ contig, start, end: Math.min(end, length) }];
  });
}

/** Requests read against a dictionary, which may lack contigs that only the records will show. */
export class RegionQuery {
  /** Not cut to the contigs' lengths, since records may run past them. */
  readonly regions: Region[] = [];
  withUnplaced = false;
  /** For each typed region on a contig that the dictionary lacks: that contig, and the whole text. */
  private readonly unknownTyped: [string, string][] = [];
  private readonly targetContigs = new Set<string>();
  private readonly numberOf: (name: string) => number | undefined;

  constructor(
    requests: readonly RegionRequest[],
    private readonly context: RegionContext,
    /** What messages call one of them. */
    private readonly noun: 'region' | 'exclusion' = 'region',
  ) {
    this.numberOf = createContigLookup(context.dictionary, context.aliases);
    const isContig = (name: string): boolean => this.numberOf(name) !== undefined;
    for (const request of requests) {
      if (typeof request !== 'string') this.addTarget(request);
      else for (const text of splitRegions(request, isContig)) this.addTyped(text);
    }
    this.warnOfOverhangs();
  }

  /** Whether the dictionary has every contig that was asked for. */
  get isSettled(): boolean {
    return this.unknownTyped.length === 0 && [...this.targetContigs].every((name) => this.numberOf(name) !== undefined);
  }

  /** Refuses or warns of contigs that are neither in the dictionary nor among those that the records have. */
  checkNames(inRecords: readonly string[], isComplete: boolean = this.context.dictionary.size > 0): void {
    if (this.isSettled) return;
    const { dictionary, aliases, file, warn } = this.context;
    const { noun } = this;
    const known = [...new Set([...dictionary.contigs.map(({ name }) => name), ...inRecords])];
    const keyOf = createContigKey(aliases);
    const keys = new Set(known.map(keyOf));
    const isKnown = (name: string): boolean => keys.has(keyOf(name));
    const input = { name: file, contigs: known, isComplete };
    for (const [contig, text] of this.unknownTyped) {
      if (isKnown(contig) || isKnown(text)) continue;
      if (isComplete)
        throw new ContigError(`${noun} ${quote(text)}: ${describeUnknownContig(contig, known)}`, { file });
      const warnOfName = (): void => warn(`${file}: ${noun} ${quote(text)}: ${describeUnknownContig(contig, known)}`);
      checkSharedContigs({ name: `the ${noun}`, contigs: [contig] }, input, aliases, warnOfName);
    }
    checkSharedContigs({ name: `the list of ${noun}s`, contigs: this.targetContigs }, input, aliases, warn);
    const missing = [...this.targetContigs].filter((name) => !isKnown(name));
    if (isComplete && missing.length > 0) {
      const others = missing.length > 1 ? `. The same goes for ${missing.length - 1} more` : '';
      warn(`${file}: ${noun}s are left out, since ${describeUnknownContig(missing[0], known)}${others}`);
    }
  }

  private addTyped(text: string): void {
    if (text === UNPLACED) {
      this.withUnplaced = true;
      return;
    }
    const region = parseRegion(text, (name) => this.numberOf(name) !== undefined);
    const known = this.context.dictionary.get(this.numberOf(region.contig) ?? -1);
    this.regions.push({ ...region, contig: known?.name ?? region.contig });
    if (known !== undefined) return;
    this.unknownTyped.push([region.contig, text]);
    // Only the records can tell whether "HLA-A*01:01" is a whole name.
    if (region.contig !== text && !text.startsWith('{')) this.regions.push({ contig: text, start: 0, end: Infinity });
  }

  private addTarget({ contig, start, end, contigLength }: Target): void {
    checkTarget({ contig, start, end });
    const known = this.context.dictionary.get(this.numberOf(contig) ?? -1);
    if (contigLength !== undefined && contigLength !== known?.length) {
      const conflict = describeConflict(known, { name: contig, length: contigLength });
      if (conflict !== undefined)
        throw new ContigError(conflict, { file: `${this.context.file} and the ${this.noun}s` });
    }
    this.targetContigs.add(known?.name ?? contig);
    this.regions.push({ contig: known?.name ?? contig, start, end });
  }

  private warnOfOverhangs(): void {
    const { dictionary, file, warn } = this.context;
    const lengthOf = (contig: string): number => dictionary.get(contig)?.length ?? Infinity;
    const past = this.regions.filter(
      ({ contig, start, end }) => (end === Infinity ? start + 1 : end) > lengthOf(contig),
    );
    if (past.length === 0) return;
    const others = past.length > 1 ? `, as are ${past.length - 1} more` : '';
    const length = lengthOf(past[0].contig);
    warn(
      `${file}: ${this.noun} ${formatRegion(past[0])} runs past its contig's end at ${length}, and is clipped${others}`,
    );
  }
}

export function checkTarget(region: Region): void {
  const { contig, start, end } = region;
  if (typeof contig === 'string' && Number.isInteger(start) && end >= start) return;
  throw new UsageError(`a region needs a contig, and a start that is not after its end: ${JSON.stringify(region)}`);
}
