import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeExampleData } from '../support/example-data.js';
import { needing } from '../support/needs.js';
import { output, ROOT, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';
import { assertWorkersDidTheJobs, runOnWorkers } from '../support/workers.js';

const SOURCES = ['assembly', 'bench', 'bin', 'docs', 'scripts', 'src', 'LICENSE', 'README.md', '.gitignore'];
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.tooling.json'];
const NPM_INSTALL = 'npm install --prefer-offline --no-audit --no-fund --loglevel error';

/** A copy of the sources, so that building there leaves this checkout's build alone; and an empty project beside it. */
async function setUp(t) {
  const path = scratch(t, { 'project/package.json': '{ "type": "module" }' });
  const filter = (source) => source !== join(ROOT, 'bench/data');
  for (const name of [...SOURCES, ...SETTINGS])
    cpSync(join(ROOT, name), path(`source/${name}`), { recursive: true, filter });
  await writeExampleData((name) => path(`project/${name}`));
  const env = { NODE_EXTRA_CA_CERTS: process.env.LOCIFLOW_TEST_CA_CERTS };
  return { path, install: (script, folder) => output(shell(script, { cwd: path(folder), env })) };
}

async function checkInstalled(t, path) {
  const inProject = (script) => output(shell(`PATH=$PWD/node_modules/.bin:$PATH; ${script}`, { cwd: path('project') }));
  const parallel = await inProject('lociflow pipe sample.bam --chunks 3 -j 2 --no-header -- lociflow call -T ref.fa');
  sameText(t, parallel, await inProject('lociflow view --no-header calls.vcf.gz'));

  const count = "awk -F '\\t' '$2 == \"sequences:\" { print $3 }'";
  const merged = await inProject(`lociflow pipe sample.bam --tool samtools-stats --chunks 3 | ${count}`);
  sameText(t, merged, await inProject('samtools view -c sample.bam'));

  await inProject(
    'lociflow view sample.bam -o one.sam; (cat one.sam; for i in $(seq 30); do grep -v ^@ one.sam; done) > many.sam',
  );
  const view = ['node_modules/.bin/lociflow', 'view', '-j', 2, '-l', 1, 'many.sam', '-o', 'many.bam'];
  assertWorkersDidTheJobs(t, await runOnWorkers(view, { cwd: path('project') }));

  cpSync(join(ROOT, 'test/package/consumer.ts'), path('project/consumer.ts'));
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: ['node'], skipLibCheck: false };
  writeFileSync(path('project/tsconfig.json'), JSON.stringify({ compilerOptions, files: ['consumer.ts'] }));
  symlinkSync(join(ROOT, 'node_modules/.bin/tsc'), path('tsc'));
  const starts = await inProject('../tsc >&2 && node consumer.js');
  sameText(t, starts, await inProject("lociflow view -r chr2 --no-header calls.vcf.gz | awk '{ print $2 - 1 }'"));
}

needing('npm', 'samtools')(
  'installed from a tarball, without its optional dependency, it works and its types resolve',
  async (t) => {
    t.timeout(600_000);
    const { path, install } = await setUp(t);
    symlinkSync(join(ROOT, 'node_modules'), path('source/node_modules'));
    await install('npm pack --loglevel error --pack-destination ..', 'source');
    const tarball = readdirSync(path()).find((name) => name.endsWith('.tgz'));
    await install(`${NPM_INSTALL} --omit optional ../${tarball}`, 'project');
    t.false(existsSync(path('project/node_modules/koffi')));
    await checkInstalled(t, path);
  },
);

needing(
  'npm',
  'git',
  'samtools',
)('installed from a git URL it works, and its types resolve', async (t) => {
  t.timeout(600_000);
  const { path, install } = await setUp(t);
  await install(
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm test',
    'source',
  );
  await install(`${NPM_INSTALL} "git+file://$(realpath ../source)"`, 'project');
  await checkInstalled(t, path);
});
