import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { readVariants, write } from 'lociflow';
import { seeded } from './generate.js';
import { allRecords, memorySink } from './memory.js';
import { output, run } from './run.js';

const FIELDS = {
  INFO: [
    'DP 1 Integer',
    'AC A Integer',
    'AF A Float',
    'RS R String',
    'DB 0 Flag',
    'END 1 Integer',
    'SVLEN A Integer',
    'TX 1 String',
  ],
  FORMAT: ['GT 1 String', 'AD R Integer', 'PL G Integer', 'DS A Float', 'FT 1 String', 'LEN 1 Integer'],
};

/** VCF text. In `rows`, spaces stand for tabs. */
export function vcfText(
  rows,
  { samples = ['a', 'b'], contigs = { chr1: 20_000, chr2: 12_000 }, version = '4.2' } = {},
) {
  const declare = (key) =>
    FIELDS[key].map((field) =>
      field.replace(/(\S+) (\S+) (\S+)/, `##${key}=<ID=$1,Number=$2,Type=$3,Description="$1">`),
    );
  const columns = ['#CHROM POS ID REF ALT QUAL FILTER INFO', ...(samples.length > 0 ? ['FORMAT', ...samples] : [])];
  return [
    `##fileformat=VCFv${version}`,
    '##FILTER=<ID=PASS,Description="All filters passed">',
    '##FILTER=<ID=low,Description="Low">',
    ...Object.entries(contigs).map(([name, length]) => `##contig=<ID=${name},length=${length}>`),
    ...declare('INFO'),
    ...declare('FORMAT'),
    ...[columns.join(' '), ...rows].map((row) => row.replaceAll(' ', '\t')),
    '',
  ].join('\n');
}

/** Contigs that are mostly short repeats, from their first base on. */
export function repetitiveReference(seed) {
  const random = seeded(seed);
  const contig = (length) => {
    let bases = '';
    while (bases.length < length) bases += random.bases(random.integer(1, 4)).repeat(random.pick([1, 1, 3, 8, 30]));
    return bases.slice(0, length);
  };
  return { chr1: contig(20_000), chr2: contig(12_000) };
}

function randomAlleles(random, bases, start) {
  const reference = bases.slice(start, start + random.integer(1, 6));
  const change = () => {
    const [at, size] = [random.integer(0, reference.length - 1), random.integer(1, 4)];
    const [before, after] = [reference.slice(0, at), reference.slice(at)];
    return random.pick([
      before + random.bases(1) + after.slice(1),
      random.bases(reference.length),
      before + after.slice(size),
      before + bases.slice(start + at, start + at + size) + after,
      random.bases(size),
    ]);
  };
  return [...new Set([reference, ...Array.from({ length: random.pick([1, 1, 2, 3]) }, change)])].filter(Boolean);
}

/** Sorted rows for `vcfText`, spelled as bcftools spells them, with unaligned alleles and values of every width. */
export function randomRows(seed, { spacing = 40, ploidies = [1, 2, 2] } = {}) {
  const reference = repetitiveReference(seed);
  const random = seeded(seed);
  const list = (length, make) => Array.from({ length }, () => (random.chance(0.05) ? '.' : make())).join(',');
  const integer = () => random.pick([0, 1, 127, 128, -120, -121, 32767, 32768, -32761, random.integer(0, 99)]);
  const float = () => random.pick([0, 0.5, '1e-07', '2.5e+10', random.integer(-99_999, 99_999) / 1000]);
  const sample = (count) => {
    const ploidy = random.pick(ploidies);
    const alleles = Array.from({ length: ploidy }, () => (random.chance(0.05) ? '.' : random.integer(0, count - 1)));
    const genotypes = ploidy === 1 ? count : (count * (count + 1)) / 2;
    const values = [
      list(count, integer),
      list(genotypes, integer),
      list(count - 1, float),
      random.pick(['.', 'PASS', 'a;b']),
    ];
    return [alleles.join(random.pick('/|')), ...values].join(':');
  };
  return Object.entries(reference).flatMap(([contig, bases]) => {
    const rows = [];
    for (let start = 0; start < bases.length; start += random.integer(start < 20 ? 0 : 1, start < 20 ? 2 : spacing)) {
      const [first, ...others] = randomAlleles(random, bases, start);
      const count = others.length + 1;
      if (count === 1) continue;
      const text = list(count, () => random.bases(random.pick([1, 20, 200])));
      const info = `DP=${integer()};AC=${list(count - 1, integer)};AF=${list(count - 1, float)};RS=${text}${random.pick(['', ';DB'])}`;
      const site = [
        contig,
        start + 1,
        random.pick(['.', `v${start}`]),
        first,
        others.join(','),
        random.pick(['.', 30, 7.25]),
      ];
      rows.push(
        [...site, random.pick(['.', 'PASS', 'PASS', 'low']), info, 'GT:AD:PL:DS:FT', sample(count), sample(count)].join(
          ' ',
        ),
      );
    }
    return rows;
  });
}

/** A reader of text or bytes. */
export function readFrom(content, options) {
  return readVariants(Readable.from([Buffer.from(content)]), { threads: 1, name: 'in.vcf', ...options });
}

/** The records' lines, with spaces for tabs. */
export async function rowsOf(source) {
  return (await allRecords(source)).map((record) => String(record).replaceAll('\t', ' '));
}

export async function toBytes(source, options) {
  const { sink, written } = memorySink();
  await pipeline(source, write(sink, { threads: 1, ...options }));
  return written();
}

export function bcftools(words, input) {
  return output(run('bcftools', words, { input }));
}
