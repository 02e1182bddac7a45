/** A seeded source of numbers, with helpers on it. */
export function seeded(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const integer = (least, most) => least + Math.floor(next() * (most - least + 1));
  const pick = (choices) => choices[integer(0, choices.length - 1)];
  const bases = (length) => Array.from({ length }, () => pick('ACGT')).join('');
  return { next, integer, pick, bases, chance: (share) => next() < share };
}

/** Bases by contig name. The default order is not the alphabetical one. */
export function generateReference(seed = 1, lengths = { chr1: 20_000, chr2: 12_000, chr10: 6000 }) {
  const random = seeded(seed);
  return Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, random.bases(length)]));
}

export function toFasta(reference) {
  return Object.entries(reference)
    .map(([name, bases]) => `>${name}\n${bases.replace(/.{1,60}/g, '$&\n')}`)
    .join('');
}

export function samHeader(reference) {
  const contigs = Object.entries(reference).map(([name, bases]) => `@SQ\tSN:${name}\tLN:${bases.length}\n`);
  return `@HD\tVN:1.6\tSO:coordinate\n${contigs.join('')}@RG\tID:a\tSM:s1\tLB:l1\n`;
}

const CIGARS = ['60M', '60M', '60M', '5S55M', '52M8S', '3H60M', '25M2I33M', '30M3D30M', '20M400N40M', '20=1X39='];

/**
 * Sorted SAM text, with pairs that often overlap, indels, clips, spliced reads, secondary, supplementary and
 * duplicate reads, unmapped mates and unplaced reads. Contigs need 1,000 bases or more.
 */
export function generateSam({ seed = 1, reference = generateReference(seed), pairs = 1000, unplaced = 10 } = {}) {
  const random = seeded(seed + 1000);
  const names = Object.keys(reference);
  const reads = [];
  const add = (name, flags, at, cigar, mate, length) => {
    const bases = cigar === '*' ? random.bases(60) : readBases(random, reference[at.contig], at.start, cigar);
    const qualities = Array.from(bases, () => String.fromCharCode(33 + random.integer(5, 40))).join('');
    const quality = cigar === '*' ? 0 : random.pick([0, 3, 19, 20, 60, 60, 60]);
    const mateContig = mate.contig === at.contig && at.contig !== '*' ? '=' : mate.contig;
    const fields = [name, flags, at.contig, at.start + 1, quality, cigar, mateContig, mate.start + 1, length];
    reads.push({ ...at, line: [...fields, bases, qualities, 'RG:Z:a', `XS:i:${random.integer(-5, 400)}`].join('\t') });
  };
  const place = (contig = random.pick(names)) => ({ contig, start: random.integer(0, reference[contig].length - 800) });
  for (let pair = 0; pair < pairs; pair++) {
    const [name, left, kind] = [`r${pair}`, place(), random.next()];
    const marks = (random.chance(0.05) ? 0x400 : 0) | (random.chance(0.02) ? 0x200 : 0);
    const right = kind < 0.05 ? place() : { ...left, start: left.start + random.integer(0, 250) };
    if (kind > 0.97) {
      add(name, 73 | marks, left, random.pick(CIGARS), left, 0);
      add(name, 133, left, '*', left, 0);
      continue;
    }
    const [proper, length] = kind < 0.05 ? [0, 0] : [2, right.start + 60 - left.start];
    add(name, 97 | proper | marks, left, random.pick(CIGARS), right, length);
    add(name, 145 | proper | marks, right, random.pick(CIGARS), left, -length);
    if (random.chance(0.05)) add(name, 97 | marks | random.pick([0x100, 0x800]), place(), '30M30H', right, 0);
  }
  const order = (read) => names.indexOf(read.contig);
  reads.sort((first, second) => order(first) - order(second) || first.start - second.start);
  const nowhere = { contig: '*', start: -1 };
  for (let read = 0; read < unplaced; read++) add(`u${read >> 1}`, read % 2 ? 141 : 77, nowhere, '*', nowhere, 0);
  return samHeader(reference) + reads.map(({ line }) => `${line}\n`).join('');
}

function readBases(random, contig, start, cigar) {
  let [bases, position] = ['', start];
  for (const [, digits, operator] of cigar.matchAll(/(\d+)(\D)/g)) {
    const length = Number(digits);
    if ('M=X'.includes(operator)) bases += contig.slice(position, position + length);
    else if ('IS'.includes(operator)) bases += random.bases(length);
    if ('M=XDN'.includes(operator)) position += length;
  }
  return bases.replace(/./g, (base) => (random.chance(0.01) ? random.pick('ACGT') : base));
}

/** The lines of a text that are not header lines. */
export function withoutHeader(text) {
  return text.replace(/^[@#].*\n/gm, '');
}
