import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import * as library from 'lociflow';
import { describeLibrary } from '../../build/scripts/describe-library.js';
import { COMMAND_NAMES } from '../../dist/cli/catalog.js';
import { loadCommand } from '../../dist/cli/load-command.js';
import { buildCommand } from '../../dist/cli/program.js';
import { ROOT, sameText } from '../support/run.js';
import { describeCommands } from './command-reference.js';

// These files show each change of the API in a diff, and `npm run snapshot` writes them again.
// released.test.js holds them to what has been promised.
function check(t, file, current) {
  if (process.env.LOCIFLOW_UPDATE_SNAPSHOTS) writeFileSync(join(ROOT, file), current);
  sameText(t, current, readFileSync(join(ROOT, file), 'utf8'), `the build and ${file} (see npm run snapshot)`);
}

const commands = await Promise.all(COMMAND_NAMES.map(async (name) => buildCommand(name, await loadCommand(name))));

test("the library's declarations are those of the snapshot", (t) => {
  const current = describeLibrary(join(ROOT, 'dist/index.d.ts'));
  for (const name of Object.keys(library))
    t.regex(current, new RegExp(`^(abstract )?(class|function|const) ${name}\\b`, 'm'));
  check(t, 'test/api/library.txt', current);
});

test("every command's arguments and options are those of the snapshot", (t) => {
  const lines = commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags, argChoices }) =>
      `${command.name()} ${flags} ${argChoices?.join('|') ?? ''}`.trimEnd(),
    ),
  ]);
  check(t, 'test/api/commands.txt', `${lines.join('\n')}\n`);
});

test('the command reference is what the help says', (t) => {
  const page = readFileSync(join(ROOT, 'docs/commands.md'), 'utf8');
  const marker = '<!-- The rest is written by `npm run snapshot`. -->\n';
  check(t, 'docs/commands.md', `${page.split(marker)[0]}${marker}\n${describeCommands(commands)}`);
});
