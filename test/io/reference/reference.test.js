import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { indexFile, LociflowError, Reference, read, SequenceDictionary, write } from 'lociflow';
import { generateReference, seeded, toFasta } from '../../support/generate.js';
import { needing } from '../../support/needs.js';
import { output, run } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { streamOf } from '../../support/sequences.js';

const GENOME = generateReference(1, { chr1: 150_000, 'HLA-A*01:01': 60, chr2: 70_001, chrM: 5 });
GENOME.chr2 = GENOME.chr2.toLowerCase();
const TEXT = toFasta(GENOME).replace('>chr2', '>chr2 soft-masked');

async function checkBases(t, input, options = {}) {
  const reference = await Reference.open(input, { onWarning() {}, ...options });
  const random = seeded(2);
  t.deepEqual(
    reference.dictionary.contigs,
    Object.entries(GENOME).map(([name, { length }]) => ({ name, length })),
  );
  for (const [name, bases] of Object.entries(GENOME)) {
    for (let round = 0; round < 10; round++) {
      const [start, end] = [random.integer(0, bases.length), random.integer(0, bases.length + 9)];
      const found =
        reference.isLocal && round % 2 === 0
          ? reference.fetchSync(name, start, end)
          : await reference.fetch(name, start, end);
      t.true(found.toString() === bases.slice(start, end));
    }
    t.true((await reference.fetch(name)).toString() === bases);
  }
  reference.close();
}

async function fetchAll(path) {
  const reference = await Reference.open(path, { onWarning() {} });
  try {
    return reference.dictionary.contigs.map(({ name }) => reference.fetchSync(name).toString());
  } finally {
    reference.close();
  }
}

async function indexed(t, text = TEXT) {
  const path = scratch(t, { 'ref.fa': text });
  await write(path('ref.fa.gz'))(read(path('ref.fa')));
  for (const name of ['ref.fa', 'ref.fa.gz']) await indexFile(path(name));
  return path;
}

test('bases are found by an index, plain or bgzipped', async (t) => {
  const path = await indexed(t);
  for (const name of ['ref.fa', 'ref.fa.gz']) await checkBases(t, path(name));
});

test('any FASTA works without an index, and nothing is written beside it', async (t) => {
  const files = {
    'plain.fa': TEXT,
    'crlf.fa': `\ufeff${TEXT.replaceAll('\n', '\r\n').replaceAll('\n>', '\n\r\n>')}`,
    'unended.fa': TEXT.slice(0, -1),
    'ragged.fa': TEXT.replaceAll('ACGTA', 'AC\nGTA'),
    'gzip.fa.gz': gzipSync(TEXT),
    'wide.fa': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
    'bgzf.fa.gz': readFileSync((await indexed(t))('ref.fa.gz')),
  };
  const path = scratch(t, files);
  for (const name of Object.keys(files)) await checkBases(t, path(name));
  await checkBases(t, streamOf(TEXT, 999));
  t.deepEqual(readdirSync(path()).sort(), Object.keys(files).sort());
});

