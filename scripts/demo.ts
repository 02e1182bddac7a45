// Runs the main job on a small made-up genome, with nothing installed but Node.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildHaplotypes, plantVariants, randomGenome, toFasta, toTruthVcf } from '../bench/simulate/genome.js';
import { toSortedSam } from '../bench/simulate/place.js';
import { Random } from '../bench/simulate/random.js';
import { simulatePairs } from '../bench/simulate/reads.js';

const FOLDER = 'build/demo';
const LOCIFLOW = 'bin/lociflow.js';
const CONTIGS = { chr1: 120_000, chr2: 80_000, chr10: 40_000 };
const file = (name: string): string => join(FOLDER, name);

function lociflow(words: string, isShown = true): string {
  if (isShown) console.log(`\n$ ${LOCIFLOW} ${words}`);
  const stdio: ['ignore', 'pipe', 'inherit'] = ['ignore', 'pipe', 'inherit'];
  const { status, stdout } = spawnSync(process.execPath, [LOCIFLOW, ...words.split(' ')], { stdio, encoding: 'utf8' });
  if (status !== 0) fail(`lociflow ${words} ended with status ${status}`);
  if (isShown) process.stdout.write(stdout);
  return stdout;
}

function fail(message: string): never {
  console.error(`The demo failed: ${message}`);
  process.exit(1);
}

function generate(): void {
  const random = new Random(1);
  const genome = randomGenome(random, CONTIGS);
  const variants = plantVariants(random, genome);
  const pairs = simulatePairs(random, buildHaplotypes(genome, variants), { depth: 15 });
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file('ref.fa'), toFasta(genome));
  writeFileSync(file('truth.vcf'), toTruthVcf(genome, variants));
  writeFileSync(file('reads.sam'), toSortedSam(genome, pairs));
  lociflow(`index ${file('ref.fa')}`, false);
  console.log(`Made a genome with ${variants.length} planted variants, and 30x of reads from it, in ${FOLDER}.`);
}

generate();
const [reads, reference, calls] = ['reads.bam', 'ref.fa', 'calls.vcf.gz'].map(file);
lociflow(`view ${file('reads.sam')} -o ${reads}`);
lociflow(
  `pipe ${reads} --chunk-size 40000 -o ${calls} --report ${file('report.html')} -- ${LOCIFLOW} call -T ${reference}`,
);

const parallel = lociflow(`view --no-header ${calls}`, false);
const serial = lociflow(`call --no-header -T ${reference} ${reads}`, false);
if (serial === '' || parallel !== serial) fail("the chunks' calls are not those of a serial run");
console.log(`The chunks gave ${parallel.split('\n').length - 1} calls, byte for byte those of a serial run.`);

lociflow(`compare ${calls} ${file('truth.vcf')} -T ${reference}`);
console.log(`
${file('report.html')} shows how the chunks ran. Now try a real caller:

  ${LOCIFLOW} pipe ${reads} --chunk-size 40000 -o ${file('freebayes.vcf.gz')} -- freebayes -f ${reference} --stdin`);
