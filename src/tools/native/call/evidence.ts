import type { Reference } from '../../../io/reference/reference.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import type { PileupElement } from '../../../streams/loci/pileup-elements.js';
import type { Pileup } from '../../../streams/loci/pileup-flat-map.js';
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

interface Evidence {
  readonly element: PileupElement;
  /** Equal for equal alleles. It is empty for the reference. */
  readonly key: string;
  readonly error: number;
}

/** The SNV site and the indel site at a locus, where at least `minReads` fragments agree on another allele. */
export function findSites(pileup: Pileup, reference: Reference, minReads: number): Site[] {
  const bases = pileup.samples.map((elements) => elements.filter(({ kind }) => kind === 'base'));
  const sites = [findSnv(pileup, bases, minReads), findIndel(pileup, bases, reference, minReads)];
  return sites.filter((site) => site !== undefined);
}

function findSnv(pileup: Pileup, samples: readonly PileupElement[][], minReads: number): Site | undefined {
  const { position, referenceBase } = pileup;
  const keyOf = ({ base = '' }: PileupElement): string => (base === referenceBase ? '' : base);
  const isKnown = ({ base = 'N' }: PileupElement): boolean => 'ACGT'.includes(base);
  if (!'ACGT'.includes(referenceBase) || commonKeys(samples, keyOf, minReads).length === 0) return undefined;
  const weigh = (element: PileupElement): Evidence => {
    const { quality = QUALITY_IF_UNKNOWN, read } = element;
    const least = spans(element, position, 0) ? LEAST_ERROR : ERROR_AT_ENDS;
    return { element, key: keyOf(element), error: (least + CHANCES[quality] + CHANCES[read.mappingQuality]) / 3 };
  };
  const evidence = samples.map((elements) => elements.filter(isKnown).map(weigh));
  return toSite('snv', evidence, minReads, (key) => ({ base: key || referenceBase, inserted: '', deleted: 0 }));
}

function findIndel(
  { contig, position, referenceBase }: Pileup,
  samples: readonly PileupElement[][],
  reference: Reference,
  minReads: number,
): Site | undefined {
  const keyOf = ({ insertion = '', deletion = 0 }: PileupElement): string =>
    insertion || deletion ? `${deletion}:${insertion}` : '';
  const toAllele = (key: string): Allele => {
    const [deleted, inserted = ''] = key.split(':');
    return { base: referenceBase, inserted, deleted: Number(deleted) };
  };
  const [commonest] = commonKeys(samples, keyOf, minReads).map(toAllele);
  if (commonest === undefined) return undefined;
  const ahead = reference.fetchSync(contig, position + 1, position + 1 + commonest.deleted + LONGEST_REPEAT);
  const repeat = measureRepeat(commonest, ahead.toString('latin1').toUpperCase());
  // Polymerases slip in repeats: the chance doubles with every second copy of the unit.
  const slip = LEAST_ERROR * 2 ** (repeat / (commonest.inserted.length || commonest.deleted) / 2);
  const evidence = samples.map((elements) =>
    elements
      .filter((element) => spans(element, position, repeat))
      .map((element) => ({ element, key: keyOf(element), error: slip + CHANCES[element.read.mappingQuality] })),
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

function spans({ read }: PileupElement, position: number, length: number): boolean {
  return read.rawStart <= position - END_MARGIN && read.rawEnd > position + length + END_MARGIN;
}

function toSite(
  type: Site['type'],
  evidence: readonly Evidence[][],
  minReads: number,
  toAllele: (key: string) => Allele,
): Site | undefined {
  const fragments = evidence.map(oncePerFragment);
  const keys = ['', ...commonKeys(fragments, ({ key }) => key, minReads).slice(0, MOST_ALTERNATES)];
  if (keys.length === 1) return undefined;
  const samples = fragments.map((sample) =>
    sample.map(({ key, error }) => ({ allele: keys.indexOf(key), error: Math.min(error, MOST_ERROR) })),
  );
  return { type, alleles: keys.map(toAllele), samples };
}

/** Overlapping mates are one molecule. They count once if they agree, and not at all if they don't. */
function oncePerFragment(evidence: readonly Evidence[]): Evidence[] {
  const byName = new Map<string | number, Evidence | undefined>();
  evidence.forEach((item, index) => {
    const { read } = item.element;
    const name = fragmentName(read) ?? index;
    const mate = byName.get(name);
    if (!byName.has(name)) byName.set(name, item);
    else byName.set(name, mate?.key !== item.key ? undefined : mate.error <= item.error ? mate : item);
  });
  return [...byName.values()].filter((item) => item !== undefined);
}

/** At great depth a read is asked about at many loci. */
const names = new WeakMap<Alignment, string>();

function fragmentName(read: Alignment): string | undefined {
  if (!read.hasFlag(Flag.paired)) return undefined;
  let name = names.get(read);
  if (name === undefined) {
    name = read.name;
    names.set(read, name);
  }
  return name === '*' ? undefined : name;
}

/** The keys other than the reference's that occur often enough, the commonest first. */
function commonKeys<T>(samples: readonly T[][], keyOf: (item: T) => string, least: number): string[] {
  const counts = new Map<string, number>();
  for (const items of samples) {
    for (const key of items.map(keyOf)) if (key !== '') counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const common = [...counts].filter(([, count]) => count >= least);
  return common.sort(([one, first], [other, second]) => second - first || (one < other ? -1 : 1)).map(([key]) => key);
}
