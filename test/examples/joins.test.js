import { join } from 'node:path';
import test from 'ava';
import { readAlignments } from 'lociflow';
import { GTF, table } from '../support/features.js';
import { allRecords } from '../support/memory.js';
import { output, ROOT, run } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'genes.gtf': GTF,
  'peaks.bed': 'chr1\t100\t200\n',
  'calls.vcf': table(
    '##fileformat=VCFv4.2',
    '#CHROM | POS | ID | REF | ALT | QUAL | FILTER | INFO | FORMAT | s1 | s2',
    ...[100, 200, 900].map((position) => `chr1 | ${position} | . | A | C | . | . | . | GT | 0/1 | 1|1`),
  ),
  'reads.sam': table(
    '@SQ | SN:chr1 | LN:1000',
    'before | 0 | chr1 | 97 | 60 | 4M | * | 0 | 0 | ACGT | *',
    'within | 0 | chr1 | 98 | 60 | 4M | * | 0 | 0 | ACGT | *',
    'unmapped | 4 | * | 0 | 0 | * | * | 0 | 0 | ACGT | *',
  ),
};

function runExample(path, name, ...words) {
  return output(run(process.execPath, [join(ROOT, 'examples', name), ...words], { cwd: path() }));
}

test('genotypes are filtered by features', async (t) => {
  const printed = await runExample(scratch(t, FILES), 'genotypes-in-features.js', 'calls.vcf', 'peaks.bed');
  t.is(printed, table('chr1 | 200 | s1 | 0/1', 'chr1 | 200 | s2 | 1|1'));
});

test('variants are grouped by gene', async (t) => {
  t.is(await runExample(scratch(t, FILES), 'variants-by-gene.js', 'genes.gtf', 'calls.vcf'), 'ALPHA\t2\t200,900\n');
});

test('reads are split by whether they overlap peaks', async (t) => {
  const path = scratch(t, FILES);
  await runExample(path, 'split-reads-by-peaks.js', 'reads.sam', 'peaks.bed', 'in.bam', 'out.bam');
  const names = async (file) => (await allRecords(readAlignments(path(file)))).map(({ name }) => name);
  t.deepEqual([await names('in.bam'), await names('out.bam')], [['within'], ['before', 'unmapped']]);
});
