import { existsSync } from 'node:fs';
import test from 'ava';
import { ContigError, compareReads, compareVariants, readAlignments, readVariants, UsageError } from 'lociflow';
import { formatComparison } from '../../../dist/tools/native/compare/report.js';
import { generateSam, toFasta } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { lociflow, output, sameText, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { bcftools, randomRows, readFrom, repetitiveReference, rowsOf, vcfText } from '../../support/variants.js';

const FASTA = toFasta({ chr1: 'AAAACGTGTGTGTCCAGGTTACGT', chr2: 'ACGTACGT' });
const single = (rows) => vcfText(rows, { samples: ['a'], contigs: {} });
const CALLS = single([
  'chr2 2 . C G . . . GT 0/1',
  'chr1 2 . A T . low . GT 0/1',
  'chr1 3 . A T . . . GT 0/0',
  'chr1 11 . TGT T,<*> . . . GT 1/1',
  'chr1 14 . CCA TCG . . . GT 0/1',
  'chr1 20 . T A,C . . . GT 0/2',
]);
const TRUTH = single([
  'chr1 2 . A T . . . GT 0/1',
  'chr1 5 . CGT C . . . GT 0|1',
  'chr1 14 . c t . . . GT 1|0',
  'chr1 16 . A G . . . GT 1|0',
  'chr1 20 . T A . . . GT 0|1',
  'chr1 21 . A <DEL> . . END=23 GT 0|1',
]);

const compare = (calls, truth, options) =>
  compareVariants(readFrom(truth, { name: 'truth.vcf' }), { threads: 1, ...options })(readFrom(calls));
const countsOf = ({ truePositives, falsePositives, falseNegatives }) => [truePositives, falsePositives, falseNegatives];

test('alleles match however they are spelled, and each class is written', async (t) => {
  const path = scratch(t, { 'ref.fa': FASTA });
  const names = {
    truePositives: 'true.vcf',
    falsePositives: 'false.bcf',
    falseNegatives: 'missed.vcf.gz',
    genotypeMismatches: 'gt.vcf',
  };
  const outputs = Object.fromEntries(Object.entries(names).map(([verdict, name]) => [verdict, path(name)]));
  const result = await compare(CALLS, TRUTH, { reference: path('ref.fa'), outputs });
  t.deepEqual([result.snv, result.indel, result.other].map(countsOf), [
    [2, 2, 2],
    [1, 0, 0],
    [0, 0, 1],
  ]);
  t.like(result, {
    all: { precision: 3 / 5, recall: 3 / 6, f1: 6 / 11, genotypeAgreement: 2 / 3 },
    filtered: { calls: 1, truth: 0 },
  });
  t.is(result.other.precision, undefined);
  t.regex(formatComparison(result), /^all +3 +2 +3 +0.6000 +0.5000 +0.5455 +0.6667\nLeft out for their FILTER: 1 /m);
  t.deepEqual(await rowsOf(readVariants(outputs.falsePositives)), [
    'chr2 2 . C G . . . GT 0/1',
    'chr1 20 . T C . . . GT 0/1',
  ]);
  t.deepEqual(await rowsOf(readVariants(outputs.genotypeMismatches)), ['chr1 5 . CGT C . . . GT 1/1']);
  t.is((await allRecords(readVariants(outputs.truePositives))).length, 3);
  t.deepEqual(
    (await allRecords(readVariants(outputs.falseNegatives))).map(({ position }) => position),
    [2, 20, 21],
  );
});

test('options choose what counts', async (t) => {
  const reference = scratch(t, { 'ref.fa': FASTA })('ref.fa');
  const counts = async (options) => countsOf((await compare(CALLS, TRUTH, { reference, ...options })).all);
  t.deepEqual(await counts({ keepFiltered: true }), [4, 2, 2]);
  t.deepEqual(await counts({ sites: true }), [4, 3, 2]);
  t.deepEqual(await counts({ regions: ['chr1:5-6', 'chr1:16-16'] }), [2, 0, 0]);
  const warnings = [];
  t.deepEqual(await counts({ reference: undefined, onWarning: (message) => warnings.push(message) }), [2, 3, 4]);
  t.regex(warnings.join(), /not left-aligned/);
});

test('contigs must be shared, and a failure leaves no file', async (t) => {
  const path = scratch(t);
  const bare = TRUTH.replaceAll('chr', '');
  const outputs = { falsePositives: path('false.vcf') };
  await t.throwsAsync(compare(TRUTH, bare, { outputs }), { instanceOf: ContigError, message: /--aliases auto/ });
  t.false(existsSync(outputs.falsePositives));
  t.deepEqual(countsOf((await compare(TRUTH, bare, { aliases: 'auto' })).all), [6, 0, 0]);
  t.deepEqual(countsOf((await compare(single([]), TRUTH)).all), [0, 0, 6]);
});

test('a sample is never guessed', async (t) => {
  const pair = vcfText(['chr1 2 . A T . . . GT 0/0 0/1'], { samples: ['b', 'a'] });
  t.like(await compare(pair, TRUTH), { samples: { calls: 'a', truth: 'a' }, all: { truePositives: 1 } });
  await t.throwsAsync(compare(pair, pair), { instanceOf: UsageError, message: /several samples.*--sample/ });
  t.deepEqual(countsOf((await compare(pair, pair, { sample: 'b', truthSample: 'a' })).all), [0, 0, 1]);
});

/** The sites of each class, by bcftools isec. MNVs are decomposed by bcftools before, since it splits other alleles too. */
async function judge(path, calls, truth, alignment) {
  const prepare = `bcftools norm -m- ${alignment} "$1" | bcftools view -f .,PASS -i 'GT="alt"' > "$2.vcf"
    (bcftools view -h "$2.vcf"; bcftools view -e 'strlen(REF)==strlen(ALT)' -H "$2.vcf";
      bcftools view -i 'strlen(REF)==strlen(ALT)' "$2.vcf" | bcftools annotate -x INFO,^FORMAT/GT | bcftools norm -a | bcftools view -H) |
      bcftools sort | bcftools norm -d none -Oz -o "$2" && bcftools index "$2"`;
  const script = `prepare() { ${prepare}; }; prepare "$A" a.gz && prepare "$B" b.gz && bcftools isec -p isec a.gz b.gz`;
  await output(shell(script, { cwd: path(), env: { A: calls, B: truth } }));
  return {
    falsePositives: path('isec/0000.vcf'),
    falseNegatives: path('isec/0001.vcf'),
    truePositives: path('isec/0002.vcf'),
  };
}

async function sameClasses(t, path, calls, truth, reference) {
  const theirs = await judge(path, calls, truth, reference ? '-f ref.fa' : '');
  const outputs = Object.fromEntries(Object.keys(theirs).map((verdict) => [verdict, path(`${verdict}.vcf`)]));
  const { all } = await compareVariants(readVariants(truth), { reference, outputs, onWarning: () => {} })(
    readVariants(calls),
  );
  const sitesOf = async (file) =>
    (await bcftools(['query', '-f', '%CHROM %POS %REF %ALT\n', file])).trimEnd().split('\n').sort();
  for (const [verdict, file] of Object.entries(theirs)) {
    const expected = await sitesOf(file);
    sameText(t, (await sitesOf(outputs[verdict])).join('\n'), expected.join('\n'), verdict);
    t.is(all[verdict], expected.length);
  }
}

needing('bcftools')('generated calls fall into the classes of bcftools isec', async (t) => {
  const genome = repetitiveReference(6);
  const rows = randomRows(6, { ploidies: [2] }).map((row) =>
    row
      .replace(/ \S+$/, '')
      .replace(/ \.([/|])/, ' 0$1')
      .replace(/([/|])\.:/, '$10:'),
  );
  const without = (skipped) =>
    vcfText(
      rows.filter((_, index) => index % 7 !== skipped),
      { samples: ['a'] },
    );
  const path = scratch(t, { 'ref.fa': toFasta(genome), 'calls.vcf': without(0), 'raw.vcf': without(1) });
  await bcftools(['norm', '-f', path('ref.fa'), '-m-', '-Ob', '-o', path('truth.bcf'), path('raw.vcf')]);
  await sameClasses(t, path, path('calls.vcf'), path('truth.bcf'), path('ref.fa'));
});

needing(DATA, 'bcftools')('real calls fall into the classes of bcftools isec', async (t) => {
  const path = scratch(t);
  // Without a reference bcftools does not trim the alleles that it splits, so only records with one ALT are judged.
  for (const name of ['haplotype-caller', 'platinum'])
    await bcftools(['view', '-M2', '-o', path(`${name}.vcf`), dataPath('na12878', `${name}.vcf`)]);
  await sameClasses(t, path, path('haplotype-caller.vcf'), path('platinum.vcf'));
});

test('reads are paired by name and mate, in any order', async (t) => {
  const sam = generateSam({ pairs: 300 });
  const rows = sam
    .replace(/^@.*\n/gm, '')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const primaryCount = rows.filter((row) => (row[1] & 0x900) === 0).length;
  const mapped = rows.filter((row) => (row[1] & 0x904) === 0);
  mapped[0][3]++;
  mapped[1][1] ^= 0x10;
  mapped[1][10] = [...mapped[1][10]].reverse().join('');
  for (const row of mapped.slice(1, 4)) row[4] = 99;
  mapped[4][1] ^= 0x400;
  mapped[5][10] = `~${mapped[5][10].slice(1)}`;
  mapped[6][0] = 'renamed';
  const changed = rows.filter((row) => row !== mapped[7]).map((row) => `${row.join('\t')}\n`);
  const path = scratch(t, { 'a.sam': sam, 'b.sam': sam.match(/^@.*\n/gm).join('') + changed.reverse().join('') });
  t.deepEqual(await compareReads(readAlignments(path('b.sam')), { threads: 1 })(readAlignments(path('a.sam'))), {
    onlyInFirst: 2,
    onlyInSecond: 1,
    inBoth: primaryCount - 2,
    differing: { any: 6, position: 2, mappingQuality: 3, duplicateFlag: 1, baseQualities: 1 },
  });
});

test('the command finds a call that moves into the regions, and refuses mixed inputs', async (t) => {
  const path = scratch(t, {
    'ref.fa': FASTA,
    'truth.vcf': TRUTH,
    'r.bed': 'chr1\t4\t6\n',
    'a.sam': generateSam({ pairs: 2 }),
  });
  const words = ['compare', '-T', path('ref.fa'), '-R', path('r.bed'), '-O', 'json', '-', path('truth.vcf')];
  t.like(JSON.parse(await output(lociflow(words, { input: CALLS }))), {
    all: { truePositives: 1, f1: 1 },
    snv: { recall: null },
  });
  t.is((await lociflow(['compare', path('a.sam'), path('truth.vcf')])).status, 2);
  t.is(
    (await lociflow(['compare', path('truth.vcf'), path('truth.vcf'), '--false-positives', path('truth.vcf')])).status,
    2,
  );
});

test('the records decide which contigs an input has, not its header', async (t) => {
  const reference = scratch(t, { 'ref.fa': FASTA })('ref.fa');
  const truth = TRUTH.replace('##INFO', '##contig=<ID=other,length=9>\n##INFO');
  t.deepEqual(countsOf((await compare(truth, truth, { reference, regions: ['chr1'] })).all), [6, 0, 0]);
});

test('alleles are told apart by far positions and by their last base, with GT in any place', async (t) => {
  const long = 'ACGT'.repeat(50);
  const calls = single([
    `chr1 ${2 ** 32 + 9} . A T . . . GT 0/1`,
    'chr1 8 . A T . . . FT:GT x:1/1',
    'chr1 7 . A T . . . FT:GT x',
    `chr1 20 . A A${long}C . . . GT 0/1`,
    `chr1 20 . A A${long}G . . . GT 0/1`,
  ]);
  const truth = single([
    'chr1 9 . A T . . . GT 0/1',
    'chr1 8 . A T . . . GT 1|1',
    `chr1 20 . A A${long}G . . . GT 0/1`,
  ]);
  const { snv, indel, all } = await compare(calls, truth, { onWarning() {} });
  t.deepEqual([snv, indel].map(countsOf), [
    [1, 1, 1],
    [1, 1, 0],
  ]);
  t.is(all.genotypeMatches, 2);
});

test('more alleles than fit in memory are matched across the temporary files', async (t) => {
  const inserted = 'C'.repeat(1000);
  const rows = Array.from({ length: 12_000 }, (_, index) => `chr1 ${index + 1} . A A${inserted} . . . GT 0/1`);
  const { all } = await compare(single(rows.slice(100)), single(rows.slice(0, -7).reverse()), { onWarning() {} });
  t.deepEqual(countsOf(all), [11_893, 7, 100]);
});
