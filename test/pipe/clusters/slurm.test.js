import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { writeExampleData } from '../../support/example-data.js';
import { bedCovering, MERGE } from '../../support/pipe.js';
import { BIN, lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { emptyQueue, listTasks, MAX_ARRAY_SIZE, needingSlurm, startCluster, until } from '../../support/slurm.js';

let cluster;
test.after.always(async () => (await cluster?.catch(() => {}))?.());

function onCluster(title, body, ...needs) {
  needingSlurm(...needs)(title, async (t) => {
    cluster ??= startCluster();
    await cluster;
    const path = scratch(t);
    t.teardown(emptyQueue);
    await body(t, path);
  });
}

const readReport = (path) => JSON.parse(readFileSync(path('report.json'), 'utf8'));
const readStarts = (path) =>
  existsSync(path('starts')) ? readFileSync(path('starts'), 'utf8').trim().split('\n') : [];
const bed = (count) => Array.from({ length: count }, (_, at) => `chr${at}\t1\t5\n`).join('');

/** A run whose tool notes its start, then waits for the file `go`. */
function startGated(t, path, count, ...more) {
  if (!existsSync(path('in.bed'))) writeFileSync(path('in.bed'), bed(count));
  const tool = 'echo {chunk} >> starts; until [ -e go ]; do sleep 0.1; done; cat';
  const words = ['pipe', 'in.bed', '--chunk-size=contig', '--executor=slurm', '-o', 'out.bed', '--report=report.json'];
  const child = spawn(process.execPath, [BIN, ...words, ...more, '--shell', tool], { cwd: path() });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  t.teardown(() => child.kill('SIGKILL'));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}

onCluster(
  'both nodes run chunks, in arrays within MaxArraySize, and the calls equal a local run’s',
  async (t, path) => {
    await writeExampleData(path);
    const call = (...more) =>
      output(
        lociflow(
          [
            'pipe',
            'sample.bam',
            '--chunk-size=15000',
            '--no-header',
            ...more,
            '--',
            'freebayes',
            '-f',
            'ref.fa',
            '--stdin',
          ],
          { cwd: path() },
        ),
      );
    const before = readdirSync(path());
    const calls = await call(
      '--executor=slurm',
      '--sbatch',
      "-p hidden --time=7 --comment='a b'",
      '--report=report.json',
    );
    sameText(t, calls, await call());
    const { chunks } = readReport(path);
    t.true(chunks.length > MAX_ARRAY_SIZE);
    t.deepEqual([...new Set(chunks.map(({ tries }) => tries[0].worker.split('/')[0]))].sort(), ['n1', 'n2']);
    const asked = await output(run('squeue', ['-h', '--all', '--array', '--states=all', '-o%P %l %k']));
    t.is(asked, 'hidden 7:00 a b\n'.repeat(chunks.length));
    t.deepEqual(readdirSync(path()).sort(), [...before, 'report.json'].sort());
  },
  'freebayes',
);

onCluster('tasks that are cancelled, running or waiting, are recovered', async (t, path) => {
  const { ended } = startGated(t, path, 3, '--retries=1');
  await until('two tools run', () => readStarts(path).length === 2);
  await output(run('scancel', [(await listTasks('PENDING'))[0], (await listTasks('RUNNING'))[0]]));
  await until('a chunk starts again', () => readStarts(path).length >= 3);
  writeFileSync(path('go'), '');
  const { status, stderr } = await ended;
  t.is(status, 0, stderr);
  t.is(stderr.match(/was cancelled.*submitted again/g).length, 2);
  t.is(readFileSync(path('out.bed'), 'utf8'), bed(3));
  t.deepEqual(
    readReport(path).chunks.map(({ tries }) => tries.at(-1).status),
    ['done', 'done', 'done'],
  );
});

onCluster('without retries, a task whose node goes down fails the run and stops the rest', async (t, path) => {
  const { ended } = startGated(t, path, 3);
  await until('two tools run', () => readStarts(path).length === 2);
  await output(run('scontrol', ['update', 'NodeName=n2', 'State=DOWN', 'Reason=test']));
  const { status, stderr } = await ended;
  await until('the node is back', async () => {
    await run('scontrol', ['update', 'NodeName=n2', 'State=RESUME']);
    return (await run('sinfo', ['-h', '-pmain', '-tidle', '-o%D'])).stdout === '2\n';
  });
  t.is(status, 3);
  t.regex(stderr, /^lociflow: chunk \d .*Slurm task \d+_\d.* was lost with its node/);
  t.deepEqual(await listTasks('PENDING,RUNNING'), []);
  t.false(existsSync(path('out.bed')));
});

onCluster('Ctrl-C cancels the jobs and leaves nothing', async (t, path) => {
  const { child, ended } = startGated(t, path, 6);
  await until('a tool runs', () => readStarts(path).length > 0);
  child.kill('SIGINT');
  t.is((await ended).status, 130);
  t.deepEqual(await listTasks('PENDING,RUNNING'), []);
  t.deepEqual(
    readdirSync(path())
      .filter((name) => name !== 'report.json')
      .sort(),
    ['in.bed', 'starts'],
  );
});

onCluster('after the driver is killed, --resume submits only what is not in the queue', async (t, path) => {
  const first = startGated(t, path, 4, '--work-dir=work');
  await until('two tools run', () => readStarts(path).length === 2);
  first.child.kill('SIGKILL');
  await first.ended;
  await output(run('scancel', [(await listTasks('PENDING'))[0]]));
  const { ended } = startGated(t, path, 4, '--work-dir=work', '--resume');
  await until('the cancelled chunk is submitted', async () => (await listTasks()).length >= 4);
  t.is((await listTasks()).length, 4);
  writeFileSync(path('go'), '');
  t.deepEqual(await ended, { status: 0, stderr: '' });
  t.is(readFileSync(path('out.bed'), 'utf8'), bed(4));
  t.deepEqual(readStarts(path).sort(), ['0', '1', '2', '3']);
});

onCluster('-j caps the tasks that run at once, over several arrays', async (t, path) => {
  const count = MAX_ARRAY_SIZE + 1;
  const words = [
    'pipe',
    '--chunk-size=contig',
    '--executor=slurm',
    '-j1',
    '--report=report.json',
    '--shell',
    'sleep 0.3; cat',
  ];
  t.is(await output(lociflow(words, { cwd: path(), input: bed(count) })), bed(count));
  const tries = readReport(path)
    .chunks.flatMap((chunk) => chunk.tries)
    .sort((a, b) => a.startedAt - b.startedAt);
  t.is(tries.length, count);
  t.true(tries.slice(1).every(({ startedAt }, at) => startedAt >= tries[at].endedAt));
});

onCluster('an array gets the share of -j that an earlier one no longer needs', async (t, path) => {
  writeFileSync(path('in.bed'), bed(7));
  // Chunk 3 holds one place until the second array has begun on the other. Chunks 4 and 5 end only if they run together.
  const tool = `touch {chunk}.on; after() { until [ -e $1.on ]; do sleep 0.1; done; }
    case {chunk} in 3) after 4;; 4) after 5;; esac; cat`;
  const words = ['pipe', 'in.bed', '--chunk-size=contig', '--executor=slurm', '-j2', '--timeout=60', '--shell', tool];
  t.is(await output(lociflow(words, { cwd: path() })), bed(7));
});

onCluster("a tool's failure and sbatch's refusal come back with their statuses", async (t, path) => {
  const pipe = (...words) =>
    lociflow(['pipe', ...words, '--shell', 'echo oops >&2; exit 7'], { cwd: path(), input: bed(1) });
  const [remote, local] = [await pipe('--executor=slurm'), await pipe()];
  t.deepEqual([remote.status, remote.stderr], [3, local.stderr]);
  const refused = await pipe('--executor=slurm', '--sbatch=--partition=none');
  t.is(refused.status, 1);
  t.regex(refused.stderr, /^lociflow: sbatch: invalid partition/);
});

onCluster('seams are mended, and cuts verified, by tasks of the cluster', async (t, path) => {
  writeFileSync(path('in.bed'), bedCovering([0, 500], [17_000, 23_000]));
  const words = ['pipe', 'in.bed', '--chunk-size=20000', '--executor=slurm', '--verify', '--report=report.json'];
  t.is(await output(lociflow([...words, '--', ...MERGE], { cwd: path() })), 'c\t0\t510\nc\t17000\t23010\n');
  const { mending, verification } = readReport(path);
  for (const { runs } of [mending, verification]) t.regex(runs[0].tries[0].worker, /^n[12]\//);
});
