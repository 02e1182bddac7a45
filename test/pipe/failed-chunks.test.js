import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import test from 'ava';
import { FailedChunksError, gatherChunks, IoError, pipeFiles, planChunks, runChunk, TimeoutError } from 'lociflow';
import { mockSlurm } from '../support/mock-slurm.js';
import { bedCovering, EVEN_SAM, MERGE, pipe, stream, tryPipe } from '../support/pipe.js';
import { lociflow, run } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const CUT = { chunkSize: 1000, flank: 0, jobs: 1 };
const ODD = "it's $HOME `x` é";
const text = (path) => readFileSync(path, 'utf8');

/** The text of all files in a folder. */
function readAll(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  return paths.flatMap((path) => (statSync(path).isFile() ? text(path) : [])).join('\n');
}

for (const [title, tool] of [
  ['stdin', { shell: '[ -p /dev/stdin ] && cksum >&2; echo {region} {chunk} >&2; cat {file0} {bed} >&2; exit 7' }],
  [
    'a file that it removes',
    { shell: 'cksum <{input} >&2 && rm {input}; mkdir {scratch}/a >&2; ls {root} >&2; pwd >&2; exit 7' },
  ],
  [
    'odd words',
    { command: ['sh', '-c', 'cksum >&2; printf "[%s]" "$@" >&2; exit 7', '-', ODD, '', 'a\nb', '{region}'] },
  ],
]) {
  test.serial(`the script repeats the failure of a tool with ${title}`, async (t) => {
    const path = scratch(t, { [`${ODD}.sam`]: EVEN_SAM.replaceAll(/\bc\b/g, 'c;$x*'), [`${ODD}/a b.txt`]: 'shared\n' });
    const options = { ...CUT, ...tool, files: [path(`${ODD}/a b.txt`)], cwd: path(ODD), logDir: path(`${ODD} logs`) };
    const { error } = await tryPipe(path(`${ODD}.sam`), options);
    t.regex(error.message, /status 7[\s\S]*\n {2}run it again: .*chunk-0\.failed\/rerun\.sh'$/);
    t.regex(error.stderr, /^\d+ \d{3}\n/);
    t.is(text(error.stderrFile), error.stderr);
    rmSync(path(`${ODD}.sam`));
    renameSync(dirname(error.rerunScript), path('moved'));
    t.like(await run(path('moved/rerun.sh'), []), { status: 7, stderr: error.stderr });
  });
}

test.serial('without a folder to keep it in, the options are named', async (t) => {
  const { stderr } = await lociflow(['pipe', '--', 'false'], { input: EVEN_SAM });
  t.regex(stderr, /\n {2}--log-dir DIR or --work-dir DIR keeps/);
});

test.serial('values of variables are not written, and the script gets them from the plan or from you', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const words = ['pipe', 'in.sam', '--env=TOKEN=hunter2', '--shell', 'exit $(printf "$TOKEN" | wc -c)'];
  const options = { cwd: path(), env: { OTHER: 'swordfish' } };
  await lociflow([...words, '--log-dir=logs'], options);
  await lociflow([...words, '--work-dir=work'], options);
  t.notRegex(readAll(path('logs')) + readAll(path('work/failed')), /hunter2|swordfish/);
  t.is(statSync(path('work/plan.json')).mode & 0o007, 0);
  t.is((await run(path('work/failed/chunk-0.failed/rerun.sh'), [])).status, 7);
  const script = path('logs/chunk-0.failed/rerun.sh');
  t.regex((await run(script, [])).stderr, /TOKEN: set it to its value in --env/);
  t.is((await run(script, [], { env: { TOKEN: 'hunter2' } })).status, 7);
});

