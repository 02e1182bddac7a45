import { existsSync, readFileSync } from 'node:fs';
import test from 'ava';
import { renderReport } from 'lociflow';
import { awk, bedCovering, EVEN_SAM, MERGE, pidsIn, pipe, stream, tryPipe } from '../support/pipe.js';
import { lociflow, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const BED = bedCovering([0, 200_000]);
const logged = (log, command) => ['sh', '-c', 'echo {chunk} >>"$0"; exec "$@"', log, ...command];

test.serial('a tool that can be cut passes, for three more runs, and the report says so', async (t) => {
  const log = scratch(t)('log');
  const { text, warnings, report } = await pipe(stream(BED), {
    command: logged(log, ['cat']),
    chunkSize: 10_000,
    verify: true,
  });
  sameText(t, text, BED);
  t.deepEqual(warnings, []);
  t.like(report.verification, {
    scope: 'sample',
    verdict: 'same',
    regions: ['c:30001-50000', 'c:100001-120000', 'c:160001-180000'],
  });
  t.true(report.verification.records > 1200);
  t.is(pidsIn(log).length, report.chunks.length + 3);
  t.regex(renderReport(report), /equals uncut runs over 3 cuts/);
});

test.serial('numbered records fail before the other chunks run, with both sides shown and no output', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const words = ['pipe', 'in.bed', '--chunk-size=5000', '--verify', '-o', 'out.bed', '--report=run.json', '--'];
  const { status, stderr } = await lociflow([...words, ...awk('print $0, "id" NR')], { cwd: path() });
  t.is(status, 4);
  t.regex(
    stderr,
    /uncut: +c\t35000\t35060\tid122\n +gathered: c\t35000\t35060\tid22\n +they differ in column 4\n.*can't be cut/,
  );
  t.false(existsSync(path('out.bed')));
  const { verification, chunks } = JSON.parse(readFileSync(path('run.json'), 'utf8'));
  t.like(verification, { verdict: 'different', difference: { fields: ['column 4'] } });
  t.is(chunks.filter((chunk) => chunk.status === 'complete').length, 6);
  const ignoring = await lociflow([...words.slice(0, -1), '--ignore-fields=4', '--', ...awk('print $0, "id" NR')], {
    cwd: path(),
  });
  t.deepEqual([ignoring.status, ignoring.stderr], [0, '']);
});

test.serial('totals are caught where no seam is compared', async (t) => {
  const { error } = await tryPipe(stream(EVEN_SAM), {
    command: ['grep', '-vc', '^@'],
    expect: 'lines',
    chunkRecords: 10,
    verify: true,
  });
  t.regex(error.message, /records 1-20\n +uncut: +20\n +gathered: 10\nWith --sum 1 the two agree/);
});

test.serial('the cure that works on the sample is named', async (t) => {
  const cureOf = async (options) =>
    (await tryPipe(stream(BED), { chunkSize: 20_000, verify: true, ...options })).report.verification.cure;
  // Each record is told of the one 30 before it, some 1,500 bases back.
  const lookingBack = awk('start[NR] = $2; print $0, (NR > 30 ? start[NR - 30] : "none")');
  t.is(await cureOf({ command: lookingBack, flank: 100 }), '--flank 20000');
  t.is(await cureOf({ command: MERGE, keep: 'all' }), '--keep clip');
});

test.serial('--flank auto is named beside a fixed flank, and where none helps, unless it was given', async (t) => {
  const adviceOf = async (options) =>
    (await tryPipe(stream(BED), { chunkSize: 20_000, verify: true, ...options })).error.message.split('\n').at(-1);
  const lookingBack = awk('start[NR] = $2; print $0, (NR > 30 ? start[NR - 30] : "none")');
  t.regex(await adviceOf({ command: lookingBack, flank: 100 }), /only at the sampled cuts.*with --flank auto/);
  // This differs in the middle of a chunk, where no seam shows it.
  const marking = awk('print $0, (int($2 / 1000) % 20 == 10 ? NR : 0)');
  t.regex(await adviceOf({ command: marking }), /Try --flank auto/);
  t.notRegex(await adviceOf({ command: marking, flank: 'auto' }), /--flank auto/);
});

test.serial('records at one place are compared with the most alike, in whatever order they come', async (t) => {
  const twins = BED.replace(/^(c\t\d+\t\d+).*\n/gm, '$1\tone\n$1\ttwo\n');
  // The order of the two, like their number, depends on where the tool began.
  const command = awk(
    'if (NR == 1) { first = $2; swaps = int($2 / 5000) % 2 } if (NR % 2) held = $0; ' +
      'else { print (swaps ? $0 : held), first; print (swaps ? held : $0), first }',
  );
  const { report } = await tryPipe(stream(twins), { command, chunkSize: 5000, verify: true });
  t.deepEqual(report.verification.difference.fields, ['column 5']);
});

test.serial('a tool that differs from itself is named as such', async (t) => {
  const shell = String.raw`sed "s/$/\t$$/"`;
  const { error, report } = await tryPipe(stream(BED), { shell, chunkSize: 50_000, verify: true });
  t.regex(
    error.message,
    /^the tool differs from itself.*\n +first run: .*\n +second run: [^$]*--ignore-fields 'column 4'/,
  );
  t.is(report.verification.verdict, 'unstable');
});

test.serial('header lines that quote the run do not count', async (t) => {
  const shell = 'echo "# command: $$ {region} $(date +%N)"; cat';
  t.is((await pipe(stream(BED), { shell, chunkSize: 50_000, verify: true })).report.verification.verdict, 'same');
});

test.serial('verifying all finds a difference that the sampled cuts lack', async (t) => {
  const command = awk('if ($2 == 0) sawStart = 1; print $0, ($2 == 199000 && sawStart)');
  const options = { command, chunkSize: 10_000 };
  t.is((await pipe(stream(BED), { ...options, verify: true })).report.verification.verdict, 'same');
  const { error, text } = await tryPipe(stream(BED), { ...options, verify: 'all' });
  t.regex(error.message, /uncut: +c\t199000\t199060\t1\n +gathered: c\t199000\t199060\t0/);
  t.is(text, '');
  t.like((await pipe(stream(BED), { ...options, command: MERGE, verify: 'all' })).report.verification, {
    verdict: 'same',
    records: 1,
  });
});

test.serial('plan verifies too, and gather reports its verdict', async (t) => {
  const path = scratch(t, { 'in.bed': bedCovering([0, 3900]) });
  const run = (...words) => lociflow(words, { cwd: path() });
  t.like(await run('plan', 'in.bed', '--work-dir=w', '--chunk-size=2000', '--flank=0', '--verify', '--', 'cat'), {
    status: 0,
    stdout: '2\n',
  });
  t.is((await run('gather', 'w', '--report=run.json')).stdout, bedCovering([0, 3900]));
  t.is(JSON.parse(readFileSync(path('run.json'), 'utf8')).verification.verdict, 'same');
});
