import { createReadStream, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import test from 'ava';
import { ContigError, count, DataError, readAlignments } from 'lociflow';
import { readAsSam, samtools, streamOf } from '../../support/alignments.js';
import { cramFolder, findSliceBlocks } from '../../support/cram.js';
import { generateReference, generateSam, samHeader, seeded, toFasta, withoutHeader } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { sameText } from '../../support/run.js';

const END_MARKER_SIZE = 38;
const withSamtools = needing('samtools');

needing(DATA, 'samtools')("each legal CRAM file of hts-specs, and real reads, give htslib's records", async (t) => {
  const files = ['3.0/passed', '3.1'].flatMap((folder) =>
    readdirSync(dataPath('hts-specs/cram', folder))
      .filter((name) => name.endsWith('.cram'))
      .map((name) => [dataPath('hts-specs/cram', folder, name), dataPath('hts-specs/cram/ce.fa')]),
  );
  t.true(files.length > 60);
  for (const [path, reference] of [...files, [dataPath('na12878/reads.cram'), dataPath('na12878/ref.fa')]]) {
    const expected = await samtools('view', '-h', '--no-PG', '-T', reference, path);
    sameText(t, `${await readAsSam(path, { reference, checking: 'strict' })}\n`, `${expected}\n`, path);
  }
  await t.throwsAsync(readAsSam(dataPath('hts-specs/cram/3.0/failed/0000_empty_noeof.cram')), {
    message: /end marker/,
  });
});

withSamtools("every way that samtools stores reads gives samtools' records", async (t) => {
  const bases = generateReference(5);
  const sam = generateSam({ reference: bases, pairs: 500 }).replace(
    /\tXS:i:7$/gm,
    '\tXH:H:00FF\tXZ:Z:caf\xe9\tXB:B:s,-3\tNM:i:99',
  );
  // The reads then lie on Ns, IUPAC codes and soft-masked bases.
  const masked = bases.chr1.replace(/ACGTA/g, 'NNRTa').replace(/GG/g, 'gg');
  const { encode, decode, reference } = cramFolder(t, { reference: { ...bases, chr1: masked }, sam });
  const ways = [
    'version=3.0',
    'version=3.1',
    'version=3.1,archive',
    'use_bzip2=1,use_lzma=1,level=9',
    'level=0',
    'no_ref=1',
  ];
  ways.push('embed_ref=1', 'embed_ref=2', 'lossy_names=1', 'store_md=1', 'multi_seq_per_slice=1');
  for (const way of [...ways, 'seqs_per_slice=50,slices_per_container=3']) {
    const path = await encode('x.cram', way);
    sameText(t, await readAsSam(path, { reference }), await decode(path), way);
  }
});

withSamtools('reads without bases, past the end of a contig, with equal starts or with a huge CIGAR', async (t) => {
  const bases = generateReference(2, { c: 80_000 });
  const read = (name, flags, start, cigar, sequence, mate = '*\t0\t0') =>
    `${[name, flags, 'c', start, 9, cigar, mate, sequence, '*'].join('\t')}\n`;
  const reads = [
    read('long', 0, 1, '1M1I'.repeat(35_000), 'AC'.repeat(35_000)),
    read('bare', 256, 5, '3S10M2I4M1D5M2H', '*'),
    read('tie', 147, 9, '4M', 'ACGT', '=\t9\t-4') + read('tie', 99, 9, '4M', 'ACGT', '=\t9\t4'),
    read('padded', 0, 20, '2M1P1I2M', 'AYGT='),
    read('over', 0, 79_997, '10M', 'ACGTACGTAC'),
  ];
  const { encode, decode, reference } = cramFolder(t, { reference: bases, sam: samHeader(bases) + reads.join('') });
  const path = await encode('x.cram');
  sameText(t, await readAsSam(path, { reference }), await decode(path));
});

withSamtools('a stream is read as its containers arrive', async (t) => {
  const { encode, decode, reference } = cramFolder(t);
  const path = await encode('x.cram');
  sameText(t, await readAsSam(createReadStream(path, { highWaterMark: 97 }), { reference }), await decode(path));
  async function* neverEnding() {
    yield readFileSync(path).subarray(0, 20_000);
    await new Promise(() => {});
  }
  for await (const { records } of readAlignments(neverEnding(), { reference })) if (records.length > 0) return t.pass();
  t.fail();
});

withSamtools('a missing or different reference is refused, naming -T', async (t) => {
  const { encode, path } = cramFolder(t);
  const bases = generateReference(5);
  const others = [
    [{ ...bases, chr2: bases.chr2.replace(/(?<=^.{6000})./, 'N') }, /chr2:.* wrong MD5.* -T/],
    [{ ...bases, chr1: bases.chr1.slice(9) }, /length 20000 here and 19991 .* -T/],
    [{ 1: bases.chr1, 2: bases.chr2, 10: bases.chr10 }, /no contig "chr1".*--aliases auto.* -T/],
  ];
  for (const [number, way] of ['seqs_per_slice=100', 'multi_seq_per_slice=1'].entries()) {
    const file = await encode(`${number}.cram`, way);
    await t.throwsAsync(readAsSam(file), { instanceOf: DataError, message: /needs its reference.* -T/ });
    for (const [other, message] of others) {
      writeFileSync(path('other.fa'), toFasta(other));
      await t.throwsAsync(readAsSam(file, { reference: path('other.fa') }), { instanceOf: ContigError, message });
    }
    const aliased = await readAsSam(file, { reference: path('other.fa'), aliases: 'auto' });
    sameText(t, aliased, await readAsSam(file, { reference: path('ref.fa') }));
    t.is(await count()(readAlignments(file)), withoutHeader(aliased).split('\n').length - 1);
  }
});

withSamtools('truncation names the byte, and lenient reading accepts only a missing end marker', async (t) => {
  const { encode, decode, reference } = cramFolder(t, { pairs: 100 });
  const path = await encode('x.cram');
  const bytes = readFileSync(path);
  const cut = (size, checking) => readAsSam(streamOf(bytes.subarray(0, size)), { reference, checking });
  const bare = bytes.length - END_MARKER_SIZE;
  await t.throwsAsync(cut(bare), { message: new RegExp(`byte ${bare}: .*end marker.*--lenient`) });
  sameText(t, await cut(bare, 'lenient'), await decode(path));
  for (const size of [5, 26, 30, 200, bare - 900, bare - 1, bare + 3, bytes.length - 1]) {
    await t.throwsAsync(cut(size, 'lenient'), { message: new RegExp(`byte ${size}: truncated`) });
  }
});

withSamtools('any changed byte past the file definition is refused', async (t) => {
  const { encode, reference } = cramFolder(t, { pairs: 40 });
  const bytes = readFileSync(await encode('x.cram', 'version=3.1'));
  const random = seeded(3);
  for (let round = 0; round < 200; round++) {
    const changed = Buffer.from(bytes);
    changed[random.integer(26, bytes.length - 1)] ^= random.integer(1, 255);
    await t.throwsAsync(readAsSam(streamOf(changed), { reference }), { instanceOf: DataError, message: /byte \d+/ });
  }
});

withSamtools('changed data under a right CRC gives records or a typed error', async (t) => {
  const { encode, reference } = cramFolder(t, { pairs: 30 });
  const bytes = readFileSync(await encode('x.cram', 'level=0'));
  const blocks = findSliceBlocks(bytes);
  const random = seeded(4);
  const outcomes = new Set();
  for (let round = 0; round < 300; round++) {
    const changed = Buffer.from(bytes);
    const { start, content, end } = random.pick(blocks);
    changed[random.integer(content, end - 1)] = random.pick([0, 0xff, 0xe7, 0xf7, random.integer(0, 255)]);
    changed.writeUInt32LE(crc32(changed.subarray(start, end)), end);
    const outcome = readAsSam(streamOf(changed), { reference });
    outcomes.add(
      await outcome.then(
        () => 'records',
        (error) => (error instanceof DataError ? 'typed' : error.stack),
      ),
    );
  }
  t.deepEqual([...outcomes].sort(), ['records', 'typed']);
});

test('another version of CRAM is refused, with the way out', async (t) => {
  await t.throwsAsync(readAsSam(streamOf('CRAM\x02\x01'.padEnd(99, '\0'))), { message: /CRAM 2\.1.*samtools view/ });
});

withSamtools('a large slice comes in small batches, and a fault in a later one has its number', async (t) => {
  const bases = generateReference(5);
  const read = (name) => `${name}\t0\tchr1\t1\t9\t100M\t*\t0\t0\t${bases.chr1.slice(0, 100)}\t*\n`;
  const sam = samHeader(bases) + read('r').repeat(4000) + read('a@b');
  const { encode, decode, reference } = cramFolder(t, { reference: bases, sam });
  const file = await encode('one-slice.cram', 'seqs_per_slice=10000');
  const counts = [];
  for await (const { records } of readAlignments(file, { reference })) counts.push(records.length);
  t.is(
    counts.reduce((sum, size) => sum + size, 0),
    4001,
  );
  t.true(Math.max(...counts) < 1000);
  sameText(t, await readAsSam(file, { reference }), await decode(file));
  await t.throwsAsync(readAsSam(file, { reference, checking: 'strict' }), { message: /record 4001: .*QNAME/ });
});
