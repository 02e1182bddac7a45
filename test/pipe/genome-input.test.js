import { generateReference } from '../support/generate.js';
import { genomeFiles } from '../support/genome-files.js';
import { needing } from '../support/needs.js';
import { sameText } from '../support/run.js';

const test = needing('samtools', 'bcftools', 'bedtools', 'bgzip:tabix');
const MPILEUP = 'bcftools mpileup -B -f ref.fa s.bam';
const FILES = { 't.bed': 'chr1\t100\t300\nchr1\t5000\t9000\nchr1\t9500\t9600\nchr10\t5900\t6000\n' };

const listCores = async (sh, words, placeholder = '{region}') =>
  (await sh(`lf pipe ${words} --dry-run -- echo ${placeholder} | cut -f2`)).trimEnd().split('\n');

test('a reference, its .fai and its .dict give the serial result', async (t) => {
  const { sh } = await genomeFiles(t);
  await sh('bgzip -k ref.fa');
  const [pileup, depth] = [await sh(`${MPILEUP} | grep -v '^#'`), await sh('samtools depth -a s.bam')];
  for (const input of ['ref.fa', 'ref.fa.fai --chunks 5', 'ref.dict --chunk-size contig', 'ref.fa.gz --chunk-size 7k'])
    sameText(t, await sh(`lf pipe ${input} --no-header -- ${MPILEUP} -r {region}`), pileup, input);
  for (const input of ['ref.fa', '<(cat ref.fa.fai)', '- < ref.fa'])
    sameText(t, await sh(`lf pipe ${input} --expect lines -- samtools depth -a -r {region} s.bam`), depth, input);
  sameText(t, await sh('lf pipe ref.dict --expect lines --chunks 2 -- samtools depth -a -b {bed} s.bam'), depth);
  const reads = await sh('samtools view s.bam chr1 chr2 chr10');
  sameText(t, await sh('lf pipe ref.fa -- samtools view -u s.bam {region} | samtools view'), reads);
});

test('targets, padding and exclusion limit the genome', async (t) => {
  const { sh } = await genomeFiles(t, FILES);
  await sh(
    "bedtools slop -b 50 -g ref.fa.fai -i t.bed | bedtools subtract -a - -b <(printf 'chr1\\t6000\\t7000\\n') > want.bed",
  );
  const targets = '-R t.bed --padding 50 --exclude chr1:6001-7000';
  const [pileup, depth] = [
    await sh(`${MPILEUP} -T want.bed | grep -v '^#'`),
    await sh('samtools depth -b want.bed s.bam'),
  ];
  for (const size of ['', '--chunk-size 1000', '--chunks 4']) {
    sameText(t, await sh(`lf pipe ref.fa ${targets} ${size} --no-header -- ${MPILEUP} -r {region}`), pileup, size);
    sameText(
      t,
      await sh(`lf pipe ref.fa.fai ${targets} ${size} --expect lines -- samtools depth -b {bed} s.bam`),
      depth,
      size,
    );
  }
  t.deepEqual(await listCores(sh, 'ref.dict --exclude chr2 --exclude chr1:1-50 --chunk-size contig'), [
    'chr1:51-20000',
    'chr10:1-6000',
  ]);
  t.is(await sh(`lf pipe ref.fa --exclude ref.dict --no-header -- ${MPILEUP} -r {region}`), '');
  t.is(await sh('lf pipe ref.fa --exclude ref.dict --expect lines -- samtools depth -aa -r {region} s.bam'), '');
});

test('seams are mended, and verifying, resuming and the three steps work', async (t) => {
  const { sh, attempt } = await genomeFiles(t, {
    'long.bed': 'chr1\t10\t20\nchr1\t1500\t5200\nchr1\t5100\t9000\nchr1\t15000\t15001\n',
  });
  const pileup = await sh(`${MPILEUP} | grep -v '^#'`);
  const words = `ref.fa --chunks 4 --work-dir w -- ${MPILEUP} -r {region}`;
  const steps = `for n in $(seq 0 $(($(lf plan ${words}) - 1))); do lf run-chunk w $n; done; lf gather w --no-header`;
  sameText(t, await sh(steps), pileup);
  sameText(t, await sh(`rm -r w/done/1; touch ref.fa; lf pipe --resume --verify --no-header ${words}`), pileup);
  t.regex((await attempt(`lf pipe --resume --exclude chr2 ${words}`)).stderr, /the regions have changed/);
  const merge = "ref.fa.fai --chunk-size 3k --shell 'bedtools intersect -u -a long.bed -b {bed} | bedtools merge'";
  sameText(t, await sh(`lf pipe ${merge} --report r.json`), await sh('bedtools merge -i long.bed'));
  t.regex(await sh('cat r.json'), /mend-/);
  const counts = await attempt('lf pipe ref.fa --expect lines --verify -- samtools view -c s.bam {region}');
  t.is(counts.status, 4);
});

test('what would be counted twice is not passed in silence', async (t) => {
  const { attempt } = await genomeFiles(t);
  t.is((await attempt('lf pipe ref.fa --keep all -- samtools view -u s.bam {region}')).status, 4);
  t.regex((await attempt('lf pipe ref.fa --expect lines -- samtools view -c s.bam {region}')).stderr, /count it twice/);
});

test('chunks suit the size of the genome, and cuts prefer runs of N', async (t) => {
  const { chr1 } = generateReference();
  const reference = { chr1: `${chr1.slice(0, 11_000)}${'N'.repeat(200)}${chr1.slice(11_200)}` };
  const fai = (count, length) =>
    Array.from({ length: count }, (_, at) => `c${at}\t${length}\t${at * 2 * length + 9}\t60\t61\n`).join('');
  const files = { 'virus.fai': fai(1, 12_000), 'human.fai': fai(24, 130e6), 'draft.fai': fai(20_000, 500) };
  const { sh } = await genomeFiles(t, files, reference);
  t.deepEqual(await listCores(sh, 'ref.fa --chunks 2'), ['chr1:1-11100', 'chr1:11101-20000']);
  t.deepEqual(await listCores(sh, 'ref.fa.fai --chunks 2'), ['chr1:1-10000', 'chr1:10001-20000']);
  t.is((await listCores(sh, 'virus.fai')).length, 3);
  t.is((await listCores(sh, 'human.fai')).length, 312);
  t.true((await listCores(sh, 'draft.fai', '{bed}')).length < 70);
});

test('nothing is fed, a FASTA holds records for other commands, and a .fai holds none', async (t) => {
  const { sh, attempt } = await genomeFiles(t);
  t.is(await sh("lf pipe ref.dict --chunk-size contig --expect lines --shell ': {region}; wc -c'"), '0\n0\n0\n');
  sameText(t, await sh('lf pipe ref.fa --chunk-records 1 -- cat'), await sh('cat ref.fa'));
  t.is(await sh('lf view -c s.bam -R <(tail -1 ref.fa.fai)'), await sh('samtools view -c s.bam chr10'));
  for (const words of ['view ref.fa.fai', 'sort < ref.fa.fai', 'pipe ref.fa.fai -- cat'])
    t.regex((await attempt(`lf ${words}`)).stderr, /is a FASTA index/, words);
});
