import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { AlignmentHeader, count, flagstat, Line, LineHeader, read, write } from 'lociflow';
import { convert } from '../../support/convert.js';
import { generateReference, generateSam, seeded } from '../../support/generate.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { recordBytes, SAMPLES } from '../rows/samples.js';
import { query } from './duckdb.js';

// Each contig has enough reads for a row group of its own.
const folder = mkdtempSync(join(tmpdir(), 'lociflow-test-'));
const [sam, parquet] = [join(folder, 'reads.sam'), join(folder, 'reads.parquet')];
test.before(async () => {
  writeFileSync(sam, generateSam({ pairs: 7000, reference: generateReference(1) }));
  await pipeline(read(sam), write(parquet));
});
test.after.always(() => rmSync(folder, { recursive: true }));

async function stored(path, format) {
  writeFileSync(path(`${format}.parquet`), await convert(SAMPLES[format], { from: { format }, format: 'parquet' }));
  return `'${path(`${format}.parquet`)}'`;
}

async function chunkOffset(column, group = 0) {
  const where = `path_in_schema = '${column}' AND row_group_id = ${group}`;
  return (await query(`SELECT data_page_offset FROM parquet_metadata('${parquet}') WHERE ${where}`))[0][0];
}

test.serial('DuckDB reads every value of every kind, and counts what we count', async (t) => {
  const path = scratch(t);
  for (const format of Object.keys(SAMPLES)) {
    const rows = await query(`FROM ${await stored(path, format)}`);
    t.true(rows.length > 0, format);
    t.is(rows.length, await pipeline(read(path(`${format}.parquet`)), count()), format);
  }
  const tags = `SELECT "end", integerTags['XU'], textTags['XE#2'], arrayTags['ML'] FROM '${path('sam.parquet')}' LIMIT 3`;
  t.deepEqual(await query(tags), [
    [14, 2 ** 32 - 1, null, null],
    [37, null, 'twice', null],
    [947, null, null, [1, 255]],
  ]);
  const sites = `SELECT info.AF, info.DB, otherInfo['DP'], genotypes[1].GT FROM '${path('vcf.parquet')}' OFFSET 1`;
  t.deepEqual(await query(sites), [
    [[0.5, 1e-5], true, null, '0/1'],
    [[Number.NaN], false, null, '0/0'],
    [[-Infinity], false, 'many', null],
  ]);
  t.deepEqual(await query(`SELECT attributes['tag'] FROM '${path('gtf.parquet')}' LIMIT 1`), [[['a', 'b']]]);
  t.deepEqual(await query(`SELECT max("end") FROM '${path('bed.parquet')}'`), [[5_000_000_010]]);
});

test.serial('DuckDB gets the same reads, and its filters on the statistics lose none', async (t) => {
  const lines = readFileSync(sam, 'latin1').match(/^[^@].*/gm);
  const expected = lines.map((line) => line.split('\t')).filter((fields) => fields[2] === 'chr2' && fields[3] > 5000);
  const columns = "name, flags::text, contig, (start + 1)::text, mappingQuality::text, coalesce(cigar, '*'), sequence";
  const rows = await query(`SELECT ${columns} FROM '${parquet}' WHERE contig = 'chr2' AND start >= 5000`);
  sameText(t, rows.join('\n'), expected.map((fields) => [...fields.slice(0, 6), fields[9]]).join('\n'));
});

test.serial('more distinct labels than two bytes can number survive', async (t) => {
  const path = scratch(t, { 'a.bed': Array.from({ length: 66_000 }, (_, at) => `c${at}\t${at}\t70000\n`).join('') });
  await pipeline(read(path('a.bed')), write(path('a.parquet'), { level: 0 }));
  t.deepEqual(await query(`SELECT count(*) FROM '${path('a.parquet')}' WHERE contig = 'c' || start`), [[66_000]]);
  t.deepEqual(await recordBytes(path('a.parquet'), { regions: ['c65999'] }), ['c65999\t65999\t70000']);
});

test.serial('many row groups come back in order, and threads change no byte', async (t) => {
  const lines = Array.from({ length: 17 * 4096 }, (_, at) => `c${at >> 12}\t${at}\t${at + 5}`);
  const path = scratch(t, { 'a.bed': `${lines.join('\n')}\n` });
  for (const threads of [1, 3]) await pipeline(read(path('a.bed')), write(path(`${threads}.parquet`), { threads }));
  t.true(readFileSync(path('1.parquet')).equals(readFileSync(path('3.parquet'))));
  t.deepEqual(await query(`SELECT num_row_groups FROM parquet_file_metadata('${path('3.parquet')}')`), [[17]]);
  sameText(t, (await recordBytes(path('3.parquet'))).join('\n'), lines.join('\n'));
});

test.serial('a region query equals a scan of the SAM', async (t) => {
  const random = seeded(5);
  const drawn = Array.from({ length: 3 }, () => random.integer(1, 5900));
  const regions = drawn.map((at) => [`${random.pick(['chr1', 'chr2', 'chr10'])}:${at}-${at + random.integer(0, 50)}`]);
  for (const options of [
    ...regions.map((one) => ({ regions: one })),
    { regions: ['10:1-900', '*'], aliases: 'auto' },
  ]) {
    sameText(t, (await recordBytes(parquet, options)).join('\n'), (await recordBytes(sam, options)).join('\n'));
  }
});

