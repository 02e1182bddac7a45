import type { Random } from './random.js';

/** Bases by contig name. */
export type Genome = Readonly<Record<string, string>>;

export interface PlantedVariant {
  readonly contig: string;
  /** 0-based. */
  readonly start: number;
  readonly reference: string;
  readonly alternate: string;
  /** 1 for each of the two haplotypes that has it. */
  readonly genotype: readonly [number, number];
}

export interface Haplotype {
  readonly contig: string;
  readonly bases: string;
  /** The reference position of each base, or -1 for an inserted one. */
  readonly positions: Int32Array;
}

// 42% GC, as in humans.
const BASE_MIX = Buffer.from('A'.repeat(29) + 'C'.repeat(21) + 'G'.repeat(21) + 'T'.repeat(29));
const LEAST_SPACING = 24;
const SNV_SHARE = 0.85;
const LONGEST_INDEL = 8;
const GENOTYPES = [
  [1, 0],
  [0, 1],
  [1, 1],
] as const;

function randomBases(random: Random, length: number): string {
  return Buffer.alloc(length)
    .map(() => random.pick(BASE_MIX))
    .toString();
}

export function randomGenome(random: Random, lengths: Readonly<Record<string, number>>): Genome {
  return Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, randomBases(random, length)]));
}

/** SNVs and left-aligned indels, in genome order. */
export function plantVariants(random: Random, genome: Genome, meanSpacing = 900): PlantedVariant[] {
  const variants: PlantedVariant[] = [];
  const gap = (): number => LEAST_SPACING + Math.floor(random.exponential(meanSpacing));
  for (const [contig, bases] of Object.entries(genome)) {
    for (let start = gap(); start < bases.length - LEAST_SPACING; start += gap()) {
      const [reference, alternate] = chooseAlleles(random, bases, start);
      variants.push({ contig, start, reference, alternate, genotype: random.pick(GENOTYPES) });
    }
  }
  return variants;
}

function chooseAlleles(random: Random, bases: string, start: number): [string, string] {
  const anchor = bases[start];
  if (random.next() < SNV_SHARE) return [anchor, random.pick('ACGT'.replace(anchor, ''))];
  const size = 1 + random.below(LONGEST_INDEL);
  const isInsertion = random.next() < 0.5;
  const longer = isInsertion ? anchor + randomBases(random, size) : bases.slice(start, start + 1 + size);
  // An indel that ends in its anchor's base could move left.
  if (longer.endsWith(anchor)) return chooseAlleles(random, bases, start);
  return isInsertion ? [anchor, longer] : [longer, anchor];
}

/** Both copies of each contig. `variants` are in genome order and don't overlap. */
export function buildHaplotypes(genome: Genome, variants: readonly PlantedVariant[]): Haplotype[] {
  return Object.entries(genome).flatMap(([contig, bases]) =>
    [0, 1].map((copy) =>
      applyVariants(
        contig,
        bases,
        variants.filter((variant) => variant.contig === contig && variant.genotype[copy]),
      ),
    ),
  );
}

function applyVariants(contig: string, reference: string, variants: readonly PlantedVariant[]): Haplotype {
  const positions = new Int32Array(reference.length + LONGEST_INDEL * variants.length).fill(-1);
  let bases = '';
  let next = 0;
  const copyUpTo = (end: number, text: string): void => {
    for (let at = bases.length; next < end; ) positions[at++] = next++;
    bases += text;
  };
  for (const variant of variants) {
    copyUpTo(variant.start + 1, reference.slice(next, variant.start) + variant.alternate);
    next = variant.start + variant.reference.length;
  }
  copyUpTo(reference.length, reference.slice(next));
  return { contig, bases, positions: positions.subarray(0, bases.length) };
}

export function toFasta(genome: Genome): string {
  return Object.entries(genome)
    .map(([name, bases]) => `>${name}\n${bases.replace(/.{1,60}/g, '$&\n')}`)
    .join('');
}

export function toTruthVcf(genome: Genome, variants: readonly PlantedVariant[], sample = 's1'): string {
  return [
    '##fileformat=VCFv4.2',
    ...Object.entries(genome).map(([name, bases]) => `##contig=<ID=${name},length=${bases.length}>`),
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
    `#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${sample}`,
    ...variants.map(({ contig, start, reference, alternate, genotype }) =>
      [contig, start + 1, '.', reference, alternate, '.', 'PASS', '.', 'GT', genotype.join('|')].join('\t'),
    ),
    '',
  ].join('\n');
}
