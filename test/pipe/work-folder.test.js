import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { PlanWriter } from '../../dist/pipe/driver/plan-writer.js';
import { resolveOptions } from '../../dist/pipe/driver/resolve-options.js';
import { runTask } from '../../dist/pipe/task/run-task.js';
import { WorkFolder } from '../../dist/pipe/workdir/folder.js';
import { withoutHeader } from '../support/generate.js';
import { EVEN_SAM, pidsIn, pipe, save, stream, tryPipe, until } from '../support/pipe.js';
import { BIN, lociflow, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

/** A run whose last chunk fails until the file `mended` is there. `ran` lists the chunks that were run. */
function failing(path) {
  const shell = 'echo {chunk} >>"$DIR/ran"; cat; [ {chunk} != 2 -o -e "$DIR/mended" ]';
  return { shell, env: { DIR: path() }, chunkSize: 1000, jobs: 1, workDir: path('work') };
}

for (const form of ['file', 'touched file', 'stream']) {
  test.serial(`resuming on a ${form} runs only the missing chunks`, async (t) => {
    const path = scratch(t);
    await save(EVEN_SAM, path('in.bam'));
    const input = () => (form === 'stream' ? stream(EVEN_SAM) : path('in.bam'));
    t.is((await tryPipe(input(), failing(path))).error.exitStatus, 3);
    writeFileSync(path('mended'), '');
    if (form === 'touched file') utimesSync(path('in.bam'), 1, 1);
    const { text, report } = await pipe(input(), { ...failing(path), resume: true, retries: 1, jobs: 2 });
    sameText(t, text, EVEN_SAM);
    t.deepEqual(pidsIn(path('ran')), [0, 1, 2, 2]);
    t.deepEqual(
      report.chunks[2].tries.map(({ status }) => status),
      ['failed', 'done'],
    );
  });
}

test.serial('resuming refuses another input, command, option or version', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const options = { ...failing(path), resume: true };
  await tryPipe(path('in.sam'), options);
  const refusal = async (changes) => (await tryPipe(path('in.sam'), { ...options, ...changes })).error;
  t.regex((await refusal({ resume: false })).message, /holds an earlier run/);
  t.regex((await refusal({ shell: 'cat' })).message, /the command has changed/);
  t.regex((await refusal({ chunkSize: 500 })).message, /--chunk-size has changed/);
  t.regex((await refusal({ read: { regions: ['c:1-5'] } })).message, /the regions have changed/);
  for (const changed of [EVEN_SAM.replace('r3\t', 'x3\t'), EVEN_SAM.replace('r3\t', 'longer\t')]) {
    writeFileSync(path('in.sam'), changed);
    for (const _ of ['first', 'again']) t.regex((await refusal({})).message, /the input has changed/);
  }
  writeFileSync(
    path('work/plan.json'),
    readFileSync(path('work/plan.json'), 'utf8').replace('"version":1', '"version":99'),
  );
  t.like(await refusal({}), { exitStatus: 2 });
  t.deepEqual(pidsIn(path('ran')), [0, 1, 2]);
});

test.serial('more time on resuming runs the incomplete chunks again', async (t) => {
  const path = scratch(t);
  const options = { ...failing(path), shell: 'cat; [ {chunk} != 2 -o -e "$DIR/mended" ] || sleep 600' };
  t.is((await pipe(stream(EVEN_SAM), { ...options, timeout: 700, onTimeout: 'skip' })).report.status, 'incomplete');
  writeFileSync(path('mended'), '');
  sameText(t, (await pipe(stream(EVEN_SAM), { ...options, resume: true })).text, EVEN_SAM);
});

test.serial('a run resumes after kill -9', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const script = 'echo {chunk} >>ran; cat; [ {chunk} != 1 -o -e mended ] || sleep 600';
  const words = ['pipe', 'in.sam', '-j1', '--chunk-size=1000', '--work-dir=work', '--resume', '--shell', script];
  const child = spawn(process.execPath, [BIN, ...words], { cwd: path(), env: { ...process.env, TMPDIR: path() } });
  // The next tool starts while the output of the last is still being checked.
  await until(() => pidsIn(path('ran')).length === 2 && existsSync(path('work/done/0')));
  child.kill('SIGKILL');
  await once(child, 'exit');
  writeFileSync(path('mended'), '');
  sameText(t, withoutHeader((await lociflow(words, { cwd: path() })).stdout), withoutHeader(EVEN_SAM));
  t.deepEqual([pidsIn(path('ran')), readdirSync(path('work/drafts'))], [[0, 1, 1, 2], []]);
});

test.serial('a stream can be cut beforehand, and its chunks run in any order, or twice at once', async (t) => {
  const path = scratch(t, { mended: '' });
  const options = failing(path);
  const planWriter = await PlanWriter.openFiles(stream(EVEN_SAM), resolveOptions(options));
  for await (const { number } of planWriter.chunks()) t.false(existsSync(path(`work/done/${number}`)));
  planWriter.close();
  const folder = WorkFolder.open(path('work'));
  t.is(folder.readChunkCount(), 3);
  await Promise.all([2, 0, 1, 0].map((number) => runTask(folder, number)));
  rmSync(path('ran'));
  sameText(t, (await pipe(stream(EVEN_SAM), { ...options, resume: true })).text, EVEN_SAM);
  t.deepEqual([pidsIn(path('ran')), readdirSync(path('work/drafts'))], [[], []]);
});
