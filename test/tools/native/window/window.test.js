import test from 'ava';
import { ContigError, DataError, read, SequenceDictionary, UsageError, windows } from 'lociflow';
import { GTF, generateBed, readText, table, writeText } from '../../../support/features.js';
import { generateSam, seeded } from '../../../support/generate.js';
import { needing } from '../../../support/needs.js';
import { lociflow, output, sameText, shell } from '../../../support/run.js';
import { scratch } from '../../../support/scratch.js';

const GENOME = 'chr1\t20000\nchr2\t12000\nchr10\t6000\n';
const inWindows = (text, options, reading) =>
  writeText(windows({ onWarning() {}, ...options })(readText(text, reading)));

needing('bedtools', 'samtools')('counts of reads equal makewindows and intersect -c', async (t) => {
  const path = scratch(t, { genome: GENOME, 'r.sam': generateSam({ pairs: 400 }) });
  for (const [size, step] of [
    [1000, 1000],
    [700, 300],
    [100, 450],
  ]) {
    const script = `bedtools makewindows -g genome -w ${size} -s ${step} | bedtools intersect -c -a - -b <(samtools view -u r.sam | bedtools bamtobed)`;
    sameText(
      t,
      await writeText(windows({ size, step })(read(path('r.sam')))),
      await output(shell(script, { cwd: path() })),
    );
  }
});

needing('bedtools')('aggregates equal bedtools map, in the order asked for', async (t) => {
  const bed = generateBed(seeded(1), { chr1: 20_000, chr2: 12_000, chr10: 6000 }, 60).replace(/\t[-+]/g, '.25$&');
  const path = scratch(t, { genome: GENOME, 'a.bed': bed });
  const words = 'window a.bed -g genome --size 500 --step 200 -c --sum score --mean 5 --max 2 --min score'.split(' ');
  const script =
    'bedtools makewindows -g genome -w 500 -s 200 | bedtools map -g genome -a - -b a.bed -c 5,5,5,2,5 -o count,sum,mean,max,min';
  sameText(t, await output(lociflow(words, { cwd: path() })), await output(shell(script, { cwd: path() })));
});

test('without lengths a contig ends with its last record, in any order of records', async (t) => {
  const bed = table('b | 12 | 25', 'a | 5 | 5', 'b | 0 | 3');
  t.is(
    await inWindows(bed, { size: 10 }),
    table('b | 0 | 10 | 1', 'b | 10 | 20 | 1', 'b | 20 | 25 | 1', 'a | 0 | 5 | 1'),
  );
  t.is(
    await inWindows(bed, { size: 10 }, { regions: ['b:16-40'] }),
    table('b | 15 | 25 | 1', 'b | 25 | 35 | 0', 'b | 35 | 40 | 0'),
  );
});

test('fields are found by the kind of record', async (t) => {
  const sum = (text, field) => inWindows(text, { size: 1000, aggregates: [{ statistic: 'sum', field }] });
  const vcf = table(
    '##fileformat=VCFv4.2',
    '#CHROM | POS | ID | REF | ALT | QUAL | FILTER | INFO',
    'c | 5 | . | A | C | 30 | . | DP=7',
    'c | 9 | . | A | C | . | . | DP=4',
  );
  const sam = table('@SQ | SN:c | LN:9', 'r | 0 | c | 5 | 60 | 4M | * | 0 | 0 | ACGT | * | NM:i:2');
  const cases = [
    [vcf, 'INFO/DP', 11],
    [vcf, 'QUAL', 30],
    [sam, 'mapq', 60],
    [sam, 'NM', 2],
    [sam, 'length', 4],
  ];
  for (const [text, field, total] of cases) t.is(await sum(text, field), `c\t0\t9\t${total}\n`);
  t.is(await sum(GTF, 'level'), table('chr1 | 0 | 900 | 2', 'chr2 | 0 | 20 | .'));
  await t.throwsAsync(sum(sam, 'score'), { instanceOf: UsageError });
  await t.throwsAsync(sum(GTF, 'gene_id'), { instanceOf: DataError, message: /chr1:101-900: field "gene_id"/ });
});

test('lengths for other contigs are refused, unless aliases match them', async (t) => {
  const dictionary = new SequenceDictionary([{ name: '1', length: 15 }]);
  await t.throwsAsync(inWindows('chr1\t0\t5\n', { size: 10, dictionary }), { instanceOf: ContigError });
  t.is(
    await inWindows('chr1\t0\t5\n', { size: 10, dictionary, aliases: 'auto' }),
    table('1 | 0 | 10 | 1', '1 | 10 | 15 | 0'),
  );
});
