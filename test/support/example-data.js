import { writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { callVariants, indexFile, read, readAlignments, write } from 'lociflow';
import {
  buildHaplotypes,
  plantVariants,
  randomGenome,
  toFasta,
  toTruthVcf,
} from '../../build/bench/simulate/genome.js';
import { toSortedSam } from '../../build/bench/simulate/place.js';
import { Random } from '../../build/bench/simulate/random.js';
import { simulatePairs, toFastq } from '../../build/bench/simulate/reads.js';

const CONTIGS = { chr1: 30_000, chr2: 24_000, chr10: 20_000 };

/** Writes the files that the docs' examples name. `path` gives each name its place. */
export async function writeExampleData(path) {
  const random = new Random(1);
  const genome = randomGenome(random, CONTIGS);
  const variants = plantVariants(random, genome);
  const sequence = (planted) => [...simulatePairs(random, buildHaplotypes(genome, planted), { depth: 10 })];
  const store = (name, text) => pipeline(read(Readable.from([text])), write(path(name), { index: true }));
  const pairs = sequence(variants);
  writeFileSync(path('ref.fa'), toFasta(genome));
  await indexFile(path('ref.fa'));
  await store('sample.bam', toSortedSam(genome, pairs));
  await store('tumour.bam', toSortedSam(genome, pairs, 'tumour'));
  await store('normal.bam', toSortedSam(genome, sequence(variants.filter((_, index) => index % 3 > 0)), 'normal'));
  await store('truth.vcf.gz', toTruthVcf(genome, variants));
  const calling = callVariants({ reference: path('ref.fa') });
  await pipeline(readAlignments(path('sample.bam')), calling, write(path('calls.vcf.gz'), { index: true }));
  for (const end of [0, 1]) {
    writeFileSync(
      path(`r${end + 1}.fq`),
      pairs
        .slice(0, 500)
        .map(({ name, reads }) => toFastq(name, reads[end]))
        .join(''),
    );
  }
  const spans = Object.keys(CONTIGS).flatMap((contig) => [1000, 7000, 13_000].map((start) => [contig, start]));
  const lines = (spell) => spans.map((span, index) => `${spell(...span, index + 1)}\n`).join('');
  writeFileSync(
    path('targets.bed'),
    lines((contig, start, number) => `${contig}\t${start}\t${start + 3000}\ttarget${number}`),
  );
  writeFileSync(
    path('peaks.bed'),
    lines((contig, start, number) => `${contig}\t${start + 2500}\t${start + 3500}\tpeak${number}\t${100 * number}\t+`),
  );
  const feature = (contig, type, start, end, attributes) =>
    `${contig}\tmade\t${type}\t${start + 1}\t${end}\t.\t+\t.\t${attributes}`;
  writeFileSync(
    path('genes.gtf'),
    lines((contig, start, number) => {
      const gene = `gene_id "g${number}"; gene_name "GENE${number}";`;
      const exon = feature(contig, 'exon', start, start + 800, `${gene} transcript_id "t${number}";`);
      return `${feature(contig, 'gene', start, start + 4000, gene)}\n${exon}`;
    }),
  );
}
