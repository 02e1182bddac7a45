import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { count, pipeThrough, read } from 'lociflow';
import { writeExampleData } from '../support/example-data.js';
import { needing } from '../support/needs.js';
import { bedCovering, pidsIn, pipe, stream, tryPipe } from '../support/pipe.js';
import { lociflow, output, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const BED = bedCovering([0, 500], [17_000, 23_000], [45_000, 45_500]);
const LINES = BED.split('\n').length - 1;
const MERGED = 'c\t0\t510\nc\t17000\t23010\nc\t45000\t45510\n';
const MERGE = String.raw`awk -v 'OFS=\t' '$2 > e || NR == 1 { if (NR > 1) print $1, s, e; s = $2 } { e = $3 } END { if (NR) print $1, s, e }'`;
const TOOL = String.raw`tee {scratch}/in; ${MERGE} {scratch}/in > {scratch}/merged.bed
  printf 'what\tn\nlines\t%s\n' $(wc -l < {scratch}/in) > {scratch}/n.tsv`;
const textOf = (path) => readFileSync(path, 'utf8');
const collecting = (path) => [
  { name: 'merged.bed', file: path('merged.bed.gz') },
  { name: 'n.tsv', file: path('n.tsv'), how: 'sum=2' },
];

function checkFiles(t, path) {
  t.is(gunzipSync(readFileSync(path('merged.bed.gz'))).toString(), MERGED);
  t.is(textOf(path('n.tsv')), `what\tn\nlines\t${LINES}\n`);
}

test.serial('each file is gathered in its own way: mended with flanks, or added up without them', async (t) => {
  for (const main of [{}, { keep: 'all' }, { verify: true }, { verify: 'all' }]) {
    const path = scratch(t);
    const { text, warnings, report } = await pipe(stream(BED), {
      shell: TOOL,
      chunkSize: 20_000,
      collect: collecting(path),
      ...main,
    });
    sameText(t, text, BED);
    checkFiles(t, path);
    t.deepEqual([warnings, report.mending.seams.length], [[], 1]);
  }
});

test.serial('outputs of one kind take one run for each chunk', async (t) => {
  const path = scratch(t);
  const options = { shell: `echo 1 >>${path('ran')}; ${TOOL}`, chunkSize: 20_000, keep: 'all' };
  const { report } = await pipe(stream(BED), { ...options, collect: collecting(path).slice(1) });
  t.is(pidsIn(path('ran')).length, report.chunks.length);
});

test.serial('the scratch folder is empty for each attempt', async (t) => {
  const marker = scratch(t)('failed');
  const tool = `[ -z "$(ls -A {scratch})" ] && touch {scratch}/x && cat && { [ -e ${marker} ] || ! touch ${marker}; }`;
  sameText(t, (await pipe(stream(BED), { shell: tool, chunkSize: 20_000, retries: 1, jobs: 1 })).text, BED);
});

test.serial('a missing file, or a loss in any output, leaves all outputs as they were', async (t) => {
  const cases = [
    [
      [],
      `${TOOL}; [ {chunk} != 2 ] || rm {scratch}/n.tsv`,
      3,
      /chunk 2 .*\{scratch\}\/n.tsv was not written.* in, merged.bed/,
    ],
    [['--flank=100'], TOOL, 4, /merged.bed: 1 of \d seams disagree/],
  ];
  for (const [more, tool, status, message] of cases) {
    const path = scratch(t, { 'in.bed': BED, 'n.tsv': 'old\n' });
    const words = [
      'pipe',
      'in.bed',
      '--chunk-size=20000',
      '-o',
      'out.bed',
      '--collect=merged.bed=merged.bed',
      '--collect=n.tsv=n.tsv:sum=2',
    ];
    const ended = await lociflow([...words, ...more, '--shell', tool], { cwd: path() });
    t.is(ended.status, status);
    t.regex(ended.stderr, message);
    t.deepEqual([readdirSync(path()).sort(), textOf(path('n.tsv'))], [['in.bed', 'n.tsv'], 'old\n']);
  }
});

test.serial('verify compares the collected files too', async (t) => {
  const collect = [{ name: 'n.tsv', file: scratch(t)('n.tsv'), how: 'all' }];
  const { error } = await tryPipe(stream(BED), { shell: TOOL, chunkSize: 20_000, collect, verify: true });
  t.regex(error.message, /^the cuts change the result, in n.tsv of c:/);
});

test.serial('the three steps collect, to the files of the plan or to others, and so does a resumed run', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const run = (...words) => output(lociflow(words, { cwd: path() }));
  const words = ['in.bed', '--chunk-size=20000', '--work-dir=w', '--collect=merged.bed=merged.bed.gz', '--shell', TOOL];
  const chunks = Number(await run('plan', ...words, '--collect=n.tsv=planned.tsv:sum=2'));
  for (let number = 0; number < chunks; number++) await run('run-chunk', 'w', number);
  sameText(t, await run('gather', 'w', '--repair', '--collect=n.tsv=n.tsv'), BED);
  checkFiles(t, path);
  sameText(t, await run('pipe', ...words, '--collect=n.tsv=again.tsv:sum=2', '--resume'), BED);
  t.is(textOf(path('again.tsv')), textOf(path('n.tsv')));
});

