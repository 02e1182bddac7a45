import test from 'ava';
import { GTF, table } from '../../support/features.js';
import { generateSam } from '../../support/generate.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, sameText, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const VCF = table(
  '##fileformat=VCFv4.2',
  '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">',
  '#CHROM | POS | ID | REF | ALT | QUAL | FILTER | INFO | FORMAT | a | b | c',
  'chr1 | 5 | . | A | C | 30 | . | . | GT | 0/0 | 0/1 | 1/1',
);

const viewIn = (path) => (line) => lociflow(['view', ...line.split(' ')], { cwd: path() });

needing('samtools')("samtools' command lines give samtools' output", async (t) => {
  const path = scratch(t, { 'r.sam': generateSam(), 't.bed': 'chr2\t100\t3000\n' });
  const peer = (script) => output(shell(script, { cwd: path() }));
  await peer('samtools view --no-PG -o r.bam r.sam && samtools index r.bam');
  for (const line of [
    '-h -f 0x3 -F DUP,qcfail -F 020 -q 20 r.bam',
    '-h -@ 1 r.bam chr1:1,000-2,000 chr10',
    '-c -f 65 -L t.bed r.bam',
    '-H r.bam',
  ]) {
    sameText(t, await output(viewIn(path)(`--no-pg ${line}`)), await peer(`samtools view --no-PG ${line}`), line);
  }
  const piped = '"$LOCIFLOW" view -bS --any-flags 0x900 --where "r.tag(\'XS\') > 99" r.sam | samtools view';
  sameText(t, await peer(piped), await peer('samtools view --rf 0x900 -e "[XS] > 99" r.bam'));
});

test('features, samples and several inputs are selected', async (t) => {
  const path = scratch(t, {
    'g.gtf': GTF,
    'v.vcf': VCF,
    'a.bed': 'c\t0\t5\n',
    'b.bed': 'c\t7\t9\n',
    'ref.fa': '>c\nACGTACGTAC\n',
  });
  const view = (line) => output(viewIn(path)(line));
  t.is(
    await view('g.gtf --gene ALPHA,G2 --attribute exon_id=E1 --attribute exon_id=E2 --min-score 3 -O bed'),
    'chr2\t10\t20\tE2\t9\t-\n',
  );
  t.regex(await view('v.vcf --samples ^a,c --no-header'), /\tGT\t0\/1\n$/);
  t.is(await view('a.bed b.bed -r c:1-8 --contained'), 'c\t0\t5\n');
  t.is(
    await view('a.bed -T ref.fa -O interval-list'),
    table('@HD | VN:1.6', '@SQ | SN:c | LN:10', 'c | 1 | 5 | + | .'),
  );
});

test('two FASTQ inputs are a pair, from pipes too', async (t) => {
  const path = scratch(t, {
    '1.fq': '@a/1\nAC\n+\nII\n@b/1\nAA\n+\nII\n',
    '2.fq': '@a/2\nGT\n+\nII\n@b/2\nTT\n+\nII\n',
  });
  const run = (script) => output(shell(script, { cwd: path() }));
  t.deepEqual((await run('"$LOCIFLOW" view <(cat 1.fq) <(cat 2.fq) | tee both.fq')).match(/^@.*/gm), [
    '@a/1',
    '@a/2',
    '@b/1',
    '@b/2',
  ]);
  t.is(await run('"$LOCIFLOW" view both.fq -1 x.fq -2 y.fq && cat x.fq y.fq'), await run('cat 1.fq 2.fq'));
});

test('what does not fit fails before any output', async (t) => {
  const path = scratch(t, { 'g.gtf': GTF, 'v.vcf': VCF });
  for (const [line, status, message] of [
    ['g.gtf -q 1', 2, /mapping quality.*needs alignments/],
    ['g.gtf --samples a', 2, /needs variants/],
    ['g.gtf -F DUPS', 2, /DUP,SUPPLEMENTARY/],
    ['v.vcf -H', 2, /--header-only or --no-header/],
    ['g.gtf missing.gtf', 1, /missing.gtf: no such file/],
  ]) {
    const result = await viewIn(path)(line);
    t.like(result, { status, stdout: '' }, line);
    t.regex(result.stderr, message);
  }
});
