import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from './shell.js';
import {
  buildHaplotypes,
  type Haplotype,
  plantVariants,
  randomGenome,
  toFasta,
  toTruthVcf,
} from './simulate/genome.js';
import { Random } from './simulate/random.js';
import { type Sequencing, type SimulatedPair, simulatePairs, simulateRead, toFastq } from './simulate/reads.js';

// The order is not the alphabetical one, as in real assemblies.
const CONTIGS = { chr1: 5_000_000, chr2: 3_000_000, chr10: 2_000_000 };
const PANEL = { contig: 'chr2', start: 1_000_000, end: 1_100_000, depth: 600 };
const LONG_READS = { depth: 10, meanLength: 12_000, indelSpacing: 40 };
const READ_GROUP = "-R '@RG\\tID:a\\tSM:s1\\tLB:l1'";

/** Writes the data set that docs/performance.md describes, unless the folder has it. It needs samtools and minimap2. */
export function generateData(folder: string, seed: number): void {
  mkdirSync(folder, { recursive: true });
  if (existsSync(join(folder, 'b.bed'))) return;
  const random = new Random(seed);
  const genome = randomGenome(random, CONTIGS);
  const variants = plantVariants(random, genome);
  const haplotypes = buildHaplotypes(genome, variants);
  writeFileSync(join(folder, 'ref.fa'), toFasta(genome));
  writeFileSync(join(folder, 'truth.vcf'), toTruthVcf(genome, variants));
  shell('samtools faidx ref.fa; bgzip -f truth.vcf; tabix -f truth.vcf.gz', folder);
  sequenceAndAlign(folder, 'wgs.bam', random, haplotypes, { depth: 15, namePrefix: 'r' });
  const targets = haplotypes
    .filter(({ contig }) => contig === PANEL.contig)
    .map((haplotype) => ({ ...haplotype, bases: haplotype.bases.slice(PANEL.start, PANEL.end) }));
  sequenceAndAlign(folder, 'deep.bam', random, targets, { depth: PANEL.depth / 2, namePrefix: 'p' });
  writeText(join(folder, 'long.fq'), longReads(random, haplotypes));
  shell(
    `samtools index wgs.bam
    samtools view -@2 -o chr10.bam wgs.bam chr10
    samtools view -u -s 1.05 wgs.bam | samtools merge -@2 -cpf -o panel.bam - deep.bam
    minimap2 -t2 -ax map-ont ${READ_GROUP} ref.fa long.fq | samtools sort -@2 -o long.bam -
    for file in chr10.bam panel.bam long.bam; do samtools index $file; done
    rm deep.bam p1.fq p2.fq long.fq`,
    folder,
  );
  for (const name of ['a.bed', 'b.bed']) writeText(join(folder, name), intervals(random));
}

function sequenceAndAlign(
  folder: string,
  name: string,
  random: Random,
  haplotypes: Haplotype[],
  run: Sequencing,
): void {
  alignPairs(folder, name, simulatePairs(random, haplotypes, run), run.namePrefix);
}

/** Writes the reads as PREFIX1.fq and PREFIX2.fq, and aligns them to the folder's ref.fa. */
export function alignPairs(folder: string, name: string, pairs: Iterable<SimulatedPair>, prefix = 'r'): void {
  const files = [1, 2].map((end) => `${prefix}${end}.fq`);
  const writers = files.map((file) => openText(join(folder, file)));
  for (const pair of pairs) {
    for (const end of [0, 1]) writers[end].add(toFastq(`${pair.name}/${end + 1}`, pair.reads[end]));
  }
  for (const writer of writers) writer.close();
  const align = `minimap2 -t2 -ax sr --MD ${READ_GROUP} ref.fa ${files.join(' ')}`;
  shell(`${align} | samtools fixmate -m -u - - | samtools sort -@2 -o ${name} -`, folder);
}

/** Reads that often lose or double a base, as a nanopore's do. */
function* longReads(random: Random, haplotypes: readonly Haplotype[]): Generator<string> {
  let count = 0;
  for (const haplotype of haplotypes) {
    const { length } = haplotype.bases;
    for (let left = (LONG_READS.depth * length) / 2; left > 0; ) {
      const size = 500 + Math.floor(random.exponential(LONG_READS.meanLength));
      const read = simulateRead(random, haplotype, random.below(length - size), size, random.next() < 0.5);
      let [bases, qualities] = ['', ''];
      for (let at = 0; at < size; ) {
        const end = at + 2 + random.below(2 * LONG_READS.indelSpacing);
        bases += read.bases.slice(at, end);
        qualities += read.qualities.slice(at, end);
        at = end + random.pick([-1, 1]);
      }
      yield toFastq(`long${++count}`, { ...read, bases, qualities });
      left -= size;
    }
  }
}

/** 2 million sorted intervals over 3 Gb. */
function* intervals(random: Random): Generator<string> {
  for (const contig of Array.from({ length: 20 }, (_, index) => `chr${index + 1}`).sort()) {
    const starts = new Set<number>();
    while (starts.size < 100_000) starts.add(random.below(150_000_000));
    for (const [index, start] of Int32Array.from(starts).sort().entries()) {
      const end = start + 1 + Math.floor(Math.exp(random.normal(6, 1)));
      yield `${contig}\t${start}\t${end}\tf${index}\t${index % 1000}\t${random.pick('+-')}\n`;
    }
  }
}

function openText(path: string): { add(text: string): void; close(): void } {
  const descriptor = openSync(path, 'w');
  let pending = '';
  const flush = (): void => {
    writeFileSync(descriptor, pending);
    pending = '';
  };
  return {
    add(text) {
      pending += text;
      if (pending.length > 1e6) flush();
    },
    close() {
      flush();
      closeSync(descriptor);
    },
  };
}

function writeText(path: string, texts: Iterable<string>): void {
  const writer = openText(path);
  for (const text of texts) writer.add(text);
  writer.close();
}