test('a URL is read by ranges', async (t) => {
  const path = await indexed(t);
  const asked = new Set();
  const server = createServer((request, response) => {
    const name = new URL(request.url, 'http://localhost').pathname.slice(1);
    asked.add(request.url);
    const bytes = readFileSync(path(name));
    const [, from = 0, to] = /(\d+)-(\d*)/.exec(request.headers.range ?? '') ?? [];
    const last = Math.min(Number(to || Infinity), bytes.length - 1);
    const headers = { 'content-range': `bytes ${from}-${last}/${bytes.length}`, 'content-length': last + 1 - from };
    response.writeHead(206, headers).end(bytes.subarray(Number(from), last + 1));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close().closeAllConnections());
  await checkBases(t, `http://127.0.0.1:${server.address().port}/ref.fa.gz?key=1`);
  t.deepEqual([...asked].sort(), ['/ref.fa.gz.fai?key=1', '/ref.fa.gz.gzi?key=1', '/ref.fa.gz?key=1']);
});

test('names resolve by alias, and a contig of another length is refused', async (t) => {
  const reference = await Reference.open(streamOf(TEXT));
  t.teardown(() => reference.close());

  t.throws(() => reference.fetchSync('2'), { code: 'CONTIG_MISMATCH', message: /"chr2".*--aliases auto/ });
  t.throws(() => reference.checkAgainst(new SequenceDictionary([{ name: 'chrM', length: 6 }])), { message: /5 .* 6/ });
  const upper = await Reference.open(streamOf(TEXT), { aliases: 'auto', upperCase: true });
  t.teardown(() => upper.close());
  t.is(upper.fetchSync('2', -5, 70).toString(), GENOME.chr2.slice(0, 70).toUpperCase());
  t.is(upper.fetchSync('2', 2.5, 70.5).toString(), GENOME.chr2.slice(2, 70).toUpperCase());
  t.is(upper.find('MT').name, 'chrM');
});

test('an index of other data is refused', async (t) => {
  const path = await indexed(t);
  const others = {
    renamed: TEXT.replace('>chr2', '>chr3'),
    rewrapped: TEXT.replace(/^(.{59})(.)\n/m, '$1\n$2'),
    extended: `${TEXT}>chr9\nACGT\n`,
    longer: `${TEXT.slice(0, -1)}A\n`,
    truncated: TEXT.slice(0, -3),
    shifted: TEXT.replace('>chr1', '>chr1 x'),
  };
  for (const [name, text] of Object.entries(others)) {
    writeFileSync(path('ref.fa'), text);
    await t.throwsAsync(fetchAll(path('ref.fa')), { message: /ref\.fa: its \.fai index belongs to other data/ }, name);
  }
  await write(path('ref.fa.gz'), { level: 1 })(read(streamOf(TEXT)));
  await t.throwsAsync(fetchAll(path('ref.fa.gz')), { message: /\.gzi index belongs to other data/ });
});

test('a damaged or truncated block is refused', async (t) => {
  const path = await indexed(t);
  const bytes = readFileSync(path('ref.fa.gz'));
  writeFileSync(path('ref.fa.gz'), bytes.subarray(0, -28));
  await t.throwsAsync(fetchAll(path('ref.fa.gz')), { message: /end marker is missing/ });
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path('ref.fa.gz'), bytes);
  await t.throwsAsync(fetchAll(path('ref.fa.gz')), { message: /byte \d+: corrupt BGZF block/ });
});

test('a mutated index gives the right bases or a typed error', async (t) => {
  const path = await indexed(t);
  const random = seeded(4);
  let refused = 0;
  for (const name of ['ref.fa.fai', 'ref.fa.gz.fai', 'ref.fa.gz.gzi']) {
    const clean = readFileSync(path(name));
    for (let round = 0; round < 60; round++) {
      const bytes = Buffer.from(clean);
      bytes[random.integer(0, bytes.length - 1)] = name.endsWith('fai')
        ? random.integer(48, 57)
        : random.integer(0, 255);
      writeFileSync(path(name), bytes);
      const outcome = await fetchAll(path(name.slice(0, -4))).catch((error) => error);
      if (outcome instanceof LociflowError) refused++;
      else t.true(outcome.join() === Object.values(GENOME).join(), `${name} ${bytes}`);
    }
    writeFileSync(path(name), clean);
  }
  t.true(refused > 100);
});

test('what cannot be indexed is named', async (t) => {
  const faults = [
    ['>a\nACGT\nAC\nACGT\n', /line 3: the lines of "a" differ in length/],
    ['>a\nACGT\nACGTA\n', /line 3: the lines of "a" differ in length/],
    ['>a\nACGT\n\nAC\n', /line 3: the lines of "a" differ in length/],
    ['>a\nAC\n>a\nAC\n', /line 3: the name "a" was used on line 1/],
    [gzipSync(TEXT), /plain gzip/],
  ];
  for (const [text, message] of faults)
    await t.throwsAsync(indexFile(scratch(t, { 'a.fa': text })('a.fa')), { message });
});

needing('samtools')('FAI and GZI are those of samtools faidx, byte for byte', async (t) => {
  const path = await indexed(t, TEXT.replace('>chrM', '>empty\n>chrM'));
  for (const name of ['ref.fa', 'ref.fa.gz']) {
    copyFileSync(path(name), path(`their.${name}`));
    await output(run('samtools', ['faidx', path(`their.${name}`)]));
    await checkBases(t, path(`their.${name}`));
  }
  for (const name of ['ref.fa.fai', 'ref.fa.gz.fai', 'ref.fa.gz.gzi'])
    t.deepEqual(readFileSync(path(name)), readFileSync(path(`their.${name}`)));
});
