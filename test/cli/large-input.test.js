import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { output, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

// Large enough that a worker starts at once, and is still there at the exit.
const BED = Array.from({ length: 200_000 }, (_, at) => `c\t${at}\t${at + 9}\t${'n'.repeat(40)}\n`).join('');

test('output is whole in a file, a redirection and a slow pipe, and nothing else stays', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const script = `$LOCIFLOW view -j 2 in.bed -o a.bed
    $LOCIFLOW sort -j 2 -m 1M --tmp-dir . in.bed > b.bed
    $LOCIFLOW view -j 2 in.bed | (sleep 0.5; cat) > c.bed`;
  await output(shell(`set -e; ${script}`, { cwd: path() }));
  for (const name of ['a.bed', 'b.bed', 'c.bed']) sameText(t, readFileSync(path(name), 'latin1'), BED, name);
  t.is(readdirSync(path()).length, 4);
});

test('a pipe that other commands share is left blocking', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  // cat fails on a full pipe that does not block.
  const script = '{ $LOCIFLOW view -j 2 -r c:1-1 in.bed && cat in.bed; } | (read -r; sleep 0.5; wc -c)';
  t.is(Number(await output(shell(script, { cwd: path() }))), BED.length);
});
