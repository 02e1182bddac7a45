import { copyFileSync, readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import { count, indexFile, LociflowError, read, write } from 'lociflow';
import { generateSam, seeded } from '../../support/generate.js';
import { AS_TEXT, linesOf, randomIntervals, writeIndexed } from '../../support/intervals.js';
import { readText } from '../../support/memory.js';
import { scratch } from '../../support/scratch.js';

const INTERVALS = randomIntervals(seeded(2), { count: 6000 });
const SAM = AS_TEXT.sam(INTERVALS);

test('an index written in the same pass equals one made later, on any number of threads', async (t) => {
  const path = scratch(t, { 'x.sam': AS_TEXT.sam(randomIntervals(seeded(2), { count: 20_000 })) });
  for (const threads of [1, 3]) {
    await write(path('x.bam'), { index: true, threads, level: 1 })(read(path('x.sam'), { threads }));
    await indexFile(path('x.bam'), { output: path('later'), threads });
    t.true(readFileSync(path('x.bam.bai')).equals(readFileSync(path('later'))));
  }
});

test('an output that cannot be indexed leaves neither file', async (t) => {
  const path = scratch(t);
  const unsorted = AS_TEXT.sam([INTERVALS[50], ...INTERVALS]);
  await t.throwsAsync(writeIndexed(path('x.bam'), unsorted), {
    code: 'UNSORTED',
    message: /x.bam.*chr1:\d+ comes after chr1:\d+.*lociflow sort/,
  });
  await t.throwsAsync(writeIndexed(path('x.sam'), SAM), { code: 'USAGE', message: /\.gz/ });
  await t.throwsAsync(writeIndexed(path('x.fq.gz'), SAM), { code: 'USAGE', message: /no index/ });
  await t.throwsAsync(write(new PassThrough(), { format: 'bam', index: true })(readText(SAM)), {
    code: 'USAGE',
    message: /regular file/,
  });
  t.deepEqual(readdirSync(path()), []);
});

test('a header that grows while the file is written gets an index of the final bytes', async (t) => {
  const path = scratch(t)('x.bam');
  async function* twoHeaders() {
    for (const contig of ['chr1', 'chr2']) yield* readText(AS_TEXT.sam([{ contig, start: 5, end: 9, name: contig }]));
  }
  await write(path, { index: true })(twoHeaders());
  t.is(await count()(read(path, { regions: ['chr2'], index: `${path}.bai` })), 1);
});

test('files without records are indexed', async (t) => {
  const path = scratch(t);
  for (const [name, text, format] of [
    ['x.bam', '@SQ\tSN:chr1\tLN:9\n', 'sam'],
    ['x.bed.gz', '', 'bed'],
    ['x.vcf.gz', AS_TEXT.vcf([]), 'vcf'],
  ]) {
    const [index] = await indexFile(await writeIndexed(path(name), text, format));
    t.is(await count()(read(path(name), { regions: ['chr1'], index })), 0);
  }
});

test('plain text and plain gzip are told how to recompress', async (t) => {
  const path = scratch(t, { 'x.bed': 'chr1\t1\t2\n', 'x.bed.gz': gzipSync('chr1\t1\t2\n') });
  await t.throwsAsync(indexFile(path('x.bed')), { message: /not compressed.*lociflow view/ });
  await t.throwsAsync(indexFile(path('x.bed.gz')), { message: /plain gzip.*lociflow view/ });
});

test('joined BGZF files with CRLF, a byte-order mark and no last newline are indexed', async (t) => {
  const path = scratch(t, { a: '\ufefftrack x\r\nchr1\t1\t2\r\n\r\n', b: 'chr2\t1\t2\r\nchr2\t50000\t50001' });
  const { compressBlocks } = await import('../../../dist/io/bgzf/compress.js');
  const { END_MARKER } = await import('../../../dist/io/bgzf/block.js');
  const { ByteWriter } = await import('../../../dist/model/byte-writer.js');
  const blocks = new ByteWriter();
  for (const name of ['a', 'b']) {
    compressBlocks(readFileSync(path(name)), 1, blocks);
    blocks.copy(END_MARKER);
  }
  writeFileSync(path('x.bed.gz'), blocks.written());
  const [index] = await indexFile(path('x.bed.gz'));
  t.deepEqual(await linesOf(read(path('x.bed.gz'), { regions: ['chr1', 'chr2:100'], index })), [
    'chr1\t1\t2',
    'chr2\t50000\t50001',
  ]);
});

test('an index of other data is refused by content, and an old date means nothing', async (t) => {
  const path = scratch(t);
  const query = () => count()(read(path('x.bam'), { regions: ['chr2'] }));
  const store = (intervals, index) => write(path('x.bam'), { level: 0, index })(readText(AS_TEXT.sam(intervals)));
  await store(INTERVALS, true);
  utimesSync(path('x.bam.bai'), 1, 1);
  const expected = await query();
  const others = {
    'the same size': INTERVALS.map((one) => ({ ...one, start: one.start + 40_000, end: one.end + 40_000 })),
    'one more': [...INTERVALS, INTERVALS.at(-1)],
    'one less': INTERVALS.slice(0, -1),
    'other records': randomIntervals(seeded(9)),
  };
  for (const [name, intervals] of Object.entries(others)) {
    await store(intervals, false);
    await t.throwsAsync(query(), { message: /x.bam.bai: this index belongs to other data.*lociflow index/ }, name);
  }
  await store(INTERVALS.slice(1), false);
  await indexFile(path('x.bam'), { csi: true });
  t.is(await query(), expected, 'a fresh CSI is taken past a stale BAI');
});

test("Picard's name for an index is found", async (t) => {
  const path = scratch(t);
  await writeIndexed(path('other.bam'), generateSam({ pairs: 5 }));
  await write(path('x.bam'))(readText(SAM));
  renameSync(path('other.bam.bai'), path('x.bai'));
  await t.throwsAsync(count()(read(path('x.bam'), { regions: ['chr1'] })), { message: /x.bai: this index/ });
});

test('a damaged index gives records or a typed error', async (t) => {
  const [path, random] = [scratch(t), seeded(4)];
  const intervals = randomIntervals(random, { count: 60 });
  let refused = 0;
  for (const [name, format, options] of [
    ['x.bam', 'sam', {}],
    ['x.bed.gz', 'bed', {}],
    ['x.vcf.gz', 'vcf', { csi: true }],
    ['x.bam', 'sam', { sbi: true, granularity: 7 }],
  ]) {
    const [made] = await indexFile(await writeIndexed(path(name), AS_TEXT[format](intervals), format), options);
    const bytes = name === 'x.bam' ? readFileSync(made) : gunzipSync(readFileSync(made));
    const asked = options.sbi ? { part: { number: 2, of: 3 } } : { regions: ['chr1:100000', 'chr10', '*'] };
    for (let round = 0; round < 50; round++) {
      const damaged = Buffer.from(bytes.subarray(0, random.chance(0.1) ? random.integer(0, bytes.length) : undefined));
      for (let left = 3; left > 0; left--)
        damaged[random.integer(0, random.pick([60, damaged.length]))] = random.pick([0, 1, 127, 255]);
      writeFileSync(path('damaged'), damaged);
      await count()(read(path(name), { ...asked, index: path('damaged'), onWarning: () => {} })).catch((error) => {
        if (!(error instanceof LociflowError)) throw error;
        refused++;
      });
    }
  }
  t.true(refused > 50);
});

test('an SBI has the layout of its specification, and its parts tile an unsorted BAM', async (t) => {
  const path = scratch(t);
  await write(path('x.bam'))(readText(AS_TEXT.sam(INTERVALS.toReversed())));
  const part = (number, of) => linesOf(read(path('x.bam'), { part: { number, of } }));
  await t.throwsAsync(part(1, 2), { message: /index --sbi/ });
  const sbi = readFileSync((await indexFile(path('x.bam'), { sbi: true }))[0]);
  const size = readFileSync(path('x.bam')).length;
  t.is(sbi.toString('latin1', 0, 4), 'SBI\x01');
  t.deepEqual(
    [4, 44, 52, 60, 84].map((at) => Number(sbi.readBigUInt64LE(at))),
    [size, 6000, 4096, 3, (size - 28) * 65536],
  );
  await indexFile(path('x.bam'), { sbi: true, granularity: 100 });
  const parts = await Promise.all([1, 2, 3, 4].map((number) => part(number, 4)));
  t.deepEqual(
    parts.map(({ length }) => length),
    [1500, 1500, 1500, 1500],
  );
  t.is(parts.flat().join(), (await linesOf(read(path('x.bam')))).join());
  copyFileSync(await writeIndexed(path('y.bam'), SAM), path('x.bam'));
  await t.throwsAsync(part(1, 2), { message: /other data/ });
});

test('a .bai.json gives the bytes of each contig inside the BAI', async (t) => {
  const [bai, json] = await indexFile(await writeIndexed(scratch(t)('x.bam'), generateSam()), { baiJson: true });
  const [bytes, { chunks }] = [readFileSync(bai), JSON.parse(readFileSync(json, 'utf8'))];
  let at = 8;
  const walked = [0, 1, 2].map(() => {
    const [start, bins] = [at, bytes.readInt32LE(at)];
    at += 4;
    for (let bin = 0; bin < bins; bin++) at += 8 + 16 * bytes.readInt32LE(at + 4);
    at += 4 + 8 * bytes.readInt32LE(at);
    return [start, at];
  });
  t.deepEqual([json, chunks, at + 8], [`${bai}.json`, walked, bytes.length]);
});
