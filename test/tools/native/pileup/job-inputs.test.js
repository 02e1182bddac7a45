import { setImmediate } from 'node:timers/promises';
import test from 'ava';
import { JobInputs } from '../../../../dist/tools/native/pileup/job-inputs.js';

const LARGE = 4 * 1024 * 1024;
const isWaiting = (promise) => Promise.race([promise.then(() => false), setImmediate(true)]);

test('a job over the limit runs alone, and its memory serves the next', async (t) => {
  const inputs = new JobInputs(LARGE / 2);
  const first = await inputs.take(LARGE);
  const second = inputs.take(LARGE + 1);
  t.true(await isWaiting(second));
  inputs.give(first.subarray(0, 10));
  t.is((await second).buffer, first.buffer);
  inputs.give(first);
  t.true((await inputs.take(2 * LARGE)).length >= 2 * LARGE);
});

test('closing ends a wait, without lending memory twice', async (t) => {
  const inputs = new JobInputs(LARGE);
  const first = await inputs.take(LARGE);
  const second = inputs.take(LARGE);
  inputs.close();
  t.not((await second).buffer, first.buffer);
});
