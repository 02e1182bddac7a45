import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import test from 'ava';
import { writeExampleData } from './support/example-data.js';
import { needing } from './support/needs.js';
import { BIN, ROOT, shell } from './support/run.js';
import { scratch } from './support/scratch.js';

// Blocks marked `sh` or `js` are run, in their page's order. What can't run here is marked `text` or `console`.
const BLOCK = /^```(sh|js)\n(.*?)^```/gms;
const PEERS = ['samtools', 'bcftools', 'freebayes', 'bedtools', 'bwa', 'minimap2', 'bgzip:tabix', 'tabix'];
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const data = mkdtempSync(join(tmpdir(), 'lociflow-test-'));
test.before(() => writeExampleData((name) => join(data, name)));
test.after.always(() => rmSync(data, { recursive: true }));

function createProject(t) {
  const path = scratch(t);
  cpSync(data, path(), { recursive: true });
  mkdirSync(path('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, path('node_modules/lociflow'));
  symlinkSync(BIN, path('node_modules/.bin/lociflow'));
  return path;
}

for (const page of pages) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = [...text.matchAll(BLOCK)];
  const code = blocks.map(([, , body]) => body.replace(/ # .*/g, '')).join('');
  const needs = PEERS.filter((peer) => new RegExp(`\\b${peer.split(':')[0]}\\b`).test(code));
  if (blocks.length === 0) continue;
  needing(...needs)(`the examples in ${page} run`, async (t) => {
    const path = createProject(t);
    const env = { PATH: path('node_modules/.bin') + delimiter + process.env.PATH };
    for (const [, language, body] of blocks) {
      if (language === 'js') writeFileSync(path('example.mjs'), body);
      // `head` ends a pipe early, which is no failure.
      const script =
        language === 'js' ? 'node example.mjs' : `set -e; head() { command head "$@"; cat > /dev/null; }\n${body}`;
      const { status, stderr } = await shell(script, { cwd: path(), env });
      t.is(status, 0, `${body}\n${stderr}`);
    }
  });
}

test('links between pages lead somewhere, and the README lists every page', (t) => {
  for (const page of pages) {
    const links = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map(
      ([, link]) => link,
    );
    for (const link of links) t.true(existsSync(join(ROOT, dirname(page), link)), `${page} links to ${link}`);
    if (page === 'README.md')
      t.deepEqual(
        pages.slice(1).filter((other) => !links.includes(other)),
        [],
      );
  }
});
