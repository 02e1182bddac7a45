import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import test from 'ava';
import { count, flagstat, formatFlagstat, readAlignments } from 'lociflow';
import { fitNeeds, needsOf } from '../../../dist/formatters/cram/needs.js';
import { samtools } from '../../support/alignments.js';
import { cramFolder, findSliceBlocks } from '../../support/cram.js';
import { generateReference, samHeader, toFasta } from '../../support/generate.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, sameText } from '../../support/run.js';

const withSamtools = needing('samtools');
const THREADS = [1, 3];
const WAYS = [
  'version=3.0',
  'version=3.1,archive',
  'use_bzip2=1,use_lzma=1,level=9',
  'no_ref=1',
  'embed_ref=1',
  'lossy_names=1',
  'multi_seq_per_slice=1',
  'slices_per_container=3',
];

const view = (file, threads, ...words) => lociflow(['view', file, '--no-header', '-j', threads, ...words]);
const flagstatOf = async (file, options) => formatFlagstat(await flagstat()(readAlignments(file, options), {}));

withSamtools(
  "view and flagstat give samtools' results on any number of threads, however reads are stored",
  async (t) => {
    const { encode, reference } = cramFolder(t);
    for (const way of WAYS) {
      const file = await encode('x.cram', `${way},seqs_per_slice=50`);
      sameText(t, await output(view(file, 3, '-T', reference)), await samtools('view', '-T', reference, file), way);
      const expected = await samtools('flagstat', file);
      for (const threads of THREADS) sameText(t, await flagstatOf(file, { threads }), expected, way);
    }
  },
);

withSamtools('regions leave out slices of a container, with and without an index', async (t) => {
  const { encode, reference } = cramFolder(t);
  const file = await encode('x.cram', 'seqs_per_slice=20,slices_per_container=3');
  await samtools('index', file);
  const expected = await samtools('view', '-T', reference, file, 'chr1:500-4000');
  for (const words of [[], ['--no-index']]) {
    sameText(t, await output(view(file, 3, '-T', reference, '-r', 'chr1:500-4000', ...words)), expected);
  }
  const counted = await count()(readAlignments(file, { regions: ['chr1:500-4000'], threads: 3 }), {});
  t.is(counted, expected.trimEnd().split('\n').length);
});

withSamtools('coverage, which needs no names, tags or qualities, is that of the SAM', async (t) => {
  const { encode, path } = cramFolder(t);
  const file = await encode('x.cram');
  sameText(
    t,
    await output(lociflow(['coverage', file, '-j', 3])),
    await output(lociflow(['coverage', path('in.sam')])),
  );
});

withSamtools('the first fault is reported, after the same records, on any number of threads', async (t) => {
  const { encode, path, reference } = cramFolder(t);
  const file = await encode('x.cram', 'seqs_per_slice=50');
  const bytes = readFileSync(file);
  const blocks = findSliceBlocks(bytes);
  const damaged = Buffer.from(bytes.subarray(0, -100));
  for (const share of [0.5, 0.6]) damaged[blocks[Math.floor(share * blocks.length)].content] ^= 1;
  writeFileSync(path('damaged.cram'), damaged);
  const bases = generateReference(5);
  const changed = `${bases.chr1.slice(0, 3000)}${'N'.repeat(20)}${bases.chr1.slice(3020)}`;
  writeFileSync(path('other.fa'), toFasta({ ...bases, chr1: changed }));
  await samtools('faidx', path('other.fa'));
  for (const [input, fasta, message] of [
    [path('damaged.cram'), reference, /byte \d+: .*wrong CRC/],
    [file, path('other.fa'), /record \d+: .*wrong MD5/],
  ]) {
    const [one, three] = await Promise.all(THREADS.map((threads) => view(input, threads, '-T', fasta)));
    t.like(three, { status: 1, stderr: one.stderr });
    t.regex(three.stderr, message);
    sameText(t, three.stdout, one.stdout);
  }
  await t.throwsAsync(flagstatOf(path('damaged.cram'), { threads: 3 }), { message: /wrong CRC/ });
  await t.throwsAsync(flagstatOf(file, { reference: path('other.fa') }), { message: /wrong MD5/ });
});

withSamtools('flagstat decompresses no qualities, and still checks their CRC', async (t) => {
  const { encode, path, reference } = cramFolder(t);
  const file = await encode('x.cram', 'seqs_per_slice=10000');
  const bytes = readFileSync(file);
  const { start, end } = findSliceBlocks(bytes).reduce((one, other) =>
    other.end - other.start > one.end - one.start ? other : one,
  );
  const unknownMethod = 99;
  bytes[start] = unknownMethod;
  writeFileSync(path('y.cram'), bytes);
  await t.throwsAsync(flagstatOf(path('y.cram')), { message: /wrong CRC/ });
  bytes.writeUInt32LE(crc32(bytes.subarray(start, end)), end);
  writeFileSync(path('y.cram'), bytes);
  sameText(t, await flagstatOf(path('y.cram')), await samtools('flagstat', file));
  t.regex((await view(path('y.cram'), 1, '-T', reference)).stderr, /compression method 99/);
});

test('a series that shares its block with a needed one is decoded too', (t) => {
  const external = (blockContentId) => ({ codecId: 1, parameters: { blockContentId } });
  const huffman = (...bitLengths) => ({ codecId: 3, parameters: { bitLengths } });
  const array = (lengthsEncoding, valuesEncoding) => ({ codecId: 4, parameters: { lengthsEncoding, valuesEncoding } });
  const decodesAll = (dataSeriesEncoding, tagEncoding = {}) =>
    fitNeeds(needsOf(['flags']), { dataSeriesEncoding, tagEncoding }).tags;
  t.false(decodesAll({ BF: external(1), AP: external(2), QS: external(2) }));
  t.false(decodesAll({ BF: huffman(1, 1), RL: huffman(0) }));
  t.true(decodesAll({ BF: external(1), AP: external(1) }));
  t.true(decodesAll({ BF: huffman(1, 1), RL: huffman(1, 1) }));
  t.true(decodesAll({ BF: external(1) }, { XXZ: array(external(1), external(2)) }));
});

withSamtools('a container of very many reads, or of reads far apart, is decoded in order', async (t) => {
  const bases = { c: 'ACGT'.repeat(2_200_000) };
  const read = (start) => `r\t0\tc\t${start}\t9\t4M\t*\t0\t0\tACGT\t*\n`;
  const sam = samHeader(bases) + read(1).repeat(210_001) + read(8_700_001);
  const { encode, reference } = cramFolder(t, { reference: bases, sam });
  const file = await encode('x.cram', 'seqs_per_slice=210000');
  sameText(t, await output(view(file, 3, '-T', reference)), await samtools('view', '-T', reference, file));
});
