import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { ROOT } from '../../support/run.js';
import { RECIPES } from './recipes.js';

const recipes = Object.values(RECIPES).flat();
const code = (text) => `\`${text}\``;

function describeResult({ uncuttable, cure, orCaught, compare }) {
  if (uncuttable) return `can't be cut: ${uncuttable}`;
  if (cure) return `caught, and cured by ${cure === '--' ? 'the option that it names' : code(cure)}`;
  if (orCaught) return 'serial, or caught';
  return { calls: 'serial calls', genotypes: 'serial genotypes' }[compare] ?? 'serial';
}

test('docs/recipes.md lists each command with its options and its result, and no other', (t) => {
  const rows = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8')
    .split('\n')
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim().replaceAll('\\|', '|')),
    )
    .filter((cells) => cells.length === 4 && cells[2].startsWith('`'));
  t.deepEqual(
    rows,
    recipes.map((recipe) => [
      recipe.tool,
      code(`${recipe.inputs} ${recipe.options}`.trim()),
      code(recipe.script),
      describeResult(recipe),
    ]),
  );
});

test("the matrix has 25 commands or more, and five that can't be cut", (t) => {
  t.true(new Set(recipes.map(({ script }) => script)).size >= 25);
  t.true(recipes.filter(({ uncuttable }) => uncuttable).length >= 5);
});
