import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test from 'ava';
import { findProgram } from '../../../dist/io/find-program.js';
import { needing } from '../../support/needs.js';
import { EVEN_SAM, isRunning, pidsIn, save, until } from '../../support/pipe.js';
import { BIN, lociflow, output, run } from '../../support/run.js';

const real = needing('ch-run:charliecloud-runtime', 'samtools');
let image;

/** A folder with some of this machine's programs, and `only-inside`, which is `cat`. */
function buildImage() {
  const folder = mkdtempSync(join(tmpdir(), 'lociflow-test-image-'));
  const copy = (from, to) => {
    mkdirSync(dirname(join(folder, to)), { recursive: true });
    copyFileSync(from, join(folder, to));
  };
  for (const name of ['bash', 'cat', 'sleep', 'samtools']) {
    copy(findProgram(name), `usr/bin/${name}`);
    for (const library of String(execFileSync('ldd', [findProgram(name)])).match(/\/\S+/g)) copy(library, library);
  }
  copy(findProgram('cat'), 'opt/tool/only-inside');
  symlinkSync('usr/bin', join(folder, 'bin'));
  mkdirSync(join(folder, 'ch'));
  writeFileSync(join(folder, 'ch/environment'), 'PATH=/opt/tool:/usr/bin\nSECRET=of the image\n');
  return folder;
}

test.after.always(() => image && rmSync(image, { recursive: true }));

