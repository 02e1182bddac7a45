// npm run bench -- [--data FOLDER] [--seed N] [--rounds N] [--publish | --baseline CHECKOUT] [JOB...]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compareWithBaseline } from './baseline.js';
import { drawChart } from './chart.js';
import { generateData } from './data.js';
import { JOBS } from './jobs.js';
import { choicesTable, listExcesses, scaleTable, speedTable, toRows } from './report.js';
import { type JobResult, runJob } from './run-job.js';
import { measureScaling, type ScaleResults } from './scale.js';
import { ROOT, shell } from './shell.js';
import { tileReads } from './tile.js';

const REAL_READ_COPIES = 20;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string', default: join(ROOT, 'bench/data') },
    seed: { type: 'string', default: '8' },
    rounds: { type: 'string' },
    baseline: { type: 'string' },
    publish: { type: 'boolean' },
  },
});
const ids = [...JOBS.map(({ id }) => id), 'scale'];
const unknown = positionals.find((id) => !ids.includes(id));
if (unknown !== undefined) throw new Error(`there is no job ${unknown}. The jobs are ${ids.join(', ')}`);
const isWanted = (id: string): boolean => positionals.length === 0 || positionals.includes(id);
const jobs = JOBS.filter(({ id }) => isWanted(id));
if (values.baseline !== undefined && (values.publish || positionals.includes('scale'))) {
  throw new Error('--baseline goes with neither --publish nor scale');
}
const rounds =
  values.rounds === undefined
    ? { quick: 9, slow: 5, leastSeconds: 20 }
    : { quick: Number(values.rounds), slow: Number(values.rounds), leastSeconds: 0 };

const data = resolve(values.data);
generateData(data, Number(values.seed));
if (process.env.LOCIFLOW_TEST_DATA) {
  await tileReads(join(process.env.LOCIFLOW_TEST_DATA, 'na12878/chr20.bam'), join(data, 'real.bam'), REAL_READ_COPIES);
}

if (values.baseline !== undefined) {
  console.log(await compareWithBaseline(jobs, values.baseline, data, rounds));
  process.exit();
}

// Results are kept beside the data, so that a job can be run again by itself.
const resultsPath = join(data, 'results.json');
const results: { jobs: Record<string, JobResult>; scale: ScaleResults } = existsSync(resultsPath)
  ? JSON.parse(readFileSync(resultsPath, 'utf8'))
  : { jobs: {}, scale: {} };
const save = (): void => writeFileSync(resultsPath, JSON.stringify(results, undefined, 2));

for (const job of jobs) {
  delete results.jobs[job.id];
  try {
    results.jobs[job.id] = await runJob(job, data, rounds);
    console.error(
      job.id,
      JSON.stringify(results.jobs[job.id], (_, value) => value?.toPrecision?.(3) ?? value),
    );
  } catch (error) {
    console.error(`${job.id} failed: ${(error as Error).message}`);
    process.exitCode = 1;
  }
  save();
}
if (isWanted('scale')) results.scale = await measureScaling(data);
save();

const rows = toRows(JOBS, results.jobs);
const tables = { speed: speedTable(rows), choices: choicesTable(rows), scale: scaleTable(results.scale) };
console.log(Object.values(tables).join('\n\n'));
for (const line of listExcesses(rows)) console.error(line);
writeFileSync(join(values.publish ? join(ROOT, 'docs') : data, 'performance.svg'), drawChart(rows));
if (values.publish) {
  const page = join(ROOT, 'docs/performance.md');
  const fill = (_: string, name: keyof typeof tables): string => `<!-- ${name} -->\n${tables[name]}\n<!-- end -->`;
  writeFileSync(page, readFileSync(page, 'utf8').replace(/<!-- (\w+) -->.*?<!-- end -->/gs, fill));
  shell('npx biome format --write docs/performance.md', ROOT);
}