test.serial('a record that reaches into a region is found, with few fields too', async (t) => {
  const path = scratch(t);
  for (const [format, region] of [
    ['sam', 'chr1:900'],
    ['vcf', 'chr1:2999'],
    ['bed', 'chr1:2999'],
    ['gtf', 'chr1:99'],
  ]) {
    await stored(path, format);
    t.is(await pipeline(read(path(`${format}.parquet`), { regions: [region] }), count()), 1, format);
  }
});

test.serial('over HTTP a query fetches only its row group', async (t) => {
  const bytes = readFileSync(parquet);
  const asked = [];
  const server = createServer((request, response) => {
    const [start, last] = request.headers.range.match(/\d+/g).map(Number);
    const end = Math.min(last + 1, bytes.length);
    asked.push([start, end]);
    response
      .writeHead(206, { 'content-range': `bytes ${start}-${end - 1}/${bytes.length}` })
      .end(bytes.subarray(start, end));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close().closeAllConnections());
  const options = { regions: ['chr10:100-200'] };
  const found = await recordBytes(`http://127.0.0.1:${server.address().port}/reads.parquet`, options);
  sameText(t, found.join('\n'), (await recordBytes(sam, options)).join('\n'));
  const skipped = await chunkOffset('qualities', 1);
  t.false(asked.some(([start, end]) => start <= skipped && skipped < end));
});

test.serial('flagstat reads only its columns, and damage to those that are read is an error', async (t) => {
  const path = scratch(t);
  const damage = async (column) => {
    const bytes = readFileSync(parquet);
    bytes[(await chunkOffset(column, 2)) + 40] ^= 1;
    writeFileSync(path('damaged.parquet'), bytes);
    return path('damaged.parquet');
  };
  t.deepEqual(await pipeline(read(await damage('sequence')), flagstat()), await pipeline(read(sam), flagstat()));
  const message = /damaged\.parquet: byte \d+: damaged: the checksum of column sequence/;
  await t.throwsAsync(recordBytes(path('damaged.parquet'), { checking: 'lenient' }), { code: 'BAD_DATA', message });
  await t.throwsAsync(pipeline(read(await damage('flags')), flagstat()), { message: /column flags/ });
});

test.serial('a foreign file and a later version are refused clearly', async (t) => {
  const later = readFileSync(parquet, 'latin1').replace('{"lociflow":1', '{"lociflow":2');
  const path = scratch(t, { 'later.parquet': Buffer.from(later, 'latin1') });
  await query(`COPY (FROM '${parquet}' LIMIT 5) TO '${path('foreign.parquet')}'`);
  await t.throwsAsync(recordBytes(path('foreign.parquet')), { code: 'BAD_DATA', message: /not written by lociflow/ });
  await t.throwsAsync(recordBytes(path('later.parquet')), { code: 'BAD_DATA', message: /version 2.*Update/ });
  const lines = Readable.from([{ header: new LineHeader(), records: [Line.create('x')] }]);
  await t.throwsAsync(pipeline(lines, write(path('a.parquet.gz'))), { code: 'USAGE' });
});

test.serial('header lines that come late are stored', async (t) => {
  const path = scratch(t);
  const lines = ['@SQ\tSN:a\tLN:9', '@SQ\tSN:b\tLN:9'];
  const batches = [lines.slice(0, 1), lines].map((known) => ({ header: new AlignmentHeader(known), records: [] }));
  await pipeline(Readable.from(batches), write(path('late.parquet')));
  const reader = read(path('late.parquet'));
  t.deepEqual((await reader.header()).lines, lines);
  reader.close();
});

test.serial('coverage and filtered counts are the same as on the SAM', async (t) => {
  const byBase = ['coverage', '--per-base', '--min-base-quality', 20, '-r', 'chr2:500-900'];
  for (const words of [['coverage'], byBase, ['view', '-c', '-q', 20, '-F', 16]]) {
    const [ours, expected] = await Promise.all([parquet, sam].map((file) => output(lociflow([...words, file]))));
    sameText(t, ours, expected);
  }
});

needing('samtools')('flagstat prints what samtools prints, from a file and from a pipe', async (t) => {
  const expected = await output(run('samtools', ['flagstat', sam]));
  sameText(t, await output(lociflow(['flagstat', parquet])), expected);
  sameText(t, await output(lociflow(['flagstat'], { input: readFileSync(parquet) })), expected);
});

test.serial('the SQL in the manual runs, and finds rows', async (t) => {
  const path = scratch(t);
  await pipeline(read(sam), write(path('sample.parquet')));
  await pipeline(read(sam), write(path('reads'), { partitionSize: 5000 }));
  const files = { calls: await stored(path, 'vcf'), genes: await stored(path, 'gtf'), r1: await stored(path, 'fastq') };
  const page = readFileSync(new URL('../../../docs/parquet.md', import.meta.url), 'utf8');
  const examples = [...page.matchAll(/```sql\n(.*?)```/gs)];
  t.true(examples.length >= 5);
  for (const [, sql] of examples) {
    const located = sql.replace(/'(([\w/*]+)\.parquet)'/g, (_, file, name) => files[name] ?? `'${path(file)}'`);
    t.true((await query(located)).length > 0, sql);
  }
});
