import type { Genome } from './genome.js';
import type { SimulatedPair, SimulatedRead } from './reads.js';

interface Placement {
  readonly start: number;
  readonly end: number;
  readonly cigar: string;
}

/** Sorted SAM text with each read where it came from, for when no aligner is at hand. It is built in memory. */
export function toSortedSam(genome: Genome, pairs: Iterable<SimulatedPair>, sample = 's1'): string {
  const contigs = Object.keys(genome);
  const lines = [...pairs].flatMap(({ name, reads }) => {
    const places = reads.map(place);
    const size = Math.max(places[0].end, places[1].end) - Math.min(places[0].start, places[1].start);
    return reads.map(({ haplotype: { contig }, isReverse, bases, qualities }, which) => {
      const { start, cigar } = places[which];
      const flags = 0x3 | (isReverse ? 0x10 : 0x20) | (which === 0 ? 0x40 : 0x80);
      const mate = ['=', places[1 - which].start + 1, isReverse ? -size : size];
      const text = [name, flags, contig, start + 1, 60, cigar, ...mate, bases, qualities, `RG:Z:${sample}`].join('\t');
      return { rank: contigs.indexOf(contig), start, text };
    });
  });
  return [
    '@HD\tVN:1.6\tSO:coordinate',
    ...contigs.map((name) => `@SQ\tSN:${name}\tLN:${genome[name].length}`),
    `@RG\tID:${sample}\tSM:${sample}\tLB:${sample}`,
    ...lines.sort((first, second) => first.rank - second.rank || first.start - second.start).map(({ text }) => text),
    '',
  ].join('\n');
}

function place({ haplotype, offset, bases }: SimulatedRead): Placement {
  const positions = haplotype.positions.subarray(offset, offset + bases.length);
  const first = positions.findIndex((position) => position >= 0);
  const last = positions.findLastIndex((position) => position >= 0);
  let operators = 'S'.repeat(first);
  let next = positions[first];
  for (const position of positions.subarray(first, last + 1)) {
    operators += position < 0 ? 'I' : `${'D'.repeat(position - next)}M`;
    if (position >= 0) next = position + 1;
  }
  const cigar = (operators + 'S'.repeat(bases.length - 1 - last)).replace(/(.)\1*/g, (run) => run.length + run[0]);
  return { start: positions[first], end: next, cigar };
}
