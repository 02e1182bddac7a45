import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize, sep } from 'node:path';
import test from 'ava';
import { ROOT } from './support/run.js';

const LAYERS = ['model', 'io', 'formatters', 'streams', 'pipe', 'tools', 'cli', 'exports', 'index.ts'];
const IMPORT = /(?:from |import\(|import )['`]([^'`]+)['`]/g;

const rank = (path) => LAYERS.indexOf(path.split(sep)[0]);

function findViolations(file, text) {
  if (rank(file) < 0) return [`${file} is in no layer`];
  return [...text.matchAll(IMPORT)]
    .map(([, target]) => target)
    .filter((target) =>
      target.startsWith('.')
        ? rank(normalize(join(dirname(file), target))) > rank(file)
        : rank(file) === 0 && /^node:(?:fs|net|http|child_process|worker_threads)/.test(target),
    )
    .map((target) => `${file} imports ${target}`);
}

test('each layer imports only from those above it, and the model does no I/O', (t) => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((file) => /\.c?ts$/.test(file));
  t.true(files.length > 100);
  t.deepEqual(
    files.flatMap((file) => findViolations(file, readFileSync(join(ROOT, 'src', file), 'utf8'))),
    [],
  );
});

test('the check sees static, type and dynamic imports', (t) => {
  const text = `import { a } from '../cli/a.js'; import type { B } from '../io/b.js';
    await import('../pipe/c.js'); import { d } from './d.js'; import fs from 'node:fs';`;
  t.is(findViolations(join('model', 'x.ts'), text).length, 4);
});
