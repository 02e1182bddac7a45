import { join } from 'node:path';
import test from 'ava';
import { callVariants, read, records } from 'lociflow';
import { buildHaplotypes, plantVariants, randomGenome, toFasta } from '../../../../build/bench/simulate/genome.js';
import { toSortedSam } from '../../../../build/bench/simulate/place.js';
import { Random } from '../../../../build/bench/simulate/random.js';
import { simulatePairs } from '../../../../build/bench/simulate/reads.js';
import { simulateTumourPair } from '../../../../build/bench/simulate/tumour.js';
import { withoutHeader } from '../../../support/generate.js';
import { collect, rebatch, smallSam, textOf } from '../../../support/loci.js';
import { readText } from '../../../support/memory.js';
import { DATA, dataPath, needing } from '../../../support/needs.js';
import { lociflow, output, ROOT, run, sameText, shell } from '../../../support/run.js';
import { scratch } from '../../../support/scratch.js';

function simulate(seed) {
  const random = new Random(seed);
  const genome = randomGenome(random, { chr1: 30_000, chr2: 15_000 });
  const planted = plantVariants(random, genome, 150);
  const sam = toSortedSam(genome, simulatePairs(random, buildHaplotypes(genome, planted), { depth: 15 }));
  return { planted, sam, files: { 'in.sam': sam, 'ref.fa': toFasta(genome) } };
}

const first = simulate(1);
const keyOf = ({ contig, start, reference, alternate, alternates }) =>
  `${contig}:${start}:${reference}:${alternate ?? alternates}`;
const call = (options, source) => collect(records(callVariants(options)(source)));

function score(called, planted) {
  const truth = new Set(planted.map(keyOf));
  const found = called.filter((variant) => truth.has(keyOf(variant))).length;
  return { precision: found / called.length, recall: found / planted.length };
}

test('germline and threshold find planted SNVs and indels, with their genotypes', async (t) => {
  const { planted, sam, files } = first;
  const reference = scratch(t, files)('ref.fa');
  const copies = new Map(planted.map((variant) => [keyOf(variant), variant.genotype[0] + variant.genotype[1]]));
  for (const model of ['germline', 'threshold']) {
    const called = await call({ reference, model }, readText(sam));
    const { precision, recall } = score(called, planted);
    t.true(planted.length > 200 && precision >= 0.99 && recall >= 0.98, `${model}: ${precision} ${recall}`);
    const right = called.filter((variant) =>
      variant.toString().includes(copies.get(keyOf(variant)) === 2 ? '\t1/1:' : '\t0/1:'),
    );
    t.true(right.length >= 0.97 * called.length);
  }
});

test('somatic finds mutations in a fifth of the reads, and passes no germline variant', async (t) => {
  const random = new Random(3);
  const genome = randomGenome(random, { chr1: 50_000 });
  const { germline, somatic, tumour, normal } = simulateTumourPair(random, genome, 60, 0.2);
  const reference = scratch(t, { 'ref.fa': toFasta(genome) })('ref.fa');
  const options = { reference, model: 'somatic', normal: readText(toSortedSam(genome, normal)) };
  const called = await call(options, readText(toSortedSam(genome, tumour)));
  const { precision, recall } = score(called, somatic);
  t.true(somatic.length > 40 && precision >= 0.9 && recall >= 0.9, `${precision} ${recall}`);
  t.is(score(called, germline).recall, 0);
  t.deepEqual(called[0].header.samples, ['TUMOUR', 'NORMAL']);
});

const CONTIG = 'ACGTTGCAGTCCATGAGCTA'.repeat(50);
const readsWith = (count, middle, cigar = '30M', more = {}) =>
  Array.from({ length: count }, () => [
    1,
    cigar,
    { bases: CONTIG.slice(0, 14) + middle + CONTIG.slice(17, 30), qualities: '*', ...more },
  ]);
async function callSmall(t, reads, options, header) {
  const reference = scratch(t, { 'ref.fa': toFasta({ c: CONTIG.toLowerCase() }) })('ref.fa');
  const text = await textOf(callVariants({ reference, ...options })(readText(smallSam(reads, header))));
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'))
    .map((row) =>
      [row[1], row[3], row[4], ...row.slice(9).map((sample) => sample.split(':').slice(0, 3).join(':'))].join(' '),
    );
}

test('two other alleles at one locus make one record', async (t) => {
  t.deepEqual(await callSmall(t, [...readsWith(9, 'AAG'), ...readsWith(8, 'TAG')]), ['15 G A,T 1/2:17:0,9,8']);
  const indels = [...readsWith(9, 'G', '15M2D13M'), ...readsWith(8, 'GCAG', '15M1I15M')];
  t.deepEqual(await callSmall(t, indels), ['15 GAG G,GCAG 1/2:17:0,9,8']);
});

