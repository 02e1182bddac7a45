// Prints the accuracy tables of docs/calling.md, and fails if a model is below its bar.
// usage: node build/bench/accuracy.js [FOLDER...]
// A folder is a benchmark data set, whose chr10.bam is scored as well. It needs samtools, minimap2, bcftools and
// freebayes. With LOCIFLOW_TEST_DATA set, the real reads there are scored too.
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { alignPairs } from './data.js';
import { shell } from './shell.js';
import { randomGenome, toFasta, toTruthVcf } from './simulate/genome.js';
import { Random } from './simulate/random.js';
import { simulateTumourPair } from './simulate/tumour.js';

interface Scores {
  readonly truePositives: number;
  readonly falsePositives: number;
  readonly falseNegatives: number;
  readonly precision: number | null;
  readonly recall: number | null;
  readonly f1: number | null;
}

type Comparison = Readonly<Record<'snv' | 'indel' | 'all', Scores>>;

const GERMLINE_CALLERS: Readonly<Record<string, string>> = {
  germline: '$LOCIFLOW call -T ref.fa in.bam',
  threshold: '$LOCIFLOW call --model threshold -T ref.fa in.bam',
  bcftools: 'bcftools mpileup -Ou -f ref.fa in.bam | bcftools call -mv | bcftools view -i "QUAL>=20"',
  freebayes: 'freebayes -f ref.fa in.bam | bcftools view -i "QUAL>=20"',
};
const LEAST_F1 = { snv: 0.995, indel: 0.95 };
const SOMATIC = { length: 500_000, depth: 60, fraction: 0.2, seeds: [1, 2], least: 0.9 };

function compare(folder: string, truth: string, options = ''): Comparison {
  return JSON.parse(shell(`$LOCIFLOW compare -T ref.fa -O json ${options} calls.vcf ${truth}`, folder));
}

function report(data: string, caller: string, comparison: Comparison): void {
  const cells = [comparison.snv, comparison.indel].flatMap(({ truePositives, falsePositives, falseNegatives, f1 }) => [
    `${truePositives} / ${falsePositives} / ${falseNegatives}`,
    truePositives + falseNegatives === 0 ? '' : (f1 ?? 0).toFixed(4),
  ]);
  console.log(`| ${[data, caller, ...cells].join(' | ')} |`);
}

function demand(holds: boolean, what: string): void {
  if (holds) return;
  console.error(`below the bar: ${what}`);
  process.exitCode = 1;
}

function inScratch(work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), 'lociflow-accuracy-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function scoreGermline(data: string, reads: string, truth: string, region?: string): void {
  inScratch((folder) => {
    const links = {
      'in.bam': reads,
      'in.bam.bai': `${reads}.bai`,
      'ref.fa': 'ref.fa',
      'ref.fa.fai': 'ref.fa.fai',
      truth,
    };
    for (const [link, file] of Object.entries(links)) symlinkSync(resolve(data, file), join(folder, link));
    for (const [caller, script] of Object.entries(GERMLINE_CALLERS)) {
      shell(`${script} > calls.vcf`, folder);
      const comparison = compare(folder, 'truth', region && `-r ${region}`);
      report(join(basename(data), reads), caller, comparison);
      if (caller !== 'germline' || region === undefined) continue;
      for (const type of ['snv', 'indel'] as const) demand((comparison[type].f1 ?? 0) >= LEAST_F1[type], `${type} F1`);
    }
  });
}

function scoreSomatic(seed: number): void {
  inScratch((folder) => {
    const random = new Random(seed);
    const genome = randomGenome(random, { chr1: SOMATIC.length });
    const { germline, somatic, tumour, normal } = simulateTumourPair(random, genome, SOMATIC.depth, SOMATIC.fraction);
    writeFileSync(join(folder, 'ref.fa'), toFasta(genome));
    writeFileSync(join(folder, 'somatic.vcf'), toTruthVcf(genome, somatic));
    writeFileSync(join(folder, 'germline.vcf'), toTruthVcf(genome, germline));
    alignPairs(folder, 'tumour.bam', tumour);
    alignPairs(folder, 'normal.bam', normal);
    shell('$LOCIFLOW call -T ref.fa --model somatic --normal normal.bam tumour.bam > calls.vcf', folder);
    const comparison = compare(folder, 'somatic.vcf', '--sites');
    const leaked = compare(folder, 'germline.vcf', '--sites').all.truePositives;
    report(`pair, seed ${seed}: ${leaked} of ${germline.length} germline variants passed`, 'somatic', comparison);
    const { precision, recall } = comparison.all;
    demand(Math.min(precision ?? 0, recall ?? 0) >= SOMATIC.least, 'somatic precision or recall');
    demand(leaked === 0, 'a germline variant passed as somatic');
  });
}

console.log('| Data | Caller | SNVs true / false / missed | F1 | Indels true / false / missed | F1 |');
console.log('|---|---|---|---|---|---|');
for (const folder of process.argv.slice(2)) scoreGermline(folder, 'chr10.bam', 'truth.vcf.gz', 'chr10');
const publicData = process.env.LOCIFLOW_TEST_DATA;
if (publicData) scoreGermline(join(publicData, 'na12878'), 'reads.bam', 'giab.vcf');
for (const seed of SOMATIC.seeds) scoreSomatic(seed);
