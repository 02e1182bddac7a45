import { existsSync, readFileSync } from 'node:fs';
import test from 'ava';
import { pipeFiles, planChunks } from 'lociflow';
import { splitWords } from '../../../dist/model/split-words.js';
import { mockSlurm } from '../../support/mock-slurm.js';
import { lociflow } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const TIMING = { folderPoll: 10, leastPause: 30, mostPause: 100 };
const NO_CONTACT = 'Unable to contact slurm controller (connect failure)';
const bed = (count) => Array.from({ length: count }, (_, at) => `chr${at}\t1\t5\n`).join('');

function prepare(t, mock, { chunks = 1, timing, ...options } = {}) {
  const calls = mockSlurm(t, mock);
  const path = scratch(t, { 'in.bed': bed(chunks) });
  const run = { calls, path, warnings: [] };
  const planned = {
    executor: 'slurm',
    shell: 'cat',
    chunkSize: 'contig',
    workDir: path("it's 100%a $work"),
    ...options,
  };
  const watched = {
    timing: { ...TIMING, ...timing },
    onWarning: (message) => run.warnings.push(message),
    onReport: (report) => Object.assign(run, { report }),
  };
  // Planned beforehand, all chunks are there for the first array.
  run.done = planChunks(path('in.bed'), planned).then(() =>
    pipeFiles(path('in.bed'), path('out.bed'), { resume: true, ...planned, ...watched }),
  );
  run.succeeds = async () => {
    await run.done;
    t.is(readFileSync(path('out.bed'), 'utf8'), bed(chunks));
  };
  return run;
}

