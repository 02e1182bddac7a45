import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { generateSam, withoutHeader } from '../support/generate.js';
import { BIN, lociflow, output, ROOT, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';
import { assertWorkersDidTheJobs, copyPackage, runOnWorkers, WAIT_FOR_WORKERS } from '../support/workers.js';

const small = generateSam({ pairs: 1000 });
// Large enough, as a file, that the launcher starts a worker before it loads the bundle.
const input = small + withoutHeader(small).repeat(30);
const counts = await output(lociflow(['flagstat', '-j', 1], { input }));
const total = `${Number.parseInt(counts, 10)}\n`;

const LIBRARY = [
  '--input-type=module',
  '-e',
  `import { flagstat, read } from 'lociflow';
  const { passed } = await flagstat()(read(process.stdin, { threads: 4 }));
  console.log(passed.total);`,
];
const WARNING = /a worker thread failed, so the work goes on with fewer threads: .*/g;

function prepend(file, code) {
  writeFileSync(file, `${code}\n${readFileSync(file, 'utf8')}`);
}

const throwInWorkers = (threads) => `if (!${threads}.isMainThread) throw new Error('it is broken');`;

/** Holds stdin open until there is a warning, so that the run can't end before its workers have failed. */
async function runUntilWarned(words, options) {
  const child = spawn(process.execPath, words, { ...options, timeout: 60_000 });
  const result = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => {
    result.stdout += chunk;
  });
  child.stderr.on('data', (chunk) => {
    result.stderr += chunk;
    child.stdin.end();
  });
  child.stdin.on('error', () => {}).write(input);
  const [status] = await once(child, 'close');
  return { status, ...result };
}

function assertWarnedOnce(t, { status, stdout, stderr }, expected, cause) {
  t.is(status, 0, stderr);
  sameText(t, stdout, expected);
  t.is(stderr.match(WARNING)?.length, 1, stderr);
  t.regex(stderr, cause);
}

test.serial("workers take the library's jobs", async (t) => {
  const result = await runOnWorkers(LIBRARY, { input, cwd: ROOT });
  assertWorkersDidTheJobs(t, result);
  t.is(result.stdout, total);
});

test.serial("workers take the command line's jobs, from a file and from stdin", async (t) => {
  const path = scratch(t, { 'reads.sam': input });
  for (const source of [path('reads.sam'), '-']) {
    const result = await runOnWorkers([BIN, 'flagstat', '-j', 4, source], { input });
    assertWorkersDidTheJobs(t, result);
    sameText(t, result.stdout, counts);
  }
});

test.serial('the library warns once of workers that fail to start, and gives the result', async (t) => {
  const path = copyPackage(t);
  rmSync(path('dist/io/threads/worker.js'));
  assertWarnedOnce(t, await runUntilWarned(LIBRARY, { cwd: path() }), total, /LociflowWarning: .*worker\.js/);
});

test.serial('the command line warns once of workers that fail to start, and gives the result', async (t) => {
  const path = copyPackage(t);
  prepend(path('dist/cli/launch.cjs'), throwInWorkers("require('node:worker_threads')"));
  const result = await runUntilWarned([path('bin/lociflow.js'), 'flagstat', '-j', 4]);
  assertWarnedOnce(t, result, counts, /^lociflow: warning: .*it is broken\n$/);
});

test.serial('a task that workers fail to load is warned of once, unless under --quiet', async (t) => {
  const path = copyPackage(t);
  const fail = `import threads from 'node:worker_threads'; ${throwInWorkers('threads')}`;
  for (const file of readdirSync(path('dist/streams'), { recursive: true })) {
    if (file.endsWith('.js')) prepend(path(`dist/streams/${file}`), fail);
  }
  const words = [path('bin/lociflow.js'), 'flagstat', '-j', 4];
  const options = { input, env: { LOCIFLOW_DEBUG: '1' } };
  assertWarnedOnce(t, await runOnWorkers(words, options), counts, /it is broken/);
  t.like(await runOnWorkers([...words, '--quiet'], options), { status: 0, stdout: counts, stderr: '' });
});

// At level 9 a worker spends nearly all its time inside libdeflate, where stopping it would abort the process.
for (const [cause, end, expected] of [
  ['SIGINT', (child) => child.kill('SIGINT'), 130],
  ['SIGTERM', (child) => child.kill('SIGTERM'), 143],
  ['a closed stdout', (child) => child.stdout.destroy(), 141],
]) {
  test.serial(`${cause} ends the process quietly while workers compress, with stdin still open`, async (t) => {
    const words = ['-r', WAIT_FOR_WORKERS, BIN, 'view', '-j', 4, '-O', 'bam', '-l', 9];
    const child = spawn(process.execPath, words, { timeout: 60_000, killSignal: 'SIGKILL' });
    let [received, stderr] = [0, ''];
    child.stderr.on('data', (chunk) => {
      stderr += chunk;
    });
    child.stdout.on('data', (chunk) => {
      const wasEarly = received < 500_000;
      received += chunk.length;
      if (wasEarly && received >= 500_000) end(child);
    });
    child.stdin.on('error', () => {}).write(input + withoutHeader(input).repeat(3));
    const [status, signal] = await once(child, 'close');
    t.deepEqual({ status, signal, stderr }, { status: expected, signal: null, stderr: '' });
  });
}
