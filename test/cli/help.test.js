import test from 'ava';
import { COMMAND_NAMES } from '../../dist/cli/catalog.js';
import { loadCommand } from '../../dist/cli/load-command.js';
import { describeProgress } from '../../dist/cli/progress-line.js';
import { needing } from '../support/needs.js';
import { lociflow, output, run, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

test("every command's help has an example of it", async (t) => {
  for (const name of COMMAND_NAMES)
    t.regex((await loadCommand(name)).examples.join('\n'), new RegExp(`lociflow ${name}\\b`));
  t.regex(await output(lociflow(['help', 'flagstat'])), /Examples:\n {2}lociflow flagstat/);
});

test('the top help lists every command, and --version is the package’s', async (t) => {
  const help = await output(lociflow(['--help']));
  for (const name of COMMAND_NAMES) t.regex(help, new RegExp(`^ {2}${name} `, 'm'));
  const version = await output(lociflow(['--version']));
  t.regex(version, /^\d+\.\d+\.\d+\n$/);
  t.is(await output(lociflow(['-V'])), version);
});

test('a mistyped command or option suggests the nearest, with status 2', async (t) => {
  for (const [words, nearest] of [
    [['flagstta'], 'flagstat'],
    [['view', '--regoin', 'chr1'], '--region'],
  ]) {
    const { status, stdout, stderr } = await lociflow(words);
    t.deepEqual([status, stdout], [2, '']);
    t.regex(stderr, new RegExp(`^lociflow: unknown .*Did you mean ${nearest}\\?`));
  }
  t.is((await lociflow([])).status, 2);
});

test("a tool's option without the -- before it gets that advice", async (t) => {
  const { status, stderr } = await lociflow(['pipe', 'in.bam', 'freebayes', '-f', 'ref.fa']);
  t.deepEqual(
    [status, stderr],
    [2, "lociflow: unknown option '-f'. If it is the tool's, put -- before the tool's name\n"],
  );
});

test('progress gives the share, the rate and the time left', (t) => {
  t.is(describeProgress({ done: 50e6, total: 200e6, unit: 'bytes' }, 10), '25%  50 of 200 MB  5.0 MB/s  30 s left');
  t.is(describeProgress({ done: 4, total: undefined, unit: 'chunks' }, 2), '4 chunks  2.0 chunks/s');
});

test('bash completes commands, options and formats', async (t) => {
  const script = `source <($LOCIFLOW completion bash)
    try() { COMP_WORDS=(lociflow "$@"); COMP_CWORD=$#; _lociflow; echo "\${COMPREPLY[*]}"; }
    try flag; try pipe --chunk-s; try view -O bc; try join --type an; try view sam`;
  t.is(await output(shell(script)), 'flagstat\n--chunk-size\nbcf\nanti\n\n');
});

needing('zsh')('zsh completes commands, options and formats', async (t) => {
  const path = scratch(t, { _lociflow: await output(lociflow(['completion', 'zsh'])) });
  // Completion works only in a line editor, so a second zsh runs on a pseudo-terminal.
  const script = `zmodload zsh/zpty; zpty inner zsh -f -i
    zpty -w inner 'autoload compinit; compinit -u -D; source ./_lociflow; lociflow() { print -r -- "$@" >> typed }'
    zpty -w inner $'lociflow flag\\t'; zpty -w inner $'lociflow pipe --chunk-s\\t'; zpty -w inner $'lociflow view -O bc\\t'
    zpty -w inner exit; zpty -r inner > /dev/null; cat typed`;
  t.is(await output(run('zsh', ['-f', '-c', script], { cwd: path() })), 'flagstat\npipe --chunk-size\nview -O bcf\n');
});
