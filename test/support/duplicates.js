import { seeded } from './generate.js';

const CONTIGS = ['chr1', 'chr2', 'chr10'];
const READ_GROUPS = ['a\tLB:one', 'b\tLB:one', 'c\tLB:two', 'd'];
/** Each with the bases clipped before its start, and those from its start to its unclipped end. */
const SHAPES = [
  ['30M', 0, 30],
  ['30M', 0, 30],
  ['4S26M', 4, 26],
  ['3H2S28M', 5, 28],
  ['25M5S7H', 0, 37],
  ['9M3D21M', 0, 33],
  ['9M3I18M', 0, 27],
  ['900H30M', 900, 30],
];

/**
 * Sorted SAM in which most reads share their ends with others, and many tie: pairs of each orientation, on one contig
 * or two, fragments, unmapped and missing mates, extra alignments, failed reads, old duplicate flags and several libraries.
 */
export function generateDuplicates({ seed = 1, templates = 4000, readGroups = READ_GROUPS } = {}) {
  const random = seeded(seed);
  const reads = [];
  const anEnd = (contig = random.pick(CONTIGS)) => ({
    contig,
    at: 1000 + 100 * random.integer(0, 25),
    isReverse: random.chance(0.5),
  });
  const align = (end) => {
    const [cigar, before, after] = random.pick(SHAPES);
    return { ...end, cigar, start: end.isReverse ? end.at - after + 1 : end.at + before };
  };
  const sites = Array.from({ length: templates / 5 }, () => {
    const first = anEnd();
    const second = anEnd(random.chance(0.8) ? first.contig : undefined);
    return [first, random.chance(0.1) ? { ...second, at: first.at } : second];
  });
  for (let number = 0; number < templates; number++) {
    const spot = [
      random.pick([1101, 1102]),
      random.integer(0, 250) + random.pick([0, 0, 40_000]),
      random.integer(0, 250),
    ];
    const name = random.pick([`r${number}`, `m${number}:1:${spot.join(':')}#0`, `m:${number}:f:1:${spot.join(':')}`]);
    const group = readGroups.length > 1 && random.chance(0.05) ? [] : [`RG:Z:${random.pick(readGroups)[0]}`];
    const add = (bits, { contig, start, cigar, isReverse }, mate) => {
      const flags =
        bits |
        (isReverse ? 16 : 0) |
        (mate?.isReverse ? 32 : 0) |
        (random.chance(0.1) ? 1024 : 0) |
        (random.chance(0.03) ? 512 : 0);
      const qualities = random.pick([
        'I'.repeat(30),
        'I'.repeat(30),
        `/0${'I'.repeat(27)}/`,
        `${'I'.repeat(29)}0`,
        '*',
      ]);
      const fields = [
        name,
        flags,
        contig,
        start,
        9,
        cigar,
        mate?.contig ?? '*',
        mate?.start ?? 0,
        0,
        'A'.repeat(30),
        qualities,
      ];
      reads.push({ key: (CONTIGS.indexOf(contig) >>> 0) * 1e4 + start, line: [...fields, ...group].join('\t') });
    };
    const [first, second] = (random.chance(0.5) ? random.pick(sites) : random.pick(sites).toReversed()).map(align);
    const kind = random.next();
    const lone = random.chance(0.5) ? first : align({ ...first, at: first.at + 1 });
    if (kind < 0.15) add(0, lone);
    else if (kind < 0.25) {
      add(73, lone, lone);
      add(133, { ...lone, cigar: '*' }, lone);
    } else if (kind < 0.27) add(4, { contig: '*', start: 0, cigar: '*' });
    else {
      add(65, first, kind < 0.29 ? undefined : second);
      if (kind > 0.33) add(129, second, first);
      if (kind > 0.9) add(65 | random.pick([256, 2048]), align(anEnd()), second);
    }
  }
  const header = [
    '@HD\tVN:1.6\tSO:coordinate',
    ...CONTIGS.map((name) => `@SQ\tSN:${name}\tLN:9000`),
    ...readGroups.map((group) => `@RG\tID:${group}\tSM:s`),
  ];
  return [...header, ...reads.sort((one, other) => one.key - other.key).map(({ line }) => line), ''].join('\n');
}