test('threshold calls from its share on, and overlapping mates count once', async (t) => {
  const reads = [...readsWith(8, 'GAG'), ...readsWith(2, 'TAG')];
  t.deepEqual(await callSmall(t, reads, { model: 'threshold' }), ['15 G T 0/1:10:8,2']);
  t.deepEqual(await callSmall(t, reads, { model: 'threshold', minFraction: 0.21 }), []);
  const mates = [...readsWith(2, 'GAG'), ...readsWith(2, 'TAG', '30M', { name: 'pair', flags: 3 })];
  t.deepEqual(await callSmall(t, mates, { model: 'threshold', minReads: 1 }), ['15 G T 0/1:3:2,1']);
});

test('read groups of different samples are never pooled', async (t) => {
  const header = `@SQ\tSN:c\tLN:1000\n${['x', 'y', 'z'].map((id) => `@RG\tID:${id}\tSM:s${id}\n`).join('')}`;
  const reads = [
    ...readsWith(12, 'TAG', '30M', { tags: ['RG:Z:y'] }),
    ...readsWith(12, 'GAG', '30M', { tags: ['RG:Z:x'] }),
  ];
  t.deepEqual(await callSmall(t, reads, {}, header), ['15 G T 0/0:12:12,0 1/1:12:0,12 ./.:0:0,0']);
  await t.throwsAsync(callSmall(t, readsWith(5, 'TAG'), {}, header), { message: /none of the header's read groups/ });
});

test('a normal with too few reads to tell gives no somatic call', async (t) => {
  const somatic = (depth) =>
    callSmall(t, readsWith(10, 'TAG'), { model: 'somatic', normal: readText(smallSam(readsWith(depth, 'GAG'))) });
  t.deepEqual(await somatic(5), []);
  t.deepEqual(await somatic(15), ['15 G T 0/1:10:0,10 0/0:15:15,0']);
});

test('options that contradict each other are refused', (t) => {
  for (const options of [
    { model: 'somatic' },
    { normal: [] },
    { model: 'toString' },
    { minFraction: 0.1 },
    { reference: undefined },
  ]) {
    t.throws(() => callVariants({ reference: 'ref.fa', ...options }), { code: 'USAGE' });
  }
});

test('batches, regions and pipe give the records of a serial run', async (t) => {
  const path = scratch(t, first.files);
  const stage = callVariants({ reference: path('ref.fa') });
  const serial = await textOf(stage(read(path('in.sam'))));
  sameText(t, await textOf(stage(rebatch(first.sam, 37))), serial);
  const parts = [];
  for (const region of ['chr1:1-12345', 'chr1:12346', 'chr2'])
    parts.push(await textOf(stage(read(path('in.sam'), { regions: [region] }))));
  sameText(t, parts.join(''), serial);
  const script = '$LOCIFLOW pipe in.sam --feed bam --chunk-size 20000 --seams fail -- $LOCIFLOW call -T "$PWD/ref.fa"';
  sameText(t, withoutHeader(await output(shell(script, { cwd: path() }))), serial);
});

test('the small caller in examples finds the planted SNVs', async (t) => {
  const path = scratch(t, first.files);
  const text = await output(
    run(process.execPath, [join(ROOT, 'examples/small-caller.js'), path('in.sam'), path('ref.fa')]),
  );
  const snvs = first.planted.filter(({ reference, alternate }) => reference.length === alternate.length);
  const { precision, recall } = score(await collect(records(readText(text))), snvs);
  t.true(precision >= 0.99 && recall >= 0.97, `${precision} ${recall}`);
});

needing('bcftools')('bcftools takes the VCF without a word, and finds nothing to normalize', async (t) => {
  const script = `$LOCIFLOW call -T ref.fa in.sam -o calls.vcf; $LOCIFLOW view --strict calls.vcf > /dev/null
    bcftools view -Ou calls.vcf | bcftools norm -f ref.fa -c e -o /dev/null`;
  const { status, stderr } = await shell(`set -e; ${script}`, { cwd: scratch(t, first.files)() });
  t.is(status, 0);
  t.regex(stderr, /^Lines.*\t\d{3}\/0\/0\/0\n$/);
});

needing(DATA)('it finds all of Genome in a Bottle in the real reads', async (t) => {
  const file = (name) => dataPath('na12878', name);
  const called = await collect(
    records(readText(await output(lociflow(['call', '-T', file('ref.fa'), file('reads.bam')])))),
  );
  t.is(score(called, await collect(records(read(file('giab.vcf'))))).recall, 1);
});
