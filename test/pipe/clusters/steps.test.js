import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import test from 'ava';
import { gatherChunks, pipeFiles, planChunks, runChunk } from 'lociflow';
import { writeExampleData } from '../../support/example-data.js';
import { needing } from '../../support/needs.js';
import { BIN, lociflow, output, ROOT, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const BED = ['chr1', 'chr2', 'chr3', 'chr4'].map((contig) => `${contig}\t1\t5\n`).join('');
const text = (path) => readFileSync(path, 'latin1');

async function runAll(workDir, count) {
  for (let number = count - 1; number >= 0; number--) await runChunk(workDir, number);
}

test.serial('chunks run backwards, twice and twice at once give what pipe gives', async (t) => {
  const path = scratch(t);
  await writeExampleData(path);
  const options = { command: ['cat'], chunkSize: 15_000 };
  const count = await planChunks(path('sample.bam'), { ...options, workDir: path('work') });
  t.true(count >= 6);
  await Promise.all([runAll(path('work'), count), runAll(path('work'), count)]);
  await runAll(path('work'), count);
  const reports = [];
  await gatherChunks(path('work'), path('steps.sam'), { onReport: (given) => void reports.push(given) });
  await pipeFiles(path('sample.bam'), path('pipe.sam'), options);
  sameText(t, text(path('steps.sam')), text(path('pipe.sam')));
  const [report] = reports;
  t.like(report, { status: 'complete', seams: { disagreements: [] } });
  t.true(report.seams.compared > 0 && report.startedAt <= report.chunks.at(-1).tries[0].startedAt);
});

test.serial('from stdin, in a folder that has moved, gather names missing chunks and writes nothing', async (t) => {
  const path = scratch(t);
  const plan = ['plan', '--work-dir=first', '--chunk-size=contig', '--shell', '[ {chunk} != 3 -o -e mended ] && cat'];
  t.is(await output(lociflow(plan, { cwd: path(), input: BED })), '4\n');
  renameSync(path('first'), path('work'));
  await runChunk(path('work'), 1);
  t.is((await lociflow(['run-chunk', path('work'), 3, '--error-file', path('error.json')])).status, 3);
  t.like(JSON.parse(text(path('error.json'))), { code: 'TOOL_FAILED', place: 'chunk 3 (chr4:1-5)' });
  const gather = ['gather', path('work'), '-o', path('out.bed'), '--report', path('report.json')];
  const { status, stderr } = await lociflow(gather);
  t.is(status, 1);
  t.regex(stderr, /3 of 4 chunks are missing: 0,2-3 \(3 failed\)/);
  t.false(existsSync(path('out.bed')) || existsSync(path('report.json')));
  appendFileSync(path('mended'), '');
  await runAll(path('work'), 4);
  await output(lociflow(gather));
  t.is(text(path('out.bed')), BED);
  t.deepEqual(
    JSON.parse(text(path('report.json'))).chunks[3].tries.map((tried) => tried.status),
    ['failed', 'done'],
  );
});

test.serial('gather fails on seams that disagree, and still reports', async (t) => {
  const path = scratch(t, { 'in.bed': 'chr1\t10\t20\nchr1\t990\t995\nchr1\t1200\t1210\n' });
  const options = { shell: 'sed "s/$/\t$LOCIFLOW_CHUNK/"', chunkSize: 1000, seams: 'fail', workDir: path('work') };
  await runAll(path('work'), await planChunks(path('in.bed'), options));
  const { status } = await lociflow(['gather', path('work'), '-o', path('out.bed'), '--report', path('report.json')]);
  t.is(status, 4);
  t.false(existsSync(path('out.bed')));
  t.is(JSON.parse(text(path('report.json'))).seams.disagreements.length, 1);
});

test.serial('a tool that writes nothing gives a valid, empty result', async (t) => {
  const header = '@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:chr1\tLN:50\n';
  const path = scratch(t, { 'in.sam': header });
  await runAll(path('work'), await planChunks(path('in.sam'), { command: ['true'], workDir: path('work') }));
  await gatherChunks(path('work'), path('out.sam'));
  t.is(text(path('out.sam')), header);
});

test.serial('wrong use is refused', async (t) => {
  const path = scratch(t, { 'in.bed': BED, 'unsorted.bed': `${BED}chr1\t0\t1\n` });
  const options = { command: ['cat'], chunkSize: 'contig', workDir: path('work') };
  await t.throwsAsync(planChunks(path('in.bed'), { command: ['cat'] }), { message: /--work-dir/ });
  await t.throwsAsync(runChunk(path(), 0), { message: /not a work folder/ });
  await runAll(path('work'), await planChunks(path('in.bed'), options));
  await t.throwsAsync(planChunks(path('in.bed'), options), { message: /earlier run/ });
  t.is(await planChunks(path('in.bed'), { ...options, resume: true }), 4);
  await t.throwsAsync(runChunk(path('work'), 4), { code: 'USAGE', message: /0 to 3/ });
  t.regex((await lociflow(['gather', path('work'), '-o', path('in.bed')])).stderr, /would replace an input/);
  await t.throwsAsync(planChunks(path('unsorted.bed'), { ...options, workDir: path('half') }), { code: 'UNSORTED' });
  await t.throwsAsync(gatherChunks(path('half'), path('out.bed')), { message: /plan is not finished/ });
});

needing('snakemake', 'freebayes')('the Snakemake example calls what pipe calls', async (t) => {
  const path = scratch(t);
  await writeExampleData(path);
  mkdirSync(path('bin'));
  symlinkSync(BIN, path('bin/lociflow'));
  const options = {
    cwd: path(),
    env: { PATH: path('bin') + delimiter + process.env.PATH, XDG_CACHE_HOME: path('cache') },
  };
  const words = ['--snakefile', join(ROOT, 'examples/snakemake/Snakefile'), '--cores', 2, '--config', 'chunks=3'];
  await output(run('snakemake', words, options));
  const piped = ['pipe', 'sample.bam', '--chunks=3', '--no-header', '--', 'freebayes', '-f', 'ref.fa', '--stdin'];
  const calls = await output(lociflow(['view', '--no-header', 'results/calls.vcf.gz'], options));
  sameText(t, calls, await output(lociflow(piped, options)));
  t.true(JSON.parse(text(path('results/report.json'))).chunks.length > 1);
  t.regex((await run('snakemake', words, options)).stderr, /Nothing to be done/);
});
