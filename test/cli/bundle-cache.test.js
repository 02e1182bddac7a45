import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { BIN, output, run } from '../support/run.js';
import { scratch } from '../support/scratch.js';
import { copyPackage } from '../support/workers.js';

const PRINT_CACHE_USE = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(...values) {
    super(...values);
    console.error(this.cachedDataRejected === false ? 'cached' : 'compiled');
  }
};`;

const help = (path) => output(run(process.execPath, [path('bin/lociflow.js'), 'view', '--help']));

test('the compiled code is used for the bundle that was built', async (t) => {
  const path = scratch(t, { 'print.cjs': PRINT_CACHE_USE });
  t.like(await run(process.execPath, ['-r', path('print.cjs'), BIN, '--help']), { status: 0, stderr: 'cached\n' });
});

test('an edit of the bundle takes effect, though it keeps the length', async (t) => {
  const path = copyPackage(t);
  const bundle = path('dist/cli/bundle.js');
  writeFileSync(bundle, readFileSync(bundle, 'latin1').replace('no progress or warnings', 'NO PROGRESS OR WARNINGS'));
  t.regex(await help(path), /NO PROGRESS OR WARNINGS/);
});

test('the command line runs with a cache that is cut short, empty or missing', async (t) => {
  const path = copyPackage(t);
  const [cache, expected] = [path('dist/cli/bundle.cache'), await help(path)];
  for (const length of [1000, 0]) {
    writeFileSync(cache, readFileSync(cache).subarray(0, length));
    t.is(await help(path), expected);
  }
  rmSync(cache);
  t.is(await help(path), expected);
});
