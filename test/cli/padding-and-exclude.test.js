import { genomeFiles } from '../support/genome-files.js';
import { needing } from '../support/needs.js';
import { sameText } from '../support/run.js';

const test = needing('samtools', 'bedtools', 'bcftools');
const FILES = {
  't.bed': 'chr1\t20\t300\nchr1\t5000\t7000\nchr1\t9000\t9100\nchr1\t19900\t19990\nchr2\t100\t3000\nchr10\t500\t600\n',
  'x.bed': 'chr1\t0\t10\nchr1\t5500\t6200\nchr1\t6100\t6400\nchr1\t8000\t9500\nchr2\t2950\t4000\nchr10\t0\t6000\n',
};
const CALL =
  'bcftools mpileup -f ref.fa s.bam 2>/dev/null | bcftools view -o v.vcf; bedtools bamtobed -i s.bam > r.bed';

test('padding and exclusion equal bedtools slop, then subtract, in each command', async (t) => {
  const { sh } = await genomeFiles(t, FILES);
  await sh(`${CALL}; bedtools slop -b 75 -g ref.fa.fai -i t.bed | bedtools subtract -a - -b x.bed > want.bed`);
  const ours = '-R t.bed --padding 75 --exclude x.bed';
  sameText(t, await sh(`lf view --no-header s.bam ${ours}`), await sh('samtools view -L want.bed s.bam'));
  sameText(
    t,
    await sh(`lf extract ref.fa -n 0 ${ours} | grep -v '>'`),
    await sh("bedtools getfasta -fi ref.fa -bed want.bed | grep -v '>'"),
  );
  for (const command of [
    'view --no-pg --contained s.bam',
    'view r.bed',
    'coverage s.bam',
    'pileup s.bam',
    'window --size 500 --count s.bam',
    'flagstat s.bam',
    'join --count r.bed s.bam',
    'compare --sites v.vcf v.vcf',
    'compare s.bam s.sam',
    'extract ref.fa',
    "pipe s.bam --no-pg -O sam --chunk-size 1500 --shell 'cat'",
  ])
    sameText(t, await sh(`lf ${command} ${ours}`), await sh(`lf ${command} -R want.bed`), command);
});

test('without regions, all else is kept', async (t) => {
  const { sh } = await genomeFiles(t, { ...FILES, 'one.bed': 'chr1\t5500\t6200\nchr10\t0\t6000\n' });
  await sh(
    `${CALL}; bedtools complement -g ref.fa.fai -i one.bed > want.bed; samtools view -CT ref.fa -o s.cram s.bam`,
  );
  const [placed, unplaced] = [await sh('samtools view -L want.bed s.bam'), await sh("samtools view s.bam '*'")];
  t.not(unplaced, '');
  sameText(t, await sh('lf view --no-header s.bam --exclude one.bed'), placed + unplaced);
  sameText(t, await sh("lf view --no-header s.sam --exclude one.bed --exclude '*'"), placed);
  sameText(
    t,
    await sh('lf view -c -T ref.fa s.cram --exclude one.bed'),
    await sh('lf view -c s.bam --exclude one.bed'),
  );
  sameText(t, await sh('lf pipe s.bam --exclude one.bed --chunk-size 3k -- cat | samtools view'), placed + unplaced);
  const intervals = await sh('bedtools intersect -u -a r.bed -b want.bed');
  sameText(t, await sh('lf view r.bed --exclude 1:5501-6200 --exclude 10 --aliases auto'), intervals);
  sameText(t, await sh('lf pipe r.bed --exclude one.bed --chunk-size 3k -- cat'), intervals);
  for (const command of [
    'coverage s.bam',
    'pileup -aa s.bam',
    'window --size 500 --count s.bam',
    'compare --sites v.vcf v.vcf',
  ])
    sameText(t, await sh(`lf ${command} --exclude one.bed`), await sh(`lf ${command} -R want.bed`), command);
  sameText(t, await sh('lf extract ref.fa --exclude one.bed | grep ">"'), '>chr1:1-5500\n>chr1:6201-20000\n>chr2\n');
});

test('when all is excluded the result is empty', async (t) => {
  const { sh, attempt } = await genomeFiles(t);
  const { stdout, stderr } = await attempt('lf view -c s.bam -r chr2:100-200 --exclude chr2');
  t.is(stdout, '0\n');
  t.regex(stderr, /leaves nothing/);
  t.is(await sh("lf view -c s.bam --exclude ref.dict --exclude '*'"), '0\n');
  t.is(await sh('lf extract ref.fa --exclude chr1,chr2,chr10'), '');
  t.is(await sh('lf pipe s.bam -r chr2 --exclude chr2 -- cat | samtools view -c'), '0\n');
});

test('what would quietly exclude or pad nothing is refused', async (t) => {
  const { sh, attempt } = await genomeFiles(t, { ...FILES, 'bare.bed': '1\t5\t10\n' });
  await sh('lf plan t.bed --exclude chr2 --work-dir w -- cat');
  for (const [words, status, message] of [
    ['view s.bam --padding 5 --exclude chr1', 2, /--padding widens the regions of -r or -R/],
    ['view s.bam --exclude chrM', 1, /exclusion "chrM": there is no contig/],
    ['view s.bam --exclude bare.bed', 1, /--aliases auto/],
    ['view t.bed --exclude bare.bed', 1, /--aliases auto/],
    ['view t.bed --exclude missing.txt', 1, /missing.txt/],
    ['view t.bed --exclude x.bed -o x.bed', 2, /would replace an input/],
    ['plan t.bed --exclude chr10 --work-dir w --resume -- cat', 2, /the regions have changed/],
  ]) {
    const result = await attempt(`lf ${words}`);
    t.is(result.status, status, words);
    t.regex(result.stderr, message);
  }
});
