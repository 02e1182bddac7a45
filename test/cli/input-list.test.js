import test from 'ava';
import { lociflow, output } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const [A, B, C] = ['chr1\t1\t5\ta\n', 'chr2\t1\t5\tb\n', 'chr1\t3\t9\tc\n'];
const FILES = { 'a.bed': A, 'my b.bed': B, 'c.bed': C };

test('listed inputs follow the named ones, however the list was saved', async (t) => {
  const text = '\ufeff# cohort\r\n\r\n"my b.bed" \r\na.bed';
  const cwd = scratch(t, { ...FILES, plain: text, wide: Buffer.from(text, 'utf16le') })();
  for (const list of ['plain', 'wide'])
    t.is(await output(lociflow(['view', '--input-list', list, 'c.bed'], { cwd })), C + B + A);
  t.is(await output(lociflow(['view', '--input-list', 'plain', 'chr2'], { cwd })), B);
  t.is(await output(lociflow(['sort', '--input-list', '-'], { cwd, input: 'c.bed\na.bed\n' })), A + C);
  t.is(await output(lociflow(['pipe', '--input-list', '-', '--', 'cat'], { cwd, input: 'c.bed\na.bed\n' })), A + C);
});

test('a bad list is an error, and never means stdin', async (t) => {
  const lists = {
    empty: '\n# none\n',
    good: 'a.bed\n',
    'in/list': 'a.bed\nd.bed\n',
    'in/d.bed': A,
    twice: 'a.bed\n./a.bed\n',
  };
  const cwd = scratch(t, { ...FILES, ...lists })();
  for (const [words, status, message] of [
    [['empty'], 1, /empty: lists no inputs/],
    [['in/list'], 1, /in\/list.*line 2.*"d.bed".*beside the list/],
    [['good', '-o', 'a.bed'], 2, /would replace an input/],
    [['good', '-o', 'good'], 2, /would replace an input/],
    [['twice'], 0, /read twice/],
  ]) {
    const result = await lociflow(['view', '--input-list', ...words], { cwd, input: A });
    t.is(result.status, status, words.join(' '));
    t.regex(result.stderr, message);
  }
});
