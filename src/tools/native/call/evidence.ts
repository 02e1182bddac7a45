import type { Reference } from '../../../io/reference/reference.js';
import { MISSING_QUALITY } from '../../../model/alignment/layout.js';
import type { ReadCursor } from '../../../streams/loci/read-cursor.js';
import type { LocusReads } from '../../../streams/loci/walk-reads.js';
import type { Allele, Site } from './site.js';

const MOST_ALTERNATES = 6;
/** An aligner takes an indel within this many bases of a read's end for mismatches, or clips it. */
const END_MARGIN = 6;
const ERROR_AT_ENDS = 0.1;
/** Errors of copying and mapping, which no base quality knows of. */
const LEAST_ERROR = 0.001;
const QUALITY_IF_UNKNOWN = 20;
const MOST_ERROR = 0.25;
const LONGEST_REPEAT = 200;

const CHANCES = Array.from({ length: 256 }, (_, phred) => 10 ** (-phred / 10));

/** What one read says. `toSite` makes it an observation in place, since there is one for each read at each site. */
interface Evidence {
  readonly pairName: string | undefined;
  /** Equal for equal alleles. It is empty for the reference. */
  readonly key: string;
  allele: number;
  error: number;
}

/** The SNV site and the indel site at a locus, where at least `minReads` fragments agree on another allele. */
export function findSites(locus: LocusReads, reference: Reference, minReads: number): Site[] {
  const { position, referenceBase } = locus;
  const bases: Evidence[][] = [];
  const indelKeys: string[] = [];
  // A deep pile's reads don't fit in the processor's cache, so one pass over them serves both types.
  for (const cursors of locus.samples) {
    const items: Evidence[] = [];
    for (const cursor of cursors) {
      if (cursor.kind !== 'base') continue;
      if (position === cursor.operationEnd - 1) indelKeys.push(indelKey(cursor, position));
      const base = cursor.baseAt(position + cursor.shift, referenceBase);
      if (base === referenceBase) items.push(weighBase(cursor, position, ''));
      else if ('ACGT'.includes(base)) items.push(weighBase(cursor, position, base));
    }
    bases.push(items);
  }
  const sites = [findSnv(referenceBase, bases, minReads), findIndel(locus, indelKeys, reference, minReads)];
  return sites.filter((site) => site !== undefined);
}

function weighBase(cursor: ReadCursor, position: number, key: string): Evidence {
  const quality = cursor.qualityAt(position + cursor.shift);
  const misread = CHANCES[quality === MISSING_QUALITY ? QUALITY_IF_UNKNOWN : quality];
  const least = spans(cursor, position, 0) ? LEAST_ERROR : ERROR_AT_ENDS;
  return toEvidence(cursor, key, (least + misread + CHANCES[cursor.mappingQuality]) / 3);
}

function indelKey(cursor: ReadCursor, position: number): string {
  const indel = cursor.indelAfter(position);
  return indel === undefined ? '' : `${indel.deleted}:${indel.inserted.replaceAll('*', '')}`;
}

function findSnv(referenceBase: string, evidence: readonly Evidence[][], minReads: number): Site | undefined {
  if (!'ACGT'.includes(referenceBase) || commonKeys(countKeys(evidence), minReads).length === 0) return undefined;
  return toSite('snv', evidence, minReads, (key) => ({ base: key || referenceBase, inserted: '', deleted: 0 }));
}

function findIndel(
  { contig, position, referenceBase, samples }: LocusReads,
  keys: readonly string[],
  reference: Reference,
  minReads: number,
): Site | undefined {
  if (keys.length < minReads) return undefined;
  const toAllele = (key: string): Allele => {
    const [deleted, inserted = ''] = key.split(':');
    return { base: referenceBase, inserted, deleted: Number(deleted) };
  };
  const counts = new Map<string, number>();
  for (const key of keys) tally(counts, key);
  const [commonest] = commonKeys(counts, minReads).map(toAllele);
  if (commonest === undefined) return undefined;
  const ahead = reference.fetchSync(contig, position + 1, position + 1 + commonest.deleted + LONGEST_REPEAT);
  const repeat = measureRepeat(commonest, ahead.toString('latin1').toUpperCase());
  // Polymerases slip in repeats: the chance doubles with every second copy of the unit.
  const slip = LEAST_ERROR * 2 ** (repeat / (commonest.inserted.length || commonest.deleted) / 2);
  const evidence = samples.map((cursors) =>
    cursors
      .filter((cursor) => cursor.kind === 'base' && spans(cursor, position, repeat))
      .map((cursor) => toEvidence(cursor, indelKey(cursor, position), slip + CHANCES[cursor.mappingQuality])),
  );
  return toSite('indel', evidence, minReads, toAllele);
}

/** How many bases to the right the indel could be moved. A read that ends in them fits with it and without it. */
function measureRepeat({ inserted, deleted }: Allele, ahead: string): number {
  const changed = inserted + ahead.slice(deleted);
  let length = 0;
  while (length < changed.length && changed[length] === ahead[length]) length++;
  return length;
}

function spans({ start, end }: ReadCursor, position: number, length: number): boolean {
  return start <= position - END_MARGIN && end > position + length + END_MARGIN;
}

function toEvidence({ pairName }: ReadCursor, key: string, error: number): Evidence {
  return { pairName, key, allele: 0, error };
}

function toSite(
  type: Site['type'],
  evidence: readonly Evidence[][],
  minReads: number,
  toAllele: (key: string) => Allele,
): Site | undefined {
  const fragments = evidence.map(oncePerFragment);
  const keys = ['', ...commonKeys(countKeys(fragments), minReads).slice(0, MOST_ALTERNATES)];
  if (keys.length === 1) return undefined;
  for (const items of fragments) {
    for (const item of items) {
      if (item.key !== '') item.allele = keys.indexOf(item.key);
      if (item.error > MOST_ERROR) item.error = MOST_ERROR;
    }
  }
  return { type, alleles: keys.map(toAllele), samples: fragments };
}

/** Overlapping mates are one molecule. They count once if they agree, and not at all if they don't. */
function oncePerFragment(evidence: Evidence[]): Evidence[] {
  const firstPlaces = new Map<string, number>();
  let kept: (Evidence | undefined)[] | undefined;
  for (let place = 0; place < evidence.length; place++) {
    const item = evidence[place];
    if (item.pairName === undefined) continue;
    const first = firstPlaces.get(item.pairName);
    if (first === undefined) {
      firstPlaces.set(item.pairName, place);
      continue;
    }
    kept ??= evidence.slice();
    const mate = kept[first];
    kept[first] = mate?.key !== item.key ? undefined : mate.error <= item.error ? mate : item;
    kept[place] = undefined;
  }
  return kept?.filter((item) => item !== undefined) ?? evidence;
}

function countKeys(samples: readonly Evidence[][]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const items of samples) for (const { key } of items) tally(counts, key);
  return counts;
}

/** The reference's key is not counted. */
function tally(counts: Map<string, number>, key: string): void {
  if (key !== '') counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** The keys that occur often enough, the commonest first. */
function commonKeys(counts: ReadonlyMap<string, number>, least: number): string[] {
  const common = [...counts].filter(([, count]) => count >= least);
  return common.sort(([one, first], [other, second]) => second - first || (one < other ? -1 : 1)).map(([key]) => key);
}