test.serial("a URL's query is not written to the script", async (t) => {
  const path = scratch(t);
  const server = createServer((_, response) => response.end(EVEN_SAM));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/in.sam?key=hunter2`;
  for (const command of [['false'], ['false', '{source}']]) {
    const { error } = await tryPipe(url, { command, logDir: path(), read: { index: false } });
    t.notRegex(text(error.rerunScript), /hunter2/);
  }
});

test.serial('a log keeps both ends of a flood, and each attempt', async (t) => {
  const path = scratch(t);
  const shell = '{ echo cause; head -c 19000000 /dev/zero | tr "\\0" x; echo last; } >&2; exit 1';
  await tryPipe(stream(EVEN_SAM), { shell, logDir: path(), retries: 1 });
  t.deepEqual(readdirSync(path()), ['chunk-0.2.log', 'chunk-0.failed', 'chunk-0.log']);
  const log = text(path('chunk-0.failed/stderr.log'));
  t.is(
    log.replace(/x+/g, (run) => `<${run.length}>`),
    'cause\n<14999994>\n[lociflow: 3000011 bytes are left out here]\n<999995>last\n',
  );
  await pipe(stream(EVEN_SAM), { shell: 'cat; echo well >&2', logDir: path() });
  t.deepEqual([readdirSync(path()), text(path('chunk-0.log'))], [['chunk-0.log'], 'well\n']);
});

test.serial('a chunk that times out is kept, whether or not the run ends', async (t) => {
  const path = scratch(t);
  const options = { shell: 'exec sleep 600', timeout: 50, logDir: path() };
  const { error } = await tryPipe(stream(EVEN_SAM), options);
  t.true(error instanceof TimeoutError && existsSync(error.rerunScript));
  const { warnings } = await pipe(stream(EVEN_SAM), { ...options, onTimeout: 'skip' });
  t.true(warnings[0].endsWith(path('chunk-0.left-short/rerun.sh')));
  t.is(text(path('chunk-0.left-short/stdin.sam')), EVEN_SAM);
});

test.serial('warnings are shown once, and chatter is not', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const chatter = [
    'Note: none of --samples-file, --ploidy or --ploidy-file given, assuming all sites are diploid',
    '[M::process] read 100 sequences',
    '[main] CMD: tool --log-level WARN',
    'Mean error: 0.02',
    'Warning: -f will be deprecated',
    'error rate 1%, 0 errors, 0 warnings',
  ];
  const shell = `echo "[W::parse] odd read at {region}" >&2; seq 2000 >&2; printf '%s\\n' '${chatter.join("' '")}' >&2; cat`;
  const expected = ['the tool said: [W::parse] odd read at c:1-1000 (and 2 more like it)'];
  t.deepEqual((await pipe(path('in.sam'), { ...CUT, shell, verify: true })).warnings, expected);
  const count = await planChunks(path('in.sam'), { ...CUT, shell, workDir: path('work'), logDir: path('logs') });
  for (let number = 0; number < count; number++) await runChunk(path('work'), number);
  const warnings = [];
  await gatherChunks(path('work'), path('out.sam'), { onWarning: (message) => warnings.push(message) });
  t.deepEqual(warnings, expected);
  t.is(readdirSync(path('logs')).length, 3);
  const many = await pipe(path('in.sam'), { shell: 'printf "Warning: %s\\n" {d..k} >&2; cat' });
  t.deepEqual(many.warnings.slice(5), ['the tool gave 3 other kinds of warning. --log-dir keeps them all']);
});

const FAILS_TWICE = 'echo {chunk} >>ran; [ {chunk} = 1 ] || [ -e mended ] || exit 9; cat';

test.serial('--keep-going lists the failures, and leaves a folder that --resume completes', async (t) => {
  const path = scratch(t);
  mkdirSync(path('tmp'));
  const options = { cwd: path(), env: { TMPDIR: path('tmp') }, input: EVEN_SAM };
  const words = ['pipe', '-j1', '--chunk-size=1000', '--keep-going', '-o', 'out.sam', '--shell', FAILS_TWICE];
  const { status, stderr } = await lociflow(words, options);
  t.is(status, 3);
  t.regex(stderr, /2 chunks failed.*\n {2}chunk 0 .*status 9.*\n {2}chunk 2 .*status 9/);
  t.false(existsSync(path('out.sam')));
  const [, folder] = /--work-dir (\S+) --resume/.exec(stderr);
  mkdirSync(path('mended'));
  t.like(await lociflow([...words, '--work-dir', folder, '--resume'], options), { status: 0, stderr: '' });
  t.is(text(path('ran')), '0\n1\n2\n0\n2\n');
  t.is(text(path('out.sam')).match(/^r\d/gm).length, 30);
  rmSync(folder, { recursive: true });
  t.is((await lociflow(words, options)).status, 0);
  t.deepEqual(readdirSync(path('tmp')), []);
});

for (const [title, more] of [
  ['under verify', () => ({ verify: true })],
  ['with a collected file', (path) => ({ collect: [{ name: 'x.txt', file: path('x.txt') }], keep: 'all' })],
  ['on Slurm', () => ({ executor: 'slurm', timing: { folderPoll: 10, leastPause: 30, mostPause: 100 } })],
]) {
  test.serial(`keepGoing runs each chunk once ${title}`, async (t) => {
    mockSlurm(t);
    const path = scratch(t, { 'in.sam': EVEN_SAM });
    const shell = `touch {scratch}/x.txt; case {region} in c:1-1000|c:2001-3000) echo {chunk} >>ran; exit 9;; esac; cat`;
    const options = { ...CUT, shell, cwd: path(), workDir: path('work'), keepGoing: true, ...more(path) };
    const error = await t.throwsAsync(pipeFiles(path('in.sam'), path('out.sam'), options), {
      instanceOf: FailedChunksError,
    });
    t.deepEqual(
      error.failures.map(({ place }) => place),
      ['chunk 0 (c:1-1000)', 'chunk 2 (c:2001-3000)'],
    );
    t.true(error.failures.every(({ rerunScript }) => existsSync(rerunScript)));
    t.deepEqual(text(path('ran')).split('\n').sort(), ['', '0', '2']);
    t.true(existsSync(path('work/done/1')));
    t.deepEqual(readdirSync(path()), ['in.sam', 'ran', 'work']);
  });
}

test.serial('a run that mends a seam is kept under its name', async (t) => {
  const path = scratch(t);
  const command = ['sh', '-c', 'case $LOCIFLOW_ROOT$(env) in *+mend-*) exit 9;; esac; exec "$@"', '-', ...MERGE];
  const options = { command, chunkSize: 5000, workDir: path(), keepGoing: true };
  const { error } = await tryPipe(stream(bedCovering([100, 14000])), options);
  t.regex(error.failures[0].rerunScript, /failed\/chunk-mend-[\w-]+\.failed\/rerun\.sh$/);
  t.is((await run(error.rerunScript, [])).stdout, 'c\t100\t14010\n');
});

test.serial('a tool that fails everywhere leaves the input of 20 chunks', async (t) => {
  const path = scratch(t);
  const options = { command: ['false'], chunkRecords: 1, jobs: 1, workDir: path(), keepGoing: true };
  const { failures } = (await tryPipe(stream(EVEN_SAM), options)).error;
  t.is(failures.filter(({ stderrFile }) => existsSync(stderrFile)).length, 30);
  t.is(failures.filter(({ rerunScript }) => rerunScript).length, 20);
});

test.serial('cwd is where the tool runs, and a missing one is named', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM, 'here/note': 'found\n' });
  const options = { shell: 'cat >/dev/null; cat note', expect: 'lines', cwd: path('here') };
  t.is((await pipe(path('in.sam'), options)).text, 'found\n');
  await planChunks(path('in.sam'), { ...options, workDir: path('work') });
  rmSync(path('here'), { recursive: true });
  const missing = { instanceOf: IoError, message: /here: the tool's working folder does not exist/ };
  await t.throwsAsync(runChunk(path('work'), 0), missing);
  await t.throwsAsync(pipe(path('in.sam'), options), missing);
});
