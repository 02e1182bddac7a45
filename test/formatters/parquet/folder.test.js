import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { read, write } from 'lociflow';
import { generateSam } from '../../support/generate.js';
import { lociflow, output, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { recordBytes } from '../rows/samples.js';
import { query } from './duckdb.js';

const sam = generateSam({ pairs: 400 });
const partition = (path, name, partitionSize = 5000) =>
  pipeline(read(path(name)), write(path('out'), { partitionSize }));
const partsOf = (path) => JSON.parse(readFileSync(path('out/_lociflow.json'))).parts.map((part) => `out/${part.path}`);

test.serial('a folder reads back as its input, here and in DuckDB', async (t) => {
  const path = scratch(t, { 'a.sam': sam });
  await output(lociflow(['view', path('a.sam'), '--no-pg', '--partition-size', '5k', '-o', path('out/')]));
  sameText(t, await output(lociflow(['view', '--no-pg', path('out')])), sam);
  const table = `read_parquet('${path('out')}/**/*.parquet', hive_partitioning = true)`;
  const fitting = await query(`SELECT count(*) FROM ${table} WHERE bin = start // 5000 OR contig IS NULL`);
  t.deepEqual(fitting, [[sam.match(/^[^@]/gm).length]]);
  sameText(t, await output(lociflow(['pipe', '--no-pg', path('out'), '--feed', 'sam', '--', 'cat'])), sam);
  const onItself = await lociflow(['view', path('out'), '--partition-size', '9k', '-o', path('out')]);
  t.regex(onItself.stderr, /would replace an input/);
});

test.serial('a query finds what starts in an earlier bin, and opens no needless part', async (t) => {
  const path = scratch(t, { 'a.bed': 'c\t1\t900\nc\t200\t210\nc\t850\t860\n' });
  await partition(path, 'a.bed', 100);
  rmSync(path(partsOf(path)[1]));
  t.deepEqual(await recordBytes(path('out'), { regions: ['c:855'] }), ['c\t1\t900', 'c\t850\t860']);
  t.deepEqual(await recordBytes(path('out'), { regions: ['c:2000-3000'] }), []);
  await t.throwsAsync(recordBytes(path('out'), { regions: ['d'] }), { code: 'CONTIG_MISMATCH' });
});

test.serial('any contig name is safe as a path, on disk and in a URL', async (t) => {
  const names = ['../../up', 'a/b', '..', 'HLA-A*01:01', 'a=b c%41', 'é', 'NULL', 'chrA', 'chra', '$(x)'];
  const lines = [...names, 'x'.repeat(400), `${'x'.repeat(400)}y`].map((name) => `${name}\t1\t2`);
  const path = scratch(t, { 'a.bed': `${lines.join('\n')}\n` });
  await partition(path, 'a.bed');
  t.deepEqual(readdirSync(path()).sort(), ['a.bed', 'out']);
  const expected = await recordBytes(path('a.bed'));
  t.deepEqual(await recordBytes(path('out')), expected);
  const seen = await query(`SELECT contig FROM '${path('out')}/**/*.parquet' WHERE length(contig) < 99`);
  t.deepEqual(seen.flat().sort(), names.toSorted());

  const server = createServer((request, response) => {
    const bytes = readFileSync(path(decodeURIComponent(request.url)));
    const [start, last] = request.headers.range.match(/\d+/g).map(Number);
    const end = Math.min(last + 1, bytes.length);
    response
      .writeHead(206, { 'content-range': `bytes ${start}-${end - 1}/${bytes.length}` })
      .end(bytes.subarray(start, end));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close().closeAllConnections());
  t.deepEqual(await recordBytes(`http://127.0.0.1:${server.address().port}/out/`), expected);
});

test.serial('unsorted records keep their order, up to a limit', async (t) => {
  const shuffled = (count) => Array.from({ length: count }, (_, at) => `c${at % 2}\t${at}\t5000\n`).join('');
  const path = scratch(t, { 'few.bed': shuffled(7), 'many.bed': shuffled(1100) });
  await partition(path, 'few.bed');
  await t.throwsAsync(partition(path, 'many.bed'), { code: 'UNSORTED', message: /lociflow sort/ });
  t.deepEqual(await recordBytes(path('out')), await recordBytes(path('few.bed')));
  t.deepEqual(readdirSync(path()).sort(), ['few.bed', 'many.bed', 'out']);
});

test.serial('a missing, swapped or cut part is an error, and so is a changed list', async (t) => {
  const path = scratch(t, { 'a.sam': sam });
  const list = path('out/_lociflow.json');
  const faults = [
    [(parts) => rmSync(parts[2]), /part-00002.parquet is missing/],
    [(parts) => copyFileSync(parts[1], parts[2]), /part-00002.parquet: is not the part that was written/],
    [(parts) => writeFileSync(parts[2], readFileSync(parts[2]).subarray(0, 900)), /truncated/],
    [() => writeFileSync(list, readFileSync(list, 'utf8').replace('"end": ', '"end": -')), /_lociflow.json is damaged/],
  ];
  for (const [harm, message] of faults) {
    await partition(path, 'a.sam');
    harm(partsOf(path).map((part) => path(part)));
    await t.throwsAsync(recordBytes(path('out')), { code: 'BAD_DATA', message });
  }
});

test.serial('a folder appears whole or not at all, and replaces only an earlier output', async (t) => {
  const path = scratch(t, { 'bad.sam': `${sam}bad\n`, 'empty.bed': '', 'a.fq': '@r\nA\n+\nI\n' });
  await t.throwsAsync(partition(path, 'bad.sam'), { code: 'BAD_DATA' });
  await t.throwsAsync(partition(path, 'a.fq'), { code: 'USAGE', message: /no position/ });
  t.deepEqual(readdirSync(path()).sort(), ['a.fq', 'bad.sam', 'empty.bed']);
  await partition(path, 'empty.bed');
  t.deepEqual(await recordBytes(path('out')), []);
  t.deepEqual(await query(`SELECT count(*) FROM '${path('out')}/**/*.parquet'`), [[0]]);
  writeFileSync(path('out/notes.txt'), 'mine');
  await t.throwsAsync(partition(path, 'empty.bed'), { code: 'IO', message: /did not write/ });
  t.true(existsSync(path('out/notes.txt')));
});
