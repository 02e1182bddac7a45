import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import test from 'ava';
import { withoutHeader } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { tryPipe } from '../../support/pipe.js';
import { lociflow, output, sameText, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { FORMS } from './compare.js';
import { writeData } from './data.js';

const CHUNK_SIZES = [2500, 4700, 9000].map((size) => `--chunk-size ${size}`);
const LARGE_SIZES = [4700, 9000, 11_500].map((size) => `--chunk-size ${size}`);
const REAL_SIZES = [3000, 4200, 5000].map((size) => `--chunk-size ${size}`);
const RECORD_COUNTS = [50, 80, 110].map((count) => `--chunk-records ${count}`);
const PROGRAMS = [
  'bcftools',
  'bedtools',
  'bowtie2',
  'bwa',
  'featureCounts:subread',
  'freebayes',
  'minimap2',
  'samtools',
  'stringtie',
  'vt',
];
const FLAGS = {
  ...Object.fromEntries(
    ['chunk-size', 'chunk-records', 'flank', 'keep', 'expect', 'ignore-fields', 'sum'].map((name) => [
      name,
      { type: 'string' },
    ]),
  ),
  'run-empty': { type: 'boolean' },
};

/** bcftools mpileup takes a tenth of a second to start, so it gets fewer chunks. */
const startsSlowly = ({ script }) => script.includes('mpileup');
const toWords = (...texts) => texts.join(' ').split(' ').filter(Boolean);

/** Declares the tests of some recipes. Call it once in a test file: it changes the current folder. */
export function testRecipes(recipes) {
  const folder = mkdtempSync(join(tmpdir(), 'lociflow-test-'));
  test.before(() => {
    process.chdir(folder);
    return writeData();
  });
  test.beforeEach(() => process.chdir(folder));
  test.after.always(() => rmSync(folder, { recursive: true }));
  for (const recipe of recipes) {
    const { tool, script, inputs, cure, uncuttable, real } = recipe;
    const needs = PROGRAMS.filter((need) => script.includes(need.split(':')[0]));
    const sizes = inputs.endsWith('.fq') ? RECORD_COUNTS : startsSlowly(recipe) ? LARGE_SIZES : CHUNK_SIZES;
    if (uncuttable)
      needing(...needs)(`${tool}: --verify says that it can't be cut`, (t) => checkCaught(t, recipe, sizes));
    else if (cure) needing(...needs)(`${tool}: --verify names a cure that works`, (t) => checkCaught(t, recipe, sizes));
    else
      needing(...needs)(`${tool}: the serial result${recipe.orCaught ? ', or status 4' : ''}`, (t) =>
        checkSerial(t, recipe, sizes),
      );
    if (!real) continue;
    needing(...needs, DATA)(`${tool}: the serial result on real reads`, (t) => {
      enterRealData(mkdtempSync(join(folder, 'real-')));
      return checkSerial(t, recipe, REAL_SIZES);
    });
  }
}

function enterRealData(folder) {
  process.chdir(folder);
  symlinkSync(dataPath('na12878', 'reads.bam'), 'sample.bam');
  for (const name of ['ref.fa', 'ref.fa.fai']) symlinkSync(dataPath('na12878', name), name);
}

async function checkSerial(t, recipe, sizes) {
  const expected = await runSerially(recipe);
  for (const size of sizes) await checkRun(t, recipe, expected, size, size === sizes.at(-1) ? 'all' : true);
}

async function checkRun(t, recipe, expected, flags, verify) {
  const form = FORMS[recipe.compare ?? 'bytes'];
  const label = `${flags} ${verify === 'all' ? '--verify-all' : '--verify'}`;
  const options = { ...toOptions(toWords(recipe.options, flags)), shell: recipe.script, verify };
  const { error, records, warnings, report } = await tryPipe(toWords(recipe.inputs), options);
  if (recipe.orCaught && error?.exitStatus === 4) return t.is(records, '', label);
  t.is(error?.message, undefined, label);
  t.deepEqual(warnings, [], label);
  t.true(report.chunks.length >= 3, `${label}: ${report.chunks.length} chunks`);
  t.is(report.verification.verdict, 'same', label);
  t.true(report.verification.records > 0, `${label}: nothing was verified`);
  sameText(t, form(records), form(expected), `${label}: the results`);
}

/** This goes through the command line, whose status and message are what a user gets. */
async function checkCaught(t, recipe, sizes) {
  const result = scratch(t)('result');
  const expected = await runSerially(recipe);
  for (const size of sizes) {
    const words = toWords('pipe', recipe.inputs, recipe.options, size, '-j 2 --verify -o', result);
    const { status, stdout, stderr } = await lociflow([...words, '--shell', recipe.script]);
    const label = `${size}: ${stderr}`;
    t.is(status, 4, label);
    t.is(stdout, '', label);
    t.false(existsSync(result), label);
    t.regex(stderr, /\n {2}uncut: +\S.*\n {2}gathered: +\S/, label);
    if (recipe.uncuttable) {
      t.regex(stderr, /can't be cut/, label);
      continue;
    }
    const [, cure = ''] = /With (--.*?) the two agree/.exec(stderr) ?? [];
    t.true(cure.startsWith(recipe.cure), label);
    await checkRun(t, recipe, expected, `${size} ${cure}`, true);
  }
}

async function runSerially({ inputs, script, serial, prepare }) {
  if (prepare) await output(shell(prepare));
  const named = script.replace(/\{(?:inputs?|source)\}/, inputs).replace('{output}', 'serial.out');
  const printed = await output(shell(serial ?? `(${named}) < ${toWords(inputs)[0]}`));
  return withoutHeader(script.includes('{output}') ? readFileSync('serial.out', 'latin1') : printed);
}

/** The library's options for these flags. The last of two stands. */
function toOptions(args) {
  const entries = Object.entries(parseArgs({ args, options: FLAGS }).values).map(([flag, value]) => [
    flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    flag === 'ignore-fields' ? value.split(',') : /^\d+$/.test(value) ? Number(value) : value,
  ]);
  return Object.fromEntries(entries);
}