/** Not under /tmp, which Charliecloud shares whole. */
async function setting(t, here = 'a b,c') {
  image ??= buildImage();
  const folder = mkdtempSync('/var/tmp/lociflow-test-');
  t.teardown(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  for (const name of [here, 'data', 'store', 'far', 'hidden', 'tmp']) mkdirSync(path(name));
  await save(EVEN_SAM, path('data/in.bam'), { index: true });
  const options = { cwd: path(here), env: { TMPDIR: path('tmp') } };
  const words = (command, ...rest) => [
    ...[command, '../data/in.bam', '--chunk-size=1000', '--container', image, '--engine=charliecloud'],
    ...rest,
  ];
  return { path, options, words, pipe: (...rest) => lociflow(words('pipe', ...rest), options) };
}

const countReads = (text) => text.match(/^r\d+\t/gm)?.length;

real('a program of the image gets stdin, under --verify, and nothing is left or changed', async (t) => {
  const { path, pipe } = await setting(t);
  const before = readdirSync(image, { recursive: true });
  t.is(countReads(await output(pipe('--verify', '--', 'only-inside'))), 30);
  t.deepEqual([readdirSync(image, { recursive: true }), readdirSync(path('tmp'))], [before, []]);
});

real("the chunk's folders and the current one are writable, and the files are the user's", async (t) => {
  const { path, pipe } = await setting(t);
  const script = 'samtools view -h -M -L {bed} -o {output} {input}; echo {chunk} >{scratch}/n; echo >mine';
  t.is(countReads(await output(pipe('--shell', script, '--collect', 'n=n.txt'))), 30);
  t.is(readFileSync(path('a b,c/n.txt'), 'utf8'), '0\n1\n2\n');
  t.is(statSync(path('a b,c/mine')).uid, process.getuid());
});

real('links to the input, its index and a --file are followed, and other folders stay out', async (t) => {
  const { path, pipe } = await setting(t);
  renameSync(path('data/in.bam'), path('store/real.bam'));
  renameSync(path('data/in.bam.bai'), path('far/real.bai'));
  symlinkSync('store', path('alias'));
  symlinkSync('../alias/real.bam', path('data/in.bam'));
  symlinkSync(path('far/real.bai'), path('data/in.bam.bai'));
  mkdirSync(path('notes'));
  writeFileSync(path('notes/text'), 'read');
  symlinkSync('../notes/text', path('store/note'));
  const script = '[[ $(cat {file0}) = read && ! -e ../hidden ]] && samtools view -h {source} {region}';
  t.is(countReads(await output(pipe('--file', '../alias/note', '--shell', script))), 30);
});

real('variables arrive as they are, and are in no report', async (t) => {
  const { path, pipe } = await setting(t);
  const secret = "'$HOME::x y\nsesame'";
  const script = 'printf "%s|%s" "$SECRET" "$LOCIFLOW_REGION" >seen{chunk}; cat';
  await output(pipe('--env', `SECRET=${secret}`, '--flank=0', '--report=r.json', '--shell', script));
  t.is(readFileSync(path('a b,c/seen1'), 'utf8'), `${secret}|c:1001-2000`);
  t.notRegex(readFileSync(path('a b,c/r.json'), 'utf8'), /sesame/);
});

real('a preset names its image, whose engine is found, and runs in three steps', async (t) => {
  const { path, options } = await setting(t);
  writeFileSync(path('p.json'), JSON.stringify({ version: 1, command: ['only-inside'], container: image }));
  await output(lociflow(['plan', '../data/in.bam', '--tool', path('p.json'), '--work-dir', '../work'], options));
  mkdirSync(path('bin'));
  symlinkSync(findProgram('ch-run'), path('bin/ch-run'));
  await output(run(process.execPath, [BIN, 'run-chunk', path('work'), 0], { env: { PATH: path('bin') } }));
  t.is(countReads(await output(lociflow(['gather', path('work')]))), 30);
});

real('the script of a failed chunk runs it in the container again, and holds no secret', async (t) => {
  const { path, pipe } = await setting(t);
  const script = 'only-inside >/dev/null; echo "$SECRET" >&2; exit 7';
  t.is((await pipe('-j1', '--work-dir=../work', '--env=SECRET=sesame', '--shell', script)).status, 3);
  const kept = readdirSync(path('work'), { recursive: true }).find((name) => name.endsWith('.sh'));
  t.notRegex(readFileSync(path(`work/${kept}`), 'utf8'), /sesame/);
  t.like(await run(path(`work/${kept}`), []), { status: 7, stderr: 'sesame\n' });
});

const SLEEPER = 'sleep 600 & echo $$ $! >>pids; wait';

real('a timeout ends what runs inside', async (t) => {
  const { path, pipe } = await setting(t);
  t.is((await pipe('-j1', '--timeout=3', '--shell', SLEEPER)).status, 124);
  t.deepEqual(pidsIn(path('a b,c/pids')).map(isRunning), [false, false]);
});

real('so does Ctrl-C', async (t) => {
  const { path, options, words } = await setting(t);
  const env = { ...process.env, ...options.env };
  const child = spawn(process.execPath, [BIN, ...words('pipe', '-j1', '--shell', SLEEPER)], { ...options, env });
  await until(() => pidsIn(path('a b,c/pids')).length === 2);
  child.kill('SIGINT');
  t.is((await once(child, 'exit'))[0], 130);
  await until(() => !pidsIn(path('a b,c/pids')).some(isRunning));
  t.deepEqual(readdirSync(path('tmp')), []);
  t.true(existsSync(join(image, 'usr/bin/bash')));
});

real('a colon in a path is refused', async (t) => {
  const { status, stderr } = await (await setting(t, 'a:b')).pipe('--', 'cat');
  t.is(status, 2);
  t.regex(stderr, /charliecloud can't mount .*a:b, since its path has a ":"/);
});

real("a failed chunk's script runs it again in the container, without holding a variable's value", async (t) => {
  const { path, pipe } = await setting(t);
  const script = 'only-inside | samtools view -c >&2; echo "$SECRET" >&2; exit 7';
  t.is((await pipe('-j1', '--log-dir=../logs', '--env=SECRET=hunter2', '--shell', script)).status, 3);
  const rerun = path('logs/chunk-0.failed/rerun.sh');
  t.notRegex(readFileSync(rerun, 'utf8'), /hunter2/);
  t.like(await run(rerun, [], { env: { SECRET: 'given' } }), { status: 7, stderr: '20\ngiven\n' });
});
