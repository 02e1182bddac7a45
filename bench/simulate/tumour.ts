import { buildHaplotypes, type Genome, type PlantedVariant, plantVariants } from './genome.js';
import type { Random } from './random.js';
import { type SimulatedPair, simulatePairs } from './reads.js';

export interface TumourPair {
  readonly germline: readonly PlantedVariant[];
  readonly somatic: readonly PlantedVariant[];
  readonly tumour: readonly SimulatedPair[];
  readonly normal: readonly SimulatedPair[];
}

/** Two samples at one depth. The tumour's mutations are on one haplotype of a clone, and so in `fraction` of its reads. */
export function simulateTumourPair(random: Random, genome: Genome, depth: number, fraction: number): TumourPair {
  const all = plantVariants(random, genome, 450).map(
    (variant, index): PlantedVariant =>
      index % 2 === 0 ? variant : { ...variant, genotype: random.next() < 0.5 ? [1, 0] : [0, 1] },
  );
  const [germline, somatic] = [0, 1].map((parity) => all.filter((_, index) => index % 2 === parity));
  const sequence = (variants: readonly PlantedVariant[], share: number, namePrefix: string): SimulatedPair[] => [
    ...simulatePairs(random, buildHaplotypes(genome, variants), { depth: (share * depth) / 2, namePrefix }),
  ];
  const tumour = sequence(all, 2 * fraction, 'c').concat(sequence(germline, 1 - 2 * fraction, 't'));
  return { germline, somatic, tumour, normal: sequence(germline, 1, 'n') };
}
