import { spawnSync } from 'node:child_process';
import test from 'ava';
import { IS_KNOWN_V8 } from '../../dist/cli/young-generation.js';

const MODULE = new URL('../../dist/cli/young-generation.js', import.meta.url);

/** Some objects survive each collection, as a stream's do. Then a worker starts, under the changed option. */
const script = (isChecked) => `
  import { getHeapSpaceStatistics } from 'node:v8';
  import { Worker } from 'node:worker_threads';
  import { checkYoungGeneration } from '${MODULE}';
  const alive = [];
  for (let round = 0; round < 600; round++) {
    for (let count = 0; count < 20000; count++) alive[count] = { round, count };
    if (${isChecked}) await checkYoungGeneration();
  }
  const { space_size } = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
  new Worker('console.log(' + space_size + ')', { eval: true, execArgv: [] });`;

const testKnownV8 = IS_KNOWN_V8 ? test : test.skip;

testKnownV8('this Node takes the option that holds the young generation, and says nothing of it', (t) => {
  const [held, free] = [true, false].map((isChecked) => {
    const words = ['--input-type=module', '-e', script(isChecked)];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
    t.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return Number(stdout);
  });
  t.true(held > 0 && held < free, `${held} bytes when held, ${free} when not`);
});
