import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import test from 'ava';
import { findProgram } from '../../../dist/io/find-program.js';
import { EVEN_SAM, until } from '../../support/pipe.js';
import { BIN, lociflow, output } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

// It notes its words and the variables that hold the secret, and then runs what follows the image.
const STAND_IN = `#!/bin/bash
here=\${0%/*}
printf '%s\\n' "\${0##*/}" "$@" >"$here/$1.part"; mv "$here/$1.part" "$here/$1"
[[ $1 = rm ]] && exit
for name in \${!APPTAINERENV_*} \${!SINGULARITYENV_*} KEY; do [[ \${!name} = sesame ]] && echo $name; done >"$here/secret"
until [[ $1 = *image* ]]; do shift; done
exec "\${@:2}"
`;

/** The PATH has no engine but the stand-ins. */
function setting(t, engines, here = 'a b') {
  const scripts = Object.fromEntries(engines.map((name) => [`bin/${name}`, STAND_IN]));
  const path = scratch(t, { 'data/in.sam': EVEN_SAM, 'image.sif': '', 'bin/none': '', ...scripts });
  for (const name of Object.keys(scripts)) chmodSync(path(name), 0o755);
  for (const name of ['cat', 'mv', 'sleep', 'nice']) symlinkSync(findProgram(name), path(`bin/${name}`));
  mkdirSync(path(here));
  const options = { cwd: path(here), env: { PATH: path('bin') } };
  const start = ['pipe', path('data/in.sam'), '--env', 'KEY=sesame', '--container'];
  const noted = (name) =>
    readFileSync(path(`bin/${name}`), 'utf8')
      .trimEnd()
      .split('\n');
  return { path, options, start, noted, pipe: (...words) => lociflow([...start, ...words], options) };
}

for (const engine of ['docker', 'podman']) {
  test.serial(`${engine} is given the user, the mounts, stdin, and the names of variables`, async (t) => {
    const { path, noted, pipe } = setting(t, [engine], 'a b:c');
    const text = await output(pipe('docker://my/image:1', '--env=OTHER=sesame', '--prefix=nice', '--', 'cat'));
    t.regex(text, /--env KEY=\.{3} .*^r29\t/ms);
    const words = noted('run');
    const here = realpathSync(path('a b:c'));
    const mounts = [here, path('data')].map((folder) => `--mount=type=bind,source=${folder},destination=${folder}`);
    const user = `--user=${process.getuid()}:${process.getgid()}`;
    const wanted = ['--rm', '--interactive', user, `--workdir=${here}`, '--env=KEY', '--env=LOCIFLOW_BED', ...mounts];
    t.deepEqual(
      wanted.filter((word) => !words.includes(word)),
      [],
    );
    t.deepEqual([words.slice(-3), noted('secret')], [['my/image:1', 'nice', 'cat'], ['KEY']]);
    t.notRegex(text + words.join(' '), /sesame/);
    t.false(existsSync(path('bin/rm')));
  });
}

for (const engine of ['apptainer', 'singularity']) {
  test.serial(`${engine} is given the mounts, and variables that it must not evaluate`, async (t) => {
    const { path, noted, pipe } = setting(t, [engine, 'docker']);
    t.regex(await output(pipe('../image.sif', '--', 'cat')), /^r29\t/m);
    const words = noted('exec');
    t.deepEqual(words.slice(0, 6), [engine, 'exec', '--cleanenv', '--no-eval', '--pwd', realpathSync(path('a b'))]);
    t.is(words[words.indexOf(path('data')) - 1], '--bind');
    t.deepEqual(
      [words.at(-2), noted('secret')],
      [realpathSync(path('image.sif')), [`${engine.toUpperCase()}ENV_KEY`, 'KEY']],
    );
    t.notRegex(words.join(' '), /sesame/);
    await output(pipe('my/image', '--engine', engine, '--', 'cat'));
    t.is(noted('exec').at(-2), 'docker://my/image');
  });
}

for (const ending of ['a timeout', 'SIGINT', 'SIGKILL']) {
  test.serial(`after ${ending} the container is removed by its name`, async (t) => {
    const { path, options, start, noted } = setting(t, ['docker']);
    const words = [BIN, ...start, 'image', ...(ending === 'a timeout' ? ['--timeout=3'] : []), '--', 'sleep', '600'];
    const child = spawn(process.execPath, words, { ...options, env: { ...options.env, TMPDIR: path() } });
    const exited = once(child, 'exit');
    await until(() => existsSync(path('bin/secret')));
    if (ending !== 'a timeout') child.kill(ending);
    await exited;
    await until(() => existsSync(path('bin/rm')));
    const name = noted('run').find((word) => word.startsWith('--name='));
    t.deepEqual(noted('rm'), ['docker', 'rm', '--force', name.slice('--name='.length)]);
  });
}

for (const [engines, here, words, status, message] of [
  [[], 'a', ['image'], 2, /needs podman or docker or apptainer or singularity on the PATH/],
  [['docker'], 'a', ['image', '--engine=podman'], 2, /needs podman on the PATH/],
  [['docker'], 'a', ['../image.sif', '--engine=docker'], 2, /docker can't run an image from a file.*Use apptainer/],
  [['docker'], 'a', ['library://image'], 2, /needs apptainer or singularity/],
  [[], 'a', ['image', '--engine=charliecloud'], 2, /ch-convert/],
  [['apptainer'], 'a', ['other.sif'], 1, /other.sif: there is no such image/],
  [['docker'], 'a', ['--privileged'], 2, /takes the name or path of an image/],
  [['docker'], 'a,b', ['image'], 2, /docker can't mount .*a,b, since its path has a ","/],
  [['apptainer'], 'a:b', ['image'], 2, /apptainer can't mount .*a:b, since its path has a ":"/],
]) {
  test.serial(`refused: ${message.source}`, async (t) => {
    const result = await setting(t, engines, here).pipe(...words, '--', 'cat');
    t.regex(result.stderr, message);
    t.is(result.status, status);
  });
}
