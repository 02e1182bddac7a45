import { mkdirSync, readdirSync } from 'node:fs';
import test from 'ava';
import { kmers, read } from 'lociflow';
import { generateSam, seeded } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { convert, generateFastq, streamOf, textOf } from '../../support/sequences.js';

const sorted = (text) => text.split('\n').sort().join('\n');
const counted = (text, options) => textOf(kmers(options)(read(streamOf(text), options)));
const COMPLEMENTS = { A: 'T', C: 'G', G: 'C', T: 'A' };

function countPlainly(sequences, { k, canonical }) {
  const counts = new Map();
  for (const segment of sequences
    .join('N')
    .toUpperCase()
    .split(/[^ACGT]/)) {
    const reverse = Array.from(segment, (base) => COMPLEMENTS[base])
      .reverse()
      .join('');
    for (let at = 0; at + k <= segment.length; at++) {
      const own = segment.slice(at, at + k);
      const kmer = canonical ? [own, reverse.substr(segment.length - at - k, k)].sort()[0] : own;
      counts.set(kmer, (counts.get(kmer) ?? 0) + 1);
    }
  }
  return [...counts].map((row) => `${row.join('\t')}\n`).join('');
}

test('counts equal a plain count, for every k', async (t) => {
  const random = seeded(1);
  const genome = random.bases(4500);
  const reads = Array.from({ length: 40 }, () => genome.substr(random.integer(0, 4000), random.integer(0, 120)));
  const sequences = [
    genome,
    ...reads,
    'A'.repeat(700),
    'T'.repeat(300),
    'AC'.repeat(200),
    genome.slice(0, 900).replaceAll('ACG', 'ANG').toLowerCase(),
  ];
  const text = sequences.map((bases) => `>s\n${bases}\n`).join('');
  for (const k of [...Array.from({ length: 34 }, (_, index) => index + 1), 64, 255, 1024]) {
    for (const canonical of [false, true]) {
      sameText(
        t,
        sorted(await counted(text, { k, canonical, threads: 1 })),
        sorted(countPlainly(sequences, { k, canonical })),
        `k ${k}`,
      );
    }
  }
});

test('the order depends on neither threads, memory nor the order of the reads', async (t) => {
  const text = generateFastq({ count: 2500, longest: 100, title: () => 'x'.repeat(800) });
  const reversed = text
    .match(/(?:.*\n){4}/g)
    .reverse()
    .join('');
  const path = scratch(t, { 'in.fq': text });
  mkdirSync(path('spill'));
  for (const k of [6, 11, 21, 40]) {
    const expected = await counted(reversed, { k, threads: 1 });
    let spilled = 0;
    const watch = async function* (source) {
      for await (const batch of source) {
        spilled += readdirSync(path('spill')).length;
        yield batch;
      }
    };
    const stage = kmers({ k, threads: 3, memory: 10_000, temporaryFolder: path('spill') });
    sameText(t, await textOf(watch(stage(read(path('in.fq'), { threads: 3 })))), expected, `k ${k}`);
    t.true(spilled > 0);
    t.deepEqual(readdirSync(path('spill')), []);
  }
});

test('k-mers that span the parts of a long sequence count once', async (t) => {
  const unit = seeded(2).bases(1000);
  const lines = await allRecords(kmers({ k: 21 })(read(streamOf(`>a\n${unit.repeat(2100)}${unit.slice(0, 20)}\n`))));
  t.is(lines.length, 1000);
  t.deepEqual([...new Set(lines.map(({ text }) => text.split('\t')[1]))], ['2100']);
});

test('alignments count as the reads that were sequenced', async (t) => {
  const sam = generateSam({ pairs: 200 });
  sameText(t, await counted(sam, { k: 15 }), await counted(await convert(sam, 'fastq'), { k: 15 }));
  await t.throwsAsync(counted('chr1\t1\t5\n', { k: 3 }), { code: 'USAGE' });
  t.throws(() => kmers({ k: 0 }), { code: 'USAGE' });
  t.is(await counted('>a\nAC\n', { k: 3 }), '');
});

needing('jellyfish')('kmers prints what jellyfish counts', async (t) => {
  const path = scratch(t, { 'a.fq': generateFastq({ count: 2000 }), 'b.fa': await convert(generateSam(), 'fasta') });
  const inputs = [path('a.fq'), path('b.fa')];
  for (const [k, strands, least] of [
    [21, [], 1],
    [31, ['-C'], 2],
    [45, ['-C'], 1],
  ]) {
    await output(run('jellyfish', ['count', '-m', k, ...strands, '-s', '1M', '-o', path('counts'), ...inputs]));
    const expected = await output(run('jellyfish', ['dump', '-c', '-t', '-L', least, path('counts')]));
    sameText(
      t,
      sorted(await output(lociflow(['kmers', '-k', k, ...strands, '--min-count', least, ...inputs]))),
      sorted(expected),
    );
  }
});
