import type { Reference } from '../../../io/reference/reference.js';
import { MISSING_QUALITY } from '../../../model/alignment/layout.js';
import type { ReadCursor } from '../../../streams/loci/read-cursor.js';
import type { LocusReads } from '../../../streams/loci/walk-reads.js';
import { Readings } from './readings.js';
import type { Allele, Observations, Site } from './site.js';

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

/** The SNV site and the indel site at a locus, where at least `minReads` fragments agree on another allele. */
export function findSites(locus: LocusReads, reference: Reference, minReads: number): Site[] {
  const { position, referenceBase } = locus;
  const bases: Readings[] = [];
  const indelKeys: string[] = [];
  // A deep pile's reads don't fit in the processor's cache, so one pass over them serves both types.
  for (const cursors of locus.samples) {
    const readings = new Readings(cursors.length);
    for (const cursor of cursors) {
      if (cursor.kind !== 'base') continue;
      if (position === cursor.operationEnd - 1) indelKeys.push(indelKey(cursor, position));
      const base = cursor.baseAt(position + cursor.shift, referenceBase);
      const key = base === referenceBase ? '' : base;
      if (key === '' || 'ACGT'.includes(key)) readings.add(cursor, key, baseError(cursor, position));
    }
    bases.push(readings);
  }
  const sites = [findSnv(referenceBase, bases, minReads), findIndel(locus, indelKeys, reference, minReads)];
  return sites.filter((site) => site !== undefined);
}

function baseError(cursor: ReadCursor, position: number): number {
  const quality = cursor.qualityAt(position + cursor.shift);
  const misread = CHANCES[quality === MISSING_QUALITY ? QUALITY_IF_UNKNOWN : quality];
  const least = spans(cursor, position, 0) ? LEAST_ERROR : ERROR_AT_ENDS;
  return (least + misread + CHANCES[cursor.mappingQuality]) / 3;
}

function indelKey(cursor: ReadCursor, position: number): string {
  const indel = cursor.indelAfter(position);
  return indel === undefined ? '' : `${indel.deleted}:${indel.inserted.replaceAll('*', '')}`;
}

function findSnv(referenceBase: string, evidence: readonly Readings[], minReads: number): Site | undefined {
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
  const evidence = samples.map((cursors) => {
    const readings = new Readings(cursors.length);
    for (const cursor of cursors) {
      if (cursor.kind !== 'base' || !spans(cursor, position, repeat)) continue;
      readings.add(cursor, indelKey(cursor, position), slip + CHANCES[cursor.mappingQuality]);
    }
    return readings;
  });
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

function toSite(
  type: Site['type'],
  evidence: readonly Readings[],
  minReads: number,
  toAllele: (key: string) => Allele,
): Site | undefined {
  for (const readings of evidence) readings.joinMates();
  const keys = ['', ...commonKeys(countKeys(evidence), minReads).slice(0, MOST_ALTERNATES)];
  if (keys.length === 1) return undefined;
  return { type, alleles: keys.map(toAllele), samples: evidence.map((readings) => toObservations(readings, keys)) };
}

function toObservations({ keys, errors, length }: Readings, alleleKeys: readonly string[]): Observations {
  const alleles = new Array<number>(length);
  for (let place = 0; place < length; place++) {
    alleles[place] = keys[place] === '' ? 0 : alleleKeys.indexOf(keys[place]);
    if (errors[place] > MOST_ERROR) errors[place] = MOST_ERROR;
  }
  return { length, alleles, errors };
}

function countKeys(samples: readonly Readings[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { keys, length } of samples) for (let place = 0; place < length; place++) tally(counts, keys[place]);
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
