import { chmodSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { planChunks } from 'lociflow';
import { EVEN_SAM, pipe, tryPipe } from '../support/pipe.js';
import { scratch } from '../support/scratch.js';

const SCRIPT = '#!/bin/sh\ncat # 1\n';

function prepare(t, tool, files = {}) {
  const path = scratch(t, { 'in.sam': EVEN_SAM, 'a b.txt': '1', 'x.txt': '1', 'bin/tool': SCRIPT, ...files });
  chmodSync(path('bin/tool'), 0o755);
  const env = { DATA: path(), PATH: `${path('bin')}:${process.env.PATH}` };
  const options = { chunkSize: 1000, jobs: 1, cwd: path(), workDir: path('work'), resume: true, env, ...tool };
  return { path, options, resume: () => tryPipe(path('in.sam'), options) };
}

for (const [name, tool] of [
  ['a b.txt', { command: ['tool', 'a b.txt'] }],
  ['x.txt', { command: ['tool', '--targets=x.txt'] }],
  ['x.txt', { command: ['sh', '-c', 'tool -fx.txt'] }],
  ['a b.txt', { shell: `tool # it's\ntrue <"$DATA/a b.txt"` }],
  ['x.txt', { shell: 'tool "$(cat x.txt)"|cat 2>&1' }],
  ['x.txt', { shell: 'cat', reduce: 'cat {parts} x.txt >/dev/null' }],
  ['bin/tool', { command: ['./bin/tool'] }],
  ['bin/tool', { shell: 'cat | tool' }],
]) {
  test.serial(`a change to ${name} is noticed in ${JSON.stringify(tool)}, and a touch is not`, async (t) => {
    const { path, resume } = prepare(t, tool);
    t.is((await resume()).error, undefined);
    utimesSync(path(name), 1, 1);
    t.is((await resume()).error, undefined);
    writeFileSync(path(name), readFileSync(path(name), 'utf8').replace('1', '2'));
    utimesSync(path(name), 1, 1);
    t.true((await resume()).error?.message.includes(`${path(name)}, which the command names, has changed`));
  });
}

for (const shell of ['echo >>x.txt; cat', 'tee -a x.txt', 'sh -c \'cat; echo $$ >"$0"\' x.txt']) {
  test.serial(`a file that the tool writes is no obstacle: ${shell}`, async (t) => {
    const { resume } = prepare(t, { shell });
    for (let count = 0; count < 3; count++) t.like(await resume(), { error: undefined, warnings: [] });
  });
}

test.serial('an edit while one chunk runs is not taken for the work of the tool', async (t) => {
  const { resume } = prepare(t, { shell: 'cat; : x.txt; [ {chunk} != 1 ] || echo edit >>x.t"$(echo xt)"' });
  await resume();
  t.regex((await resume()).error.message, /x\.txt, which the command names/);
});

test.serial('a file may change until a chunk has finished with it', async (t) => {
  const { path, options, resume } = prepare(t, { command: ['tool', 'x.txt'] });
  await planChunks(path('in.sam'), options);
  writeFileSync(path('x.txt'), '2');
  await pipe(path('in.sam'), options);
  writeFileSync(path('x.txt'), '1');
  t.regex((await resume()).error.message, /x\.txt, which the command names/);
});
