import { readFileSync } from 'node:fs';
import test from 'ava';
import { generateSam, withoutHeader } from '../support/generate.js';
import { EVEN_SAM, pipe, stream, tryPipe } from '../support/pipe.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

// It takes 8 kB at a time and rests, then floods, then trickles again.
const FITFUL = `const memory = Buffer.alloc(8192);
for (let turn = 0, count; (count = fs.readSync(0, memory)) > 0; turn++) {
  fs.writeFileSync(1, memory.subarray(0, count));
  if (turn % 200 < 60) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3);
}`;

test.serial('a tool that reads and writes by fits and starts gets and gives every byte', async (t) => {
  const sam = generateSam({ pairs: 10_000 });
  t.true(sam.length > 3_000_000);
  const command = [process.execPath, '-e', FITFUL];
  const { records, warnings } = await pipe(stream(sam), { command, chunkSize: 'contig' });
  sameText(t, records, withoutHeader(sam));
  t.deepEqual(warnings, []);
});

test.serial('no more tools run at once than were asked for, though outputs are checked beside them', async (t) => {
  const log = scratch(t)('log');
  const shell = 'echo + >> "$LOG"; cat; sleep 0.02; echo - >> "$LOG"';
  await pipe(stream(EVEN_SAM), { shell, env: { LOG: log }, chunkSize: 250, flank: 0, jobs: 2 });
  let running = 0;
  const counts = [...readFileSync(log, 'utf8').replaceAll('\n', '')].map((sign) => (running += Number(`${sign}1`)));
  t.is(counts.length, 24);
  t.true(Math.max(...counts) <= 2);
});

test.serial('no tool begins after one has failed', async (t) => {
  const log = scratch(t)('log');
  const shell = 'echo {chunk} >> "$LOG"; cat; [ {chunk} != 2 ]';
  const { error } = await tryPipe(stream(EVEN_SAM), { shell, env: { LOG: log }, chunkSize: 250, jobs: 1 });
  t.regex(error.message, /chunk 2/);
  t.is(readFileSync(log, 'utf8'), '0\n1\n2\n');
});
