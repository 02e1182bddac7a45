import { readFileSync } from 'node:fs';
import test from 'ava';
import { withPreset } from 'lociflow';
import { EVEN_SAM, pipe, planOf, stream, tryPipe } from '../../support/pipe.js';
import { lociflow, output } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

test('the words are split as by a shell, unexpanded, and go before a script', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const words = ['--prefix', `env 'A=$HOME *' B=x\\ y`, '--expect=lines', '--shell', 'cat >/dev/null; echo "$A|$B"'];
  t.is(await output(lociflow(['pipe', path('in.sam'), ...words])), '$HOME *|x y\n');
});

test("a preset's prefix holds unless another is given", async (t) => {
  const preset = { version: 1, name: 'p', command: ['printenv', 'A'], expect: 'lines', prefix: ['env', 'A=own'] };
  t.is((await pipe(stream(EVEN_SAM), await withPreset(preset))).text, 'own\n');
  t.is((await pipe(stream(EVEN_SAM), await withPreset(preset, { prefix: ['env', 'A=given'] }))).text, 'given\n');
});

test('conda run is told to pass the streams on', async (t) => {
  const commandUnder = async (...prefix) => (await planOf(stream(EVEN_SAM), { prefix }))[0].command;
  t.is(await commandUnder('/c/conda', 'run', '-n', 'e'), '/c/conda run --no-capture-output -n e cat');
  t.is(await commandUnder('conda', 'run', '--live-stream'), 'conda run --live-stream cat');
  t.is(await commandUnder('micromamba', 'run'), 'micromamba run cat');
});

test('a bad prefix is named', async (t) => {
  const messageOf = async (prefix) => (await tryPipe(stream(EVEN_SAM), { command: ['cat'], prefix })).error.message;
  t.regex(await messageOf(['no-such-program']), /"no-such-program" was not found/);
  t.regex(await messageOf(['A=1']), /Variables go in --env/);
  t.regex(await messageOf('nice'), /list of words/);
  t.regex((await lociflow(['pipe', '--prefix', "a 'b", '--', 'cat'])).stderr, /--prefix .* has an unclosed quote/);
});

test('a plan lacks what was not given, and of these only the memory may change', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const options = { command: ['cat'], workDir: path('work'), resume: true };
  await pipe(path('in.sam'), options);
  t.notRegex(readFileSync(path('work/plan.json'), 'utf8'), /"(?:prefix|container|engine|memory)"/);
  t.is((await pipe(path('in.sam'), { ...options, memory: 2 ** 27 })).report.chunks[0].tries.length, 1);
  t.regex((await tryPipe(path('in.sam'), { ...options, prefix: ['nice'] })).error.message, /--prefix has changed/);
  t.regex((await tryPipe(path('in.sam'), { ...options, container: './x' })).error.message, /--container has changed/);
});
