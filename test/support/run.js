import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = fileURLToPath(new URL('../../bin/lociflow.js', import.meta.url));

/** Runs a program to its end. `stdout` is text in Latin-1, so that any bytes compare exactly; `bytes` is the same raw. */
export function run(program, words, { input, env, cwd } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, words.map(String), { cwd, env: { ...process.env, LOCIFLOW: BIN, ...env } });
    const [output, errors] = [[], []];
    child.stdout.on('data', (chunk) => output.push(chunk));
    child.stderr.on('data', (chunk) => errors.push(chunk));
    // A program may rightly exit before it has read everything.
    child.stdin.on('error', () => {}).end(input);
    child.on('error', reject).on('close', (status, signal) => {
      const bytes = Buffer.concat(output);
      resolve({ status, signal, bytes, stdout: bytes.toString('latin1'), stderr: Buffer.concat(errors).toString() });
    });
  });
}

export function lociflow(words, options) {
  return run(process.execPath, [BIN, ...words], options);
}

/** Runs a bash script with pipefail. `$LOCIFLOW` is the command line under test. */
export function shell(script, options) {
  return run('bash', ['-o', 'pipefail', '-c', script], options);
}

/** The stdout of a run that has to succeed. */
export async function output(running) {
  const { status, signal, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`exit ${status ?? signal}: ${stderr}`);
  return stdout;
}

/** Asserts that two outputs are equal and not empty. It shows the first line that differs, since a whole diff is slow. */
export function sameText(t, actual, expected, message = 'outputs') {
  t.true(expected.length > 0, `${message}: there is nothing to compare`);
  if (actual === expected) return;
  const [ours, theirs] = [actual.split('\n'), expected.split('\n')];
  const found = ours.findIndex((line, index) => line !== theirs[index]);
  const at = found < 0 ? ours.length : found;
  t.is(ours[at]?.slice(0, 2000) ?? null, theirs[at]?.slice(0, 2000) ?? null, `${message} differ at line ${at + 1}`);
  t.fail(`${message} differ far into line ${at + 1}`);
}
