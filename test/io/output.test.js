import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { generateSam } from '../support/generate.js';
import { BIN, lociflow, output, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const sam = generateSam({ pairs: 2000 });

test('a failure leaves an earlier output as it was', async (t) => {
  const path = scratch(t, { 'in.sam': `${sam}broken\n`, 'out.bam': 'earlier' });
  const { status, stderr } = await lociflow(['view', path('in.sam'), '-o', path('out.bam')]);
  t.is(status, 1);
  t.regex(stderr, new RegExp(`^lociflow: .*in.sam: line ${sam.split('\n').length}: FLAG is missing[^\n]*\n$`));
  t.is(readFileSync(path('out.bam'), 'utf8'), 'earlier');
  t.deepEqual(readdirSync(path()), ['in.sam', 'out.bam']);
});

test('an output never replaces an input, by any name', async (t) => {
  const path = scratch(t, { 'in.sam': sam });
  symlinkSync('in.sam', path('link.sam'));
  for (const words of ['in.sam -o ./in.sam', 'in.sam -o link.sam', '-o in.sam < in.sam', 'in.sam >> in.sam']) {
    t.is((await shell(`$LOCIFLOW view ${words}`, { cwd: path() })).status, 2, words);
  }
  sameText(t, readFileSync(path('in.sam'), 'utf8'), sam);
});

test('a link is followed, and permissions are kept', async (t) => {
  const path = scratch(t, { 'private.sam': '' });
  chmodSync(path('private.sam'), 0o600);
  symlinkSync('private.sam', path('link.sam'));
  await output(lociflow(['view', '--no-pg', '-o', path('link.sam')], { input: sam }));
  t.true(lstatSync(path('link.sam')).isSymbolicLink());
  t.is(statSync(path('private.sam')).mode & 0o777, 0o600);
  sameText(t, readFileSync(path('private.sam'), 'utf8'), sam);
});

test('FIFOs and process substitution are read and written in place', async (t) => {
  const path = scratch(t, { 'in.sam': sam });
  const script =
    'mkfifo out.bam; $LOCIFLOW view --no-pg <(cat in.sam) -o out.bam & $LOCIFLOW view --no-pg out.bam; wait $!';
  sameText(t, await output(shell(script, { cwd: path() })), sam);
  t.true(statSync(path('out.bam')).isFIFO());
});

(existsSync('/dev/full') ? test : test.skip)('a full disk is an error', async (t) => {
  const { status, stderr } = await lociflow(['view', '-o', '/dev/full'], { input: sam });
  t.deepEqual([status, stderr], [1, 'lociflow: /dev/full: no space left on device\n']);
});

test('a signal ends a wait for the other end of a FIFO', async (t) => {
  const path = scratch(t, { 'in.sam': sam });
  const script = `mkfifo nobody other; $LOCIFLOW view nobody & reader=$!; $LOCIFLOW view in.sam -o other & writer=$!
    sleep 2; kill $reader $writer; wait $reader; echo $?; wait $writer; echo $?`;
  t.is(await output(shell(script, { cwd: path() })), '143\n143\n');
});

test('a closed stdout ends it silently', async (t) => {
  const { status, stdout, stderr } = await shell('$LOCIFLOW view in.sam | head -n 1', {
    cwd: scratch(t, { 'in.sam': sam })(),
  });
  t.deepEqual([status, stdout, stderr], [141, '@HD\tVN:1.6\tSO:coordinate\n', '']);
});

for (const [signal, expected] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
]) {
  test(`${signal} gives ${expected} and leaves no file`, async (t) => {
    const path = scratch(t);
    const child = spawn(process.execPath, [BIN, 'view', '-o', path('out.bam')]);
    child.stdin.on('error', () => {}).write(sam);
    while (readdirSync(path()).length === 0 && child.exitCode === null) await setTimeout(20);
    child.kill(signal);
    t.deepEqual(await once(child, 'exit'), [expected, null]);
    t.deepEqual(readdirSync(path()), []);
  });
}
