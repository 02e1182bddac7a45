import { writeFileSync } from 'node:fs';
import { indexFile } from 'lociflow';
import {
  buildHaplotypes,
  plantVariants,
  randomGenome,
  toFasta,
  toTruthVcf,
} from '../../../build/bench/simulate/genome.js';
import { toSortedSam } from '../../../build/bench/simulate/place.js';
import { Random } from '../../../build/bench/simulate/random.js';
import { simulatePairs, simulateRead, toFastq } from '../../../build/bench/simulate/reads.js';
import { samHeader } from '../../support/generate.js';
import { save } from '../../support/pipe.js';

const CONTIGS = { chr1: 24_000, chr2: 12_000, chr10: 4000 };

/** Where no read lies: one gap holds whole chunks, and one is narrower than the flank. Both have a cut in them. */
const GAPS = [
  ['chr1', 11_000, 15_500],
  ['chr2', 4600, 5100],
];

/** Exons of 300 bases, by their starts. The introns are longer than the default flank. */
const GENES = [
  ['long', 'chr1', [1200, 3900, 6600, 9300, 16_500, 19_200]],
  ['short', 'chr1', [21_000, 21_600]],
  ['other', 'chr2', [600, 3000, 6000, 9600]],
  ['last', 'chr10', [900, 2700]],
].map(([name, contig, exons]) => ({ name, contig, exons, start: exons[0], end: exons.at(-1) + 300 }));
const EXON = 300;

const toLines = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

/** Writes the files that the recipes name into the current folder. */
export async function writeData() {
  const random = new Random(7);
  const genome = randomGenome(random, CONTIGS);
  const variants = plantVariants(random, genome, 250);
  const sequence = (planted) =>
    [...simulatePairs(random, buildHaplotypes(genome, planted), { depth: 4, readLength: 100 })].filter(avoidsGaps);
  const pairs = sequence(variants);
  const unplaced = toLines(
    [77, 141, 77, 141].map((flags, at) => [
      `u${at >> 1}`,
      flags,
      '*',
      0,
      0,
      '*',
      '*',
      0,
      0,
      'ACGTTGCA',
      'IIIIIIII',
      'RG:Z:s1',
    ]),
  );
  writeFileSync('ref.fa', toFasta(genome));
  await indexFile('ref.fa');
  await save(toSortedSam(genome, pairs) + unplaced, 'sample.bam', { index: true });
  await save(toSortedSam(genome, sequence(variants.filter((_, at) => at % 3 > 0)), 'normal'), 'normal.bam', {
    index: true,
  });
  await save(
    toSortedSam(
      { chr1: genome.chr1 },
      pairs.filter(({ name }) => name.startsWith('chr1-')),
    ),
    'chr1.bam',
    { index: true },
  );
  await save(toSplicedSam(genome), 'rna.bam', { index: true });
  writeFileSync('calls.vcf', toTruthVcf(genome, variants));
  const known = toTruthVcf(
    genome,
    variants.filter((_, at) => at % 2 === 0),
  );
  await save(known.replace(/^(\w+\t(\d+))\t\./gm, '$1\trs$2'), 'known.vcf.gz', { index: true });
  writeMates(new Random(8), buildHaplotypes(genome, variants)[0]);
  writeFileSync('genome.txt', toLines(Object.entries(CONTIGS)));
  writeFileSync('peaks.bed', toPeaks(random));
  writeFileSync('genes.bed', toLines(GENES.map(({ contig, start, end, name }) => [contig, start, end, name])));
  writeFileSync('genes.gff3', `##gff-version 3\n${toLines(GENES.flatMap(toGff))}`);
}

function avoidsGaps({ reads }) {
  return reads.every(({ haplotype: { contig, positions }, offset, bases }) => {
    const covered = positions.subarray(offset, offset + bases.length);
    return !GAPS.some(([name, start, end]) => name === contig && covered.some((at) => at >= start && at < end));
  });
}

/** The inserts have a long tail, so that it matters where an aligner draws the line of a proper pair. */
function writeMates(random, haplotype) {
  const pairs = Array.from({ length: 300 }, () => {
    const [start, distance] = [random.below(10_000), 150 + Math.floor(random.exponential(1) ** 2 * 60)];
    return [
      simulateRead(random, haplotype, start, 100, false),
      simulateRead(random, haplotype, start + distance, 100, true),
    ];
  });
  for (const end of [0, 1])
    writeFileSync(`r${end + 1}.fq`, pairs.map((reads, at) => toFastq(`r${at}`, reads[end])).join(''));
}

/** Reads of 100 bases along each gene's transcript. */
function toSplicedSam(genome) {
  const reads = GENES.flatMap(({ name, contig, exons }) =>
    Array.from({ length: (exons.length * EXON - 100) / 5 + 1 }, (_, number) => {
      const [exon, offset] = [Math.floor((number * 5) / EXON), (number * 5) % EXON];
      const [start, head, next] = [exons[exon] + offset, Math.min(100, EXON - offset), exons[exon + 1]];
      const cigar = head === 100 ? '100M' : `${head}M${next - start - head}N${100 - head}M`;
      const bases =
        genome[contig].slice(start, start + head) + genome[contig].slice(next, head === 100 ? 0 : next + 100 - head);
      return [`${name}${number}`, 0, contig, start + 1, 60, cigar, '*', 0, 0, bases, '*', 'XS:A:+'];
    }),
  );
  return samHeader(genome) + toLines(reads);
}

/** Sorted intervals that often overlap, and none in the gaps. */
function toPeaks(random) {
  const peaks = [];
  for (const [contig, length] of Object.entries(CONTIGS)) {
    for (let start = 150; start < length - 800; start += 1 + random.below(600)) {
      const end = start + 50 + random.below(600);
      if (GAPS.some((gap) => gap[0] === contig && start < gap[2] && end > gap[1])) continue;
      peaks.push([contig, start, end, `peak${peaks.length}`, random.below(1000), random.pick(['+', '-'])]);
    }
  }
  return toLines(peaks);
}

/** In Ensembl's manner, which `bcftools csq` needs. */
function toGff({ name, contig, exons, start, end }) {
  const feature = (type, from, to, attributes) => [
    contig,
    'made',
    type,
    from + 1,
    to,
    '.',
    '+',
    type === 'CDS' ? 0 : '.',
    attributes,
  ];
  return [
    feature('gene', start, end, `ID=gene:${name};biotype=protein_coding;Name=${name}`),
    feature('mRNA', start, end, `ID=transcript:${name}1;Parent=gene:${name};biotype=protein_coding`),
    ...exons.flatMap((from) =>
      ['exon', 'CDS'].map((type) => feature(type, from, from + EXON, `Parent=transcript:${name}1`)),
    ),
  ];
}
