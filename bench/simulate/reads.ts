import type { Haplotype } from './genome.js';
import type { Random } from './random.js';

/** A read as it lies on the forward strand, with the place that it came from. */
export interface SimulatedRead {
  readonly haplotype: Haplotype;
  /** Where it begins in the haplotype. */
  readonly offset: number;
  readonly isReverse: boolean;
  readonly bases: string;
  readonly qualities: string;
}

export interface SimulatedPair {
  readonly name: string;
  readonly reads: readonly [SimulatedRead, SimulatedRead];
}

export interface Sequencing {
  /** What each haplotype adds: 15 for 30x of a diploid genome. */
  readonly depth: number;
  readonly readLength?: number;
  readonly namePrefix?: string;
}

const MEAN_FRAGMENT = 400;
const FRAGMENT_DEVIATION = 60;
// The few quality levels of an Illumina run, in about its shares early and late in a read.
const qualityMix = (shares: Record<string, number>): Buffer =>
  Buffer.from(
    Object.entries(shares)
      .map(([letter, share]) => letter.repeat(share))
      .join(''),
  );
const EARLY_QUALITIES = qualityMix({ J: 110, G: 60, C: 18, '=': 6, '8': 3, '1': 2, '(': 1 });
const LATE_QUALITIES = qualityMix({ J: 8, G: 112, C: 54, '=': 15, '8': 7, '1': 3, '(': 1 });
const ERROR_RATES = Float64Array.from({ length: 128 }, (_, letter) => 10 ** ((33 - letter) / 10));
const BASES = Buffer.from('ACGT');

export function* simulatePairs(
  random: Random,
  haplotypes: readonly Haplotype[],
  { depth, readLength = 150, namePrefix = 'r' }: Sequencing,
): Generator<SimulatedPair> {
  let count = 0;
  for (const haplotype of haplotypes) {
    const { length } = haplotype.bases;
    for (let left = Math.round((depth * length) / (2 * readLength)); left > 0; left--) {
      const size = Math.min(length, Math.max(readLength, Math.round(random.normal(MEAN_FRAGMENT, FRAGMENT_DEVIATION))));
      const start = random.below(length - size + 1);
      const forward = simulateRead(random, haplotype, start, readLength, false);
      const reverse = simulateRead(random, haplotype, start + size - readLength, readLength, true);
      const name = `${haplotype.contig}-${namePrefix}${++count}`;
      yield { name, reads: random.next() < 0.5 ? [forward, reverse] : [reverse, forward] };
    }
  }
}

/** Each base is wrong as often as its quality says. */
export function simulateRead(
  random: Random,
  haplotype: Haplotype,
  offset: number,
  length: number,
  isReverse: boolean,
): SimulatedRead {
  const bases = Buffer.from(haplotype.bases.slice(offset, offset + length), 'latin1');
  const qualities = Buffer.allocUnsafe(length);
  for (let at = 0; at < length; at++) {
    const cycle = isReverse ? length - 1 - at : at;
    qualities[at] = random.pick(cycle < length / 2 ? EARLY_QUALITIES : LATE_QUALITIES);
    if (random.next() < ERROR_RATES[qualities[at]])
      bases[at] = BASES[(BASES.indexOf(bases[at]) + 1 + random.below(3)) % 4];
  }
  return { haplotype, offset, isReverse, bases: bases.toString('latin1'), qualities: qualities.toString('latin1') };
}

const COMPLEMENTS = new Uint8Array(128);
BASES.forEach((base, index) => {
  COMPLEMENTS[base] = BASES[3 - index];
});

/** As the sequencer gave it. */
export function toFastq(name: string, { isReverse, bases, qualities }: SimulatedRead): string {
  if (!isReverse) return `@${name}\n${bases}\n+\n${qualities}\n`;
  const complement = Buffer.from(bases)
    .reverse()
    .map((base) => COMPLEMENTS[base]);
  return `@${name}\n${complement}\n+\n${Buffer.from(qualities).reverse()}\n`;
}
