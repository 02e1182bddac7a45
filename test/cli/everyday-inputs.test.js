import { existsSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { convert } from '../support/convert.js';
import { lociflow, output } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const GTF = 'c\ts\texon\t1\t9\t.\t+\t.\tgene_id "g"; transcript_id "t";\n';
const READ = 'r\t0\tc\t2\t9\t2M\t*\t0\t0\tCG\tII\n';
const SAM = `@SQ\tSN:c\tLN:4\n${READ}`;
const VCF = '##fileformat=VCFv4.2\n##contig=<ID=c>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n';

for (const words of ['kmers -k 3', 'trim --head 1', 'view -O fasta', 'view --gene g']) {
  test(`an empty pipe gives an empty result: ${words}`, async (t) => {
    t.like(await lociflow(words.split(' '), { input: '' }), { status: 0, stdout: '', stderr: '' });
  });
}

test('an empty pipe goes with features of any format, but not with reads', async (t) => {
  const path = scratch(t, { 'a.gtf': GTF, 'a.sam': SAM });
  t.is(await output(lociflow(['merge', '-', path('a.gtf')], { input: '' })), GTF);
  const { status, stderr } = await lociflow(['view', path('a.sam'), '-'], { input: '' });
  t.is(status, 1);
  t.regex(stderr, /stdin: is empty, while .*a\.sam holds alignments/);
});

test('SAM without a header takes its contigs from the reference', async (t) => {
  const path = scratch(t, { 'ref.fa': '>c\nACGT\n' });
  t.is(String(await convert(READ, { from: { reference: path('ref.fa') } })), SAM);
  await t.throwsAsync(convert(READ), { message: /with -T/ });
});

test('spaces after the length of a contig are accepted, as in samtools', async (t) => {
  t.is(String(await convert(`@SQ\tSN:c\tLN:4 \n${READ}`, { header: false })), READ);
});

test('Parquet files that were joined end to end are refused', async (t) => {
  const withoutRecords = await convert('@SQ\tSN:c\tLN:4\n', { format: 'parquet' });
  const whole = await convert(SAM, { format: 'parquet' });
  t.is(String(await convert(whole)), SAM);
  for (const second of [whole, withoutRecords]) {
    await t.throwsAsync(convert(Buffer.concat([whole, second])), { message: /several were joined/ });
  }
});

test('a name that promises a compression that is not written is refused', async (t) => {
  const path = scratch(t);
  const { status, stderr } = await lociflow(['view', '-o', path('a.gtf.zst')], { input: GTF });
  t.is(status, 2);
  t.regex(stderr, /\.zst is not written/);
  t.false(existsSync(path('a.gtf.zst')));
});

for (const [type, start] of [
  ['z', '##fileformat'],
  ['vcf.gz', '##fileformat'],
  ['u', 'BCF'],
]) {
  test(`-O ${type} is understood`, async (t) => {
    const { bytes } = await lociflow(['view', `-O${type}`], { input: VCF });
    t.true(String(gunzipSync(bytes)).startsWith(start));
  });
}

for (const threads of [1, 2]) {
  test(`an encoder's warning goes to the writer, with ${threads} threads`, async (t) => {
    const [ofReader, ofWriter] = [[], []];
    await convert('r\t4\t*\t0\t0\t*\t*\t0\t0\tCG\t*\n'.repeat(20_000), {
      from: { threads, onWarning: (message) => ofReader.push(message) },
      format: 'fastq',
      onWarning: (message) => ofWriter.push(message),
    });
    t.deepEqual(ofReader, []);
    t.is(ofWriter.length, 1);
    t.regex(ofWriter[0], /without qualities/);
  });
}
