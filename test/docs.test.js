import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { count, read } from 'lociflow';
import { peersIn, prepareProjects, readExamples } from './support/doc-examples.js';
import { needing } from './support/needs.js';
import { ROOT } from './support/run.js';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const NAMED_OUTPUT =
  /(?: (?:-o|-1|-2|--singles|--report|--plot|--metrics|--false-\w+|>) |\b(?:write|writeFileSync)\(')([a-z][\w.-]*)/g;
const RECORD_FILE = /\.(?:sam|bam|cram|vcf|bcf|bed|bedgraph|interval_list|fa|fq|parquet|jsonl|lines)(?:\.gz)?$/;
/** The example data has no read without its mate, and the built-in caller finds its variants and no others. */
const RIGHTLY_EMPTY = ['singles.fq.gz', 'false.vcf', 'missed.vcf'];

const createProject = prepareProjects();

/** By name, a value that changes when the file is written. */
function stampFiles(path) {
  const names = readdirSync(path()).filter((name) => name !== 'node_modules');
  return new Map(names.map((name) => [name, statSync(path(name), { bigint: true }).ctimeNs]));
}

async function checkFile(path, name) {
  const file = path(name);
  if (statSync(file).isDirectory()) return readdirSync(file).length > 0 ? undefined : 'is an empty folder';
  if (RECORD_FILE.test(name)) {
    const records = await count()(read(file, { checking: 'strict', reference: path('ref.fa') }));
    return records > 0 || RIGHTLY_EMPTY.includes(name) ? undefined : 'has no records';
  }
  const text = String(name.endsWith('.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file));
  if (name.endsWith('.json')) JSON.parse(text);
  if (/\.(?:svg|html)$/.test(name) && !/<\/(?:svg|html)>\s*$/.test(text)) return 'is cut short';
  return text === '' ? 'is empty' : undefined;
}

/** Runs an example, and lists the ways in which it does not do what it says. */
async function findFaults({ path, run }, { language, code, shown }) {
  const before = stampFiles(path);
  const { status, stdout, stderr } = await (language === 'js' ? run('node --input-type=module', code) : run(code));
  if (status !== 0) return [`exits with ${status}: ${stderr}`];
  const written = [...stampFiles(path)].filter(([name, stamp]) => before.get(name) !== stamp).map(([name]) => name);
  const named = [...code.matchAll(NAMED_OUTPUT)].map(([, name]) => name);
  if (/--write-index|index: true/.test(code) && !written.some((name) => /\.(?:bai|crai|csi|tbi)$/.test(name)))
    return ['writes no index'];
  const faults = named.filter((name) => !written.includes(name)).map((name) => `does not write ${name}`);
  for (const name of written) {
    const fault = await checkFile(path, name).catch((error) => `is not valid: ${error.message}`);
    if (fault !== undefined) faults.push(`${name} ${fault}`);
  }
  // A header is no result, unless it is all that the command gives.
  const printed = code.startsWith('lociflow dict') ? stdout : stdout.replace(/^(?:#|@[A-Z]{2}\t).*\n/gm, '');
  const mustPrint = written.length === 0 || code.includes('console.log');
  if (mustPrint && /^[0\s]*$/.test(printed)) faults.push('prints no result');
  if (/\bNaN\b|\[object /.test(printed)) faults.push(`prints nonsense: ${printed.slice(0, 200)}`);
  if (shown !== undefined && stdout !== shown) faults.push(`prints what is not shown: ${stdout}`);
  return faults;
}

for (const page of pages) {
  const examples = readExamples(page);
  if (examples.length === 0) continue;
  const needs = peersIn(examples.map(({ code }) => code).join('\n'));
  needing(...needs)(`the examples in ${page} do what they say`, async (t) => {
    const project = createProject(t);
    const faults = [];
    for (const example of examples)
      faults.push(...(await findFaults(project, example)).map((fault) => `${example.code}\n${fault}`));
    t.deepEqual(faults, []);
  });
}

test.serial('an example that exits with 0 and does not do what it says is found out', async (t) => {
  const project = createProject(t);
  for (const [example, fault] of [
    [{ code: 'echo -o never.bam' }, /does not write never.bam/],
    [{ code: 'lociflow view sample.bam -q 255 -o none.bam' }, /none.bam has no records/],
    [{ code: 'dd if=sample.bam of=short.bam count=40' }, /short.bam is not valid/],
    [{ code: 'lociflow view -q 255 sample.bam' }, /prints no result/],
    [{ code: 'echo 1 --write-index' }, /writes no index/],
    [{ code: 'echo 1', shown: '2\n' }, /prints what is not shown/],
  ]) {
    t.regex((await findFaults(project, example)).join('\n'), fault);
  }
});

const readPage = (page) => readFileSync(join(ROOT, page), 'utf8');
const linksOf = (page) => [...readPage(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
const anchorsOf = (page) =>
  [...readPage(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('links lead to a file and a heading that are there', (t) => {
  for (const page of pages) {
    for (const [link, file, anchor] of linksOf(page)) {
      const target = file === '' ? page : join(dirname(page), file);
      t.true(existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)), `${page}: ${link}`);
    }
  }
});

test('the README lists every page', (t) => {
  const listed = linksOf('README.md').map(([, file]) => file);
  t.deepEqual(
    pages.slice(1).filter((page) => !listed.includes(page)),
    [],
  );
});