test.serial('pipeThrough collects once its records are all read', async (t) => {
  const path = scratch(t);
  const stage = pipeThrough({ shell: TOOL, chunkSize: 20_000, collect: collecting(path) });
  for await (const _ of stage(read(stream(BED)))) break;
  t.deepEqual(readdirSync(path()), []);
  t.is(await pipeline(read(stream(BED)), stage, count()), LINES);
  checkFiles(t, path);
});

test.serial('a file that would replace another, or a name outside the folder, is refused', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const refusals = {
    'a=in.bed': /would replace an input/,
    'a=out.bed': /names the main output/,
    '../a=b': /within \{scratch\}/,
    'a=b:clipp': /HOW is start, clip, all or sum/,
    'a=.': /is a folder/,
  };
  for (const [text, message] of Object.entries(refusals)) {
    const { status, stderr } = await lociflow(['pipe', 'in.bed', '-o', 'out.bed', `--collect=${text}`, '--', 'cat'], {
      cwd: path(),
    });
    t.is(status, 2, text);
    t.regex(stderr, message);
  }
});

needing(
  'featureCounts:subread',
  'mosdepth',
  'samtools',
)('real tools give their serial files', async (t) => {
  const path = scratch(t);
  await writeExampleData(path);
  writeFileSync(
    path('check.sh'),
    `featureCounts -p -a genes.gtf -o serial sample.bam 2>/dev/null
    mosdepth -x serial sample.bam
    "$LOCIFLOW" pipe sample.bam --chunk-size 7000 --sum 7- -o counts.txt --collect 'c.summary=summary.txt:sum=2-' \\
      --shell 'featureCounts -p -a genes.gtf -o {scratch}/c {input} >&2 && cat {scratch}/c'
    "$LOCIFLOW" pipe sample.bam --chunk-size 7000 --collect m.per-base.bed.gz=depth.bed.gz:clip --write-index -o reads.bam \\
      --shell 'mosdepth -x {scratch}/m {input} && cat {input}'`,
  );
  t.like(await shell('bash -e check.sh', { cwd: path() }), { status: 0, stderr: '' });
  const rows = (name) => textOf(path(name)).replace(/^#.*\n/, '');
  sameText(t, rows('counts.txt'), rows('serial'));
  sameText(t, rows('summary.txt'), rows('serial.summary'));
  const [ours, serial] = ['depth.bed.gz', 'serial.per-base.bed.gz'].map((name) =>
    gunzipSync(readFileSync(path(name))).toString(),
  );
  sameText(t, ours, serial);
  t.true(readdirSync(path()).includes('depth.bed.gz.tbi'));
});
