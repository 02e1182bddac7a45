import { readFileSync } from 'node:fs';
import test from 'ava';
import { ContigError, normalize, UnsortedError, UsageError } from 'lociflow';
import { toFasta } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import {
  bcftools,
  randomRows,
  readFrom,
  repetitiveReference,
  rowsOf,
  toBytes,
  vcfText,
} from '../../support/variants.js';

const SMALL = { c: 'AAAACGTGTGTGTCCAnRacacacTTGG' };

function normalizeRows(t, rows, options = {}, samples = []) {
  const reference = scratch(t, { 'ref.fa': toFasta(SMALL) })('ref.fa');
  return rowsOf(normalize({ reference, ...options })(readFrom(vcfText(rows, { samples, contigs: {} }))));
}

needing('bcftools')('generated variants in repeats come out as from bcftools norm', async (t) => {
  for (const seed of [1, 2, 3]) {
    const genome = repetitiveReference(seed);
    const reference = scratch(t, { 'ref.fa': toFasta(genome) })('ref.fa');
    const text = vcfText(randomRows(seed));
    const input = seed === 3 ? await toBytes(readFrom(text), { format: 'bcf' }) : text;
    for (const [options, words] of [
      [{ reference }, ['-f', reference]],
      [{ reference, split: true }, ['-f', reference, '-m-']],
      [{ split: true }, ['-m-']],
    ]) {
      const expected = (await bcftools(['norm', ...words], text)).replace(/^#.*\n/gm, '');
      t.not(expected, text.replace(/^#.*\n/gm, ''));
      sameText(
        t,
        String(await toBytes(normalize(options)(readFrom(input)), { header: false })),
        expected,
        words.join(' '),
      );
    }
  }
});

needing('bcftools')('MNVs become the SNVs that bcftools norm --atomize gives', async (t) => {
  const isMnv = (row) => row.split(' ')[3].length === row.split(' ')[4].length && !row.split(' ')[4].includes(',');
  const rows = randomRows(5).filter(isMnv);
  const text = vcfText(rows);
  const sitesOf = async (vcf) =>
    (await bcftools(['query', '-f', '%CHROM %POS %REF %ALT %AC %AF[ %GT %AD %PL]\n'], vcf)).split('\n').sort();
  const ours = await sitesOf(await toBytes(normalize({ decompose: true })(readFrom(text))));
  t.true(ours.length > rows.length + 100);
  sameText(t, ours.join('\n'), (await sitesOf(await bcftools(['norm', '-a'], text))).join('\n'));
});

needing(
  DATA,
  'bcftools',
  'freebayes',
)('real calls come out as from bcftools norm', async (t) => {
  const path = scratch(t, { 'ref.fa': readFileSync(dataPath('na12878/ref.fa')) });
  const calls = await output(run('freebayes', ['-f', path('ref.fa'), '-F', 0.02, dataPath('na12878/reads.bam')]));
  const realigned = await toBytes(normalize({ reference: path('ref.fa'), split: true })(readFrom(calls)));
  const records = (vcf) => bcftools(['view', '-H'], vcf);
  sameText(t, await records(realigned), await records(await bcftools(['norm', '-f', path('ref.fa'), '-m-'], calls)));
  t.not(await records(realigned), await records(calls));
  const gatk = readFileSync(dataPath('na12878/haplotype-caller.vcf'));
  const split = await toBytes(normalize({ split: true, onWarning: () => {} })(readFrom(gatk)));
  sameText(t, await records(split), await records(await bcftools(['norm', '-m-'], gatk)));
});

test('alleles move to the start of a repeat or contig, and the output stays sorted', async (t) => {
  const rows = [
    'c 3 . AA A . . END=4',
    'c 7 . T C . . .',
    'c 11 . TGT T . . .',
    'c 14 . cca cta . . .',
    'c 22 . CAC C . . .',
  ];
  const expected = [
    'c 1 . AA A . . END=2',
    'c 5 . CGT C . . .',
    'c 7 . T C . . .',
    'c 15 . C T . . .',
    'c 18 . NAC N . . .',
  ];
  t.deepEqual(await normalizeRows(t, rows), expected);
  await t.throwsAsync(normalizeRows(t, rows, { window: 1 }), {
    instanceOf: UnsortedError,
    message: /c:11.*6 bases.*--window/,
  });
  await t.throwsAsync(normalizeRows(t, rows.toReversed()), {
    instanceOf: UnsortedError,
    message: /c:14 comes after c:22/,
  });
});

test('what has no bases to align stays as it is', async (t) => {
  const rows = [
    'c 0 . N .[c:5[ . . .',
    'c 9 . T <DEL> . . END=13',
    'c 9 . TGT T,* . . .',
    'c 9 . TGT . . . .',
    'c 9 . TGT TGT . . .',
  ];
  t.deepEqual(await normalizeRows(t, rows, { decompose: true }), rows);
});

test('splitting picks the genotype values of any ploidy', async (t) => {
  // The specification's order for three copies of three alleles.
  const likelihoods = '1000,1001,1011,1111,1002,1012,1112,1022,1122,1222';
  t.deepEqual(
    await normalizeRows(t, [`c 5 . C A,T . . AC=1,2 GT:PL 2|1/2:${likelihoods} 2:7,8,9`], { split: true }, ['a', 'b']),
    [
      'c 5 . C A . . AC=1 GT:PL 0|1/0:1000,1001,1011,1111 0:7,8',
      'c 5 . C T . . AC=2 GT:PL 1|0/1:1000,1002,1022,1222 1:7,9',
    ],
  );
  await t.throwsAsync(normalizeRows(t, ['c 5 . C A,T . . AC=1'], { split: true }), {
    message: /c:5: INFO\/AC has 1 values/,
  });
});

test('an SNV that two MNVs share comes once', async (t) => {
  t.deepEqual(await normalizeRows(t, ['c 14 . CCA TCG,TCA . . AC=1,1 GT:AD 1|2:0,4,5'], { decompose: true }, ['a']), [
    'c 14 . C T . . AC=2 GT:AD 1|1:0,9',
    'c 16 . A G . . AC=1 GT:AD 1|0:0,4',
  ]);
});

test('a wrong REF is an error that names the place, or is counted', async (t) => {
  const rows = ['c 5 . G T . . .', 'c 6 . G T . . .', 'c 28 . GA G . . .'];
  await t.throwsAsync(normalizeRows(t, rows), { message: /in.vcf: c:5: REF is "G", but in .*ref.fa it is "C"/ });
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  t.deepEqual(await normalizeRows(t, rows, { checkReference: 'warn', onWarning }), rows);
  t.deepEqual(await normalizeRows(t, rows, { checkReference: 'skip', onWarning }), [rows[1]]);
  t.regex(warnings[1], /skipped: 2 records/);
});

test('the reference must be of the same contigs', async (t) => {
  const reference = scratch(t, { 'ref.fa': toFasta({ 1: SMALL.c }) })('ref.fa');
  const open = (length) => readFrom(vcfText(['chr1 3 . AA A . . .'], { samples: [], contigs: { chr1: length } }));
  await t.throwsAsync(allRecords(normalize({ reference })(open(28))), {
    instanceOf: ContigError,
    message: /--aliases auto/,
  });
  await t.throwsAsync(allRecords(normalize({ reference, aliases: 'auto' })(open(29))), { message: /28.*29|29.*28/ });
  t.deepEqual(await rowsOf(normalize({ reference, aliases: 'auto' })(open(28))), ['chr1 1 . AA A . . .']);
  t.throws(() => normalize({}), { instanceOf: UsageError });
});

test('the command passes its options on', async (t) => {
  const path = scratch(t, { 'ref.fa': toFasta(SMALL) });
  const input = vcfText(['c 11 . TGT T,AGA . . .', 'c 14 . G T . . .'], { samples: [], contigs: {} });
  const words = ['normalize', '-T', path('ref.fa'), '--split', '--decompose', '--check-ref', 'skip', '--no-header'];
  t.is(
    await output(lociflow(words, { input })),
    'c\t5\t.\tCGT\tC\t.\t.\t.\nc\t11\t.\tT\tA\t.\t.\t.\nc\t13\t.\tT\tA\t.\t.\t.\n',
  );
});
