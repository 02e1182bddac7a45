import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { writeData } from '../../pipe/matrix/data.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, sameText, shell } from '../../support/run.js';

export const bash = (script) => output(shell(`set -e; ${script}`));
export const records = (text) => text.replace(/^(?:##|@(?!SQ)).*\n/gm, '');

/** Call once in a test file. Its tests then run in a folder with the recipes' data. */
export function prepareFolder() {
  const folder = mkdtempSync(join(tmpdir(), "lociflow-test- it's a;b "));
  test.before(() => {
    process.chdir(folder);
    return writeData();
  });
  test.after.always(() => rmSync(folder, { recursive: true }));
}

/**
 * Runs `pipe WORDS --tool NAME CUT -o OUTPUT -- ARGS` for each cut, the first under --verify. `files` has, for each
 * file that this writes, the serial run's, which `serial` makes. The first is the output.
 */
export function compare(
  name,
  title,
  { needs, words, args = '', cuts, serial, files = { got: 'expected' }, tidy = records },
) {
  needing(...needs)(`${name} equals its serial run: ${title}`, async (t) => {
    await bash(serial);
    for (const [at, cut] of cuts.entries()) {
      const line = `pipe ${words} --tool ${name} ${cut} ${at === 0 ? '--verify' : ''} -o ${Object.keys(files)[0]} -- ${args}`;
      t.like(await lociflow(line.trim().split(/ +/)), { status: 0, stderr: '' }, line);
      for (const [ours, theirs] of Object.entries(files)) {
        const [got, expected] = await Promise.all([ours, theirs].map((file) => bash(`gzip -dcf ${file}`)));
        t.regex(expected, /^[^#@]/m);
        sameText(t, tidy(got, cut), tidy(expected, cut), `${ours} of ${line}`);
        rmSync(ours);
      }
    }
  });
}