for (const [fate, message] of [
  ['OUT_OF_MEMORY 253', /chunk 0 \(chr0:1-5\): Slurm task 1_0 on node7 ran out of memory.*--memory 8G/],
  ['NODE_FAIL', /lost with its node/],
  ['TIMEOUT', /time limit.*--time/],
  ['FAILED 9', /killed by a signal(?!.*memory)/],
  ['FAILED 32512', /status 127.*same paths/],
  ['FAILED 97:0', /can't see the work folder/],
  ['unlisted', /was cancelled/],
]) {
  test.serial(`a task that ends as ${fate} is reported`, async (t) => {
    const run = prepare(t, { fates: [fate] });
    await t.throwsAsync(run.done, { code: 'TOOL_FAILED', message });
    t.false(existsSync(run.path('out.bed')));
    t.is(run.report.chunks[0].status, 'failed');
  });
}

test.serial('a lost task is submitted again, alone, as often as retries allows', async (t) => {
  const run = prepare(t, { fates: ['', 'NODE_FAIL', 'OUT_OF_MEMORY'] }, { chunks: 2, retries: 2 });
  await run.succeeds();
  t.deepEqual(
    run.report.chunks.map(({ tries }) => tries.map(({ status }) => status)),
    [['done'], ['failed', 'failed', 'done']],
  );
  t.is(run.warnings.filter((warning) => /submitted again/.test(warning)).length, 2);
});

test.serial('retries come to an end, and the other tasks are cancelled', async (t) => {
  const run = prepare(t, { fates: ['NODE_FAIL', 'RUNNING', 'NODE_FAIL'] }, { chunks: 2, retries: 1 });
  await t.throwsAsync(run.done, { message: /lost with its node/ });
  t.is(run.calls('scancel').length, 1);
  t.is(run.report.chunks[0].tries.length, 2);
});

test.serial("a tool's failure is retried within its task only, and Slurm's reason is added", async (t) => {
  const run = prepare(t, { fates: ['tool-out-of-memory'] }, { shell: 'kill -9 $$', retries: 1 });
  await t.throwsAsync(run.done, { code: 'TOOL_FAILED', message: /last of 2 tries.*SIGKILL.*ran out of memory/ });
  t.is(run.calls('sbatch').length, 1);
});

test.serial('a timeout fails as it does locally', async (t) => {
  await t.throwsAsync(prepare(t, {}, { shell: 'sleep 60', timeout: 100 }).done, { code: 'TIMED_OUT' });
});

test.serial('a timeout policy leaves the region out and names it', async (t) => {
  const run = prepare(t, {}, { shell: 'sleep 60', timeout: 100, onTimeout: 'skip' });
  await run.done;
  t.is(run.report.status, 'incomplete');
  t.regex(run.warnings.join(), /chr0:1-5 timed out/);
});

test.serial('a result that appears late is waited for', async (t) => {
  const run = prepare(t, { fates: ['late'] });
  await run.succeeds();
  t.is(run.calls('sbatch').length, 1);
});

test.serial('a result that never appears is reported', async (t) => {
  const run = prepare(t, { fates: ['COMPLETED'] }, { timing: { lateFile: 200 } });
  await t.throwsAsync(run.done, { message: /result never appeared/ });
});

test.serial('a silent controller is waited for, and not taken for an empty queue', async (t) => {
  const errors = { scontrol: [NO_CONTACT], sbatch: [NO_CONTACT], squeue: [NO_CONTACT, '', NO_CONTACT, NO_CONTACT] };
  const run = prepare(t, { fates: ['slow'], errors });
  await run.succeeds();
  t.is(run.calls('sbatch').length, 2);
  t.regex(run.warnings.join(), /Unable to contact.*Trying again/);
});

test.serial('a controller that stays silent ends the run, which says how to cancel', async (t) => {
  const errors = { squeue: Array(500).fill(NO_CONTACT), scancel: [NO_CONTACT] };
  const run = prepare(t, { fates: ['RUNNING'], errors }, { timing: { silence: 200 } });
  await t.throwsAsync(run.done, { code: 'IO', message: /squeue: Unable to contact/ });
  t.regex(run.warnings.at(-1), /scancel --name=lociflow-\w+$/);
});

test.serial('an array whose submission got no answer is found, not submitted twice', async (t) => {
  const run = prepare(t, { fates: ['slow'], errors: { sbatch: ['Socket timed out on send/recv operation'] } });
  await run.succeeds();
  t.is(run.calls('sbatch').length, 1);
});

test.serial('arrays keep within max_array_tasks, and shrink to fit a limit on queued jobs', async (t) => {
  const config = 'MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=2';
  const errors = { sbatch: ['QOSMaxSubmitJobPerUserLimit'] };
  const run = prepare(t, { config, errors }, { chunks: 3 });
  await run.succeeds();
  t.deepEqual(
    run.calls('sbatch').map((call) => /--array=(\S+)/.exec(call)[1]),
    ['0-1', '0-0', '0-0', '0-0'],
  );
});

test.serial('a held job is warned of once, and the queue is shown', async (t) => {
  const counts = [];
  const run = prepare(t, { fates: ['held'] }, { onQueue: (now) => counts.push(now) });
  await run.succeeds();
  t.deepEqual(run.warnings, ['Slurm holds job 1 back: JobHeldAdmin']);
  t.deepEqual(
    [counts[0], counts.at(-1)],
    [
      { finished: 0, running: 0, waiting: 1 },
      { finished: 1, running: 0, waiting: 0 },
    ],
  );
});

test.serial('the controller is not asked at each listing of the folder', async (t) => {
  const run = prepare(
    t,
    { fates: ['RUNNING'] },
    { timing: { leastPause: 1e6, mostPause: 1e6 }, ...stopAfterLooks(20) },
  );
  await t.throwsAsync(run.done, { message: 'enough' });
  // The one call of squeue checks that scancel worked.
  t.deepEqual(
    ['scontrol', 'sbatch', 'scancel', 'squeue'].map((name) => run.calls(name).length),
    [1, 1, 1, 1],
  );
});

function stopAfterLooks(count) {
  const controller = new AbortController();
  let looks = 0;
  return { signal: controller.signal, onQueue: () => ++looks === count && controller.abort(new Error('enough')) };
}

test.serial('options that would hide the jobs or replace the script are refused', async (t) => {
  for (const sbatch of [['--array=1-5'], ['-Jname'], ['--wait'], ['short'], ['--mem=1G', 'job.sh'], ['--']]) {
    await t.throwsAsync(prepare(t, {}, { sbatch }).done, { code: 'USAGE', message: /--sbatch/ });
  }
  await t.throwsAsync(prepare(t, {}, { sbatch: ['-t5'], executor: 'local' }).done, {
    message: /needs --executor slurm/,
  });
});

test.serial('without Slurm the error says so', async (t) => {
  const path = scratch(t, { 'in.bed': bed(1) });
  const words = ['pipe', 'in.bed', '--executor', 'slurm', '--', 'cat'];
  const { status, stderr } = await lociflow(words, { cwd: path(), env: { PATH: path() } });
  t.is(status, 2);
  t.regex(stderr, /scontrol was not found/);
});

test('--sbatch is split as a shell would, and nothing is expanded', (t) => {
  t.deepEqual(splitWords(` -p a\\ b --comment="x \\"y\\" $HOME" -C 'a|b' `), [
    '-p',
    'a b',
    '--comment=x "y" $HOME',
    '-C',
    'a|b',
  ]);
  t.throws(() => splitWords("--comment='x"), { message: /unclosed quote/ });
});
