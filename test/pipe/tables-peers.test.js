import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { writeExampleData } from '../support/example-data.js';
import { needing } from '../support/needs.js';
import { sameText, shell } from '../support/run.js';

const cwd = mkdtempSync(join(tmpdir(), 'lociflow-test-'));
const PIPE = '$LOCIFLOW pipe -j 2 --chunk-size 13000';
const DEPTH = '--columns contig=1,position=2';
const COUNT = 'featureCounts -a genes.gtf -o {scratch}/c {input} 2>{scratch}/log && cat {scratch}/c';

test.before(async () => {
  await writeExampleData((name) => join(cwd, name));
  const [first] = readFileSync(join(cwd, 'targets.bed'), 'utf8').split('\n');
  appendFileSync(join(cwd, 'twice.bed'), `${readFileSync(join(cwd, 'targets.bed'))}${first}\n`);
});
test.after.always(() => rmSync(cwd, { recursive: true }));

async function same(t, script, serial) {
  const [ours, theirs] = await Promise.all([shell(script, { cwd }), shell(serial, { cwd })]);
  t.deepEqual([ours.status, ours.stderr, theirs.status], [0, '', 0], script);
  t.true(theirs.stdout.split('\n').length > 2, serial);
  sameText(t, ours.stdout, theirs.stdout, script);
}

needing('samtools')('samtools depth gives the serial bytes under --columns', async (t) => {
  await same(t, `${PIPE} sample.bam ${DEPTH} -- samtools depth -`, 'samtools depth sample.bam');
  const serial = 'samtools depth -H - < sample.bam';
  await same(t, `${PIPE} sample.bam ${DEPTH} --verify -o d.tsv.gz -- samtools depth -H - && zcat d.tsv.gz`, serial);
  t.is(readFileSync(join(cwd, 'd.tsv.gz')).toString('latin1', 12, 14), 'BC');
  const onTargets = 'samtools depth -b targets.bed sample.bam';
  await same(t, `${PIPE} sample.bam -R targets.bed ${DEPTH} -- samtools depth -`, onTargets);
});

needing('bcftools')('bcftools query -H gives the serial bytes', async (t) => {
  const query = "bcftools query -H -f '%REF\\t%CHROM\\t%POS[\\t%GT]\\n'";
  await same(t, `${PIPE} calls.vcf.gz --columns contig=2,position=3 -- ${query}`, `${query} calls.vcf.gz`);
});

needing('bedtools')('intervals are clipped and fused, under the serial heading', async (t) => {
  const clip = '--columns contig=1,start=2,end=3 --keep clip';
  const cover = 'bedtools genomecov -bg -ibam stdin | awk -v OFS="\\t" "{ print \\$4, \\$3, \\$1, \\$2 }"';
  const moved = '--columns contig=3,start=4,end=2 --keep clip';
  await same(t, `${PIPE} sample.bam ${moved} --shell '${cover}'`, `< sample.bam ${cover}`);
  const inter = 'bedtools multiinter -header -i';
  const inputs = '--chunk-size 9000 targets.bed peaks.bed';
  await same(t, `${PIPE} ${inputs} ${clip} -- ${inter} {inputs}`, `${inter} targets.bed peaks.bed`);
});

needing('samtools', 'bedtools')('idxstats and multicov give the serial table under --sum', async (t) => {
  await same(t, `${PIPE} sample.bam --sum 3,4 --verify -- samtools idxstats {input}`, 'samtools idxstats sample.bam');
  const multicov = 'bedtools multicov -bed twice.bed -bams';
  for (const pipe of [PIPE, '$LOCIFLOW pipe --chunk-records 1000000']) {
    const tool = `--shell 'samtools index {input} && ${multicov} {input}'`;
    await same(t, `${pipe} sample.bam --sum 5 ${tool}`, `${multicov} sample.bam`);
  }
});

needing('featureCounts:subread')('featureCounts gives the serial table, and is warned of without --sum', async (t) => {
  const count = COUNT.replace('-a', '-p -a');
  const serial = 'featureCounts -p -a genes.gtf -o serial sample.bam 2>/dev/null && tail -n +2 serial';
  await same(t, `${PIPE} sample.bam --sum 7- --shell '${count}' | tail -n +2`, serial);
  const plain = await shell(`${PIPE} sample.bam --expect lines --shell '${count}'`, { cwd });
  t.regex(plain.stderr, /repeat each other's heading \("Geneid.*and keys \("g1.*--sum/);
  const verified = await shell(`${PIPE} sample.bam --expect lines --verify --shell '${count}'`, { cwd });
  t.regex(verified.stderr, /With --sum 7- the two agree/);
});

needing('samtools')('--verify names the option that a table needs', async (t) => {
  for (const [tool, cure] of [
    ['samtools depth -', `${DEPTH} --keep start`],
    ['samtools idxstats {input}', '--sum 3,4'],
    ["--shell 'echo \\# reads; samtools view | cut -f 1,2'", '--header-lines 1'],
  ]) {
    const words = tool.startsWith('--') ? tool : `-- ${tool}`;
    const { status, stderr } = await shell(`${PIPE} sample.bam --expect lines --verify ${words}`, { cwd });
    t.is(status, 4);
    t.true(stderr.includes(`With ${cure} the two agree`), stderr);
  }
});

needing('samtools')('plain lines are warned of where they are wrong, and only there', async (t) => {
  const warningOf = async (script) =>
    (await shell(`${PIPE} sample.bam --expect lines --shell '${script}'`, { cwd })).stderr;
  for (const script of ['samtools stats', 'samtools idxstats {input}', 'samtools flagstat -']) {
    t.regex(await warningOf(script), /repeat each other's/, script);
  }
  for (const script of [
    'samtools view | cut -f 1,2',
    'samtools view -f 16 | cut -f 3,5',
    'samtools depth -r {region} {source}',
    'samtools depth -r {region} {source} | sed -n 1p',
  ]) {
    t.is(await warningOf(script), '', script);
  }
});

needing('samtools')('--reduce gets files as written, or the records that each chunk owns', async (t) => {
  const serial = 'samtools view sample.bam';
  const reduce = "--reduce 'samtools cat {parts}'";
  await same(t, `${PIPE} sample.bam --verify ${reduce} -- samtools view -b | samtools view`, serial);
  const owned = `--keep start --expect bam ${reduce} -o r.sam`;
  await same(t, `${PIPE} sample.bam ${owned} -- samtools view -b && grep -v ^@ r.sam`, serial);
  const indexed = `${reduce} -o r.bam --write-index`;
  await same(t, `${PIPE} sample.bam ${indexed} -- cat && samtools view r.bam chr2`, `${serial} chr2`);
});

needing('samtools')('the three steps give the same tables', async (t) => {
  for (const [at, [options, tool]] of [
    [DEPTH, 'samtools depth -H'],
    ['--sum 3-', 'samtools idxstats'],
  ].entries()) {
    const plan = `$LOCIFLOW plan sample.bam --chunk-size contig --work-dir w${at} ${options} -- ${tool} {input} >/dev/null`;
    const run = `for n in $(ls w${at}/chunks); do $LOCIFLOW run-chunk w${at} \${n%.json}; done`;
    await same(t, `${plan} && ${run} && $LOCIFLOW gather w${at}`, `${tool} sample.bam`);
  }
});
