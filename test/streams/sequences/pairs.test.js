import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { fragments, read, readPairs, sort, writePairs } from 'lociflow';
import { generateSam } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { needing } from '../../support/needs.js';
import { output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { generateFastq, streamOf, textOf } from '../../support/sequences.js';

const SAM = generateSam({ pairs: 300 });
const fastqOf = (...titles) => streamOf(titles.map((title) => `@${title}\nAC\n+\nII\n`).join(''));

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

test('two files go through one stream and come back as they were', async (t) => {
  for (const suffixes of [
    ['/1', '/2'],
    [' 1:N:0', ' 2:N:0'],
    ['', ''],
  ]) {
    const texts = suffixes.map((suffix, seed) =>
      generateFastq({ seed, count: 500, title: (number) => `r${number}${suffix}` }),
    );
    const path = scratch(t, { 'a.fq': texts[0], 'b.fq': texts[1] });
    const interleaved = await textOf(readPairs(streamOf(texts[0], 1000), streamOf(texts[1], 777)));
    for (const source of [readPairs(path('a.fq'), path('b.fq')), read(streamOf(interleaved))]) {
      await writePairs({ first: path('1.fq'), second: path('2.fq') })(source);
      for (const mate of [1, 2]) sameText(t, readFileSync(path(`${mate}.fq`), 'latin1'), texts[mate - 1]);
    }
    t.regex(
      await textOf(readPairs(path('a.fq'), path('b.fq')), { format: 'sam', header: false }),
      /^r0\t77\t.*\nr0\t141\t/,
    );
  }
});

test('files that are not a pair are refused', async (t) => {
  const faults = [
    [['a', 'b'], ['a', 'c'], /record 2: "b" and "c" are not mates/],
    [['a', 'b'], ['a'], /ends after 1 reads, but .* goes on with "b"/],
    [['a'], ['a', 'b'], /ends after 1 reads/],
    [['a/2'], ['a/1'], /first reads first/],
    [['a/1'], ['a/1'], /not a first and a second read. One file may be given twice/],
    [['a', 'a'], ['a', 'a'], /a name may repeat within a file/],
  ];
  for (const [first, second, message] of faults)
    await t.throwsAsync(allRecords(readPairs(fastqOf(...first), fastqOf(...second))), { message });
});

test('a read without its mate needs a file for singles', async (t) => {
  const path = scratch(t);
  const outputs = { first: path('1.fq'), second: path('2.fq') };
  await t.throwsAsync(writePairs(outputs)(read(fastqOf('a/1', 'b/1', 'a/2'))), {
    message: /"b" has no mate.*--singles/,
  });
  await t.throwsAsync(writePairs({ ...outputs, singles: path('1.fq') })(read(fastqOf('a'))), { code: 'USAGE' });
  t.deepEqual(readdirSync(path()), []);
  await writePairs({ ...outputs, singles: path('s.fq') })(read(fastqOf('a/1', 'b/1', 'a/2')));
  t.deepEqual(
    ['1.fq', '2.fq', 's.fq'].map((name) => readFileSync(path(name), 'latin1').split('\n')[0]),
    ['@a/1', '@a/2', '@b/1'],
  );
});

needing('samtools')('alignments sorted by position give the pairs that samtools gives after collating', async (t) => {
  const path = scratch(t, { 'in.sam': SAM });
  await output(run('samtools', ['sort', '-n', '-o', path('in.bam'), path('in.sam')]));
  await output(run('samtools', ['fastq', '-N', '-1', path('a.fq'), '-2', path('b.fq'), path('in.bam')]));
  await writePairs({ first: path('1.fq'), second: path('2.fq.gz') })(read(path('in.sam')));
  const pairsOf = async (first, second) =>
    (await textOf(readPairs(path(first), path(second)), { format: 'tab6' })).split('\n').sort().join('\n');
  sameText(t, await pairsOf('1.fq', '2.fq.gz'), await pairsOf('a.fq', 'b.fq'));
});

test('fragments hold all records of a name', async (t) => {
  const reads = await allRecords(read(streamOf(SAM)));
  const grouped = await all(fragments(sort({ by: 'name' })(read(streamOf(SAM)))));
  t.is(grouped.length, new Set(reads.map(({ name }) => name)).size);
  t.true(grouped.some((fragment) => fragment.reads.length > 2));
  for (const { name, reads: own, first, second } of grouped) {
    t.is(own.length, reads.filter((record) => record.name === name).length);
    t.deepEqual([first.flags & 0x9c0, second.flags & 0x9c0], [0x40, 0x80]);
  }
  const primary = await all(fragments(read(streamOf(SAM)), { primaryOnly: true }));
  t.is(primary.length, grouped.length);
  t.true(primary.every(({ reads: own, first, second }) => own.length === 2 && first.name === second.name));
});

test('fragments refuse reads whose names are scattered, whatever the header says', async (t) => {
  for (const text of [SAM, SAM.replace('SO:coordinate', 'SO:unknown')]) {
    await t.throwsAsync(all(fragments(read(streamOf(text)))), { code: 'UNSORTED', message: /sort -n/ });
  }
});
