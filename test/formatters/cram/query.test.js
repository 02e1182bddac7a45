import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { indexFile, UnsortedError } from 'lociflow';
import { readAsSam, samtools } from '../../support/alignments.js';
import { cramFolder } from '../../support/cram.js';
import { generateReference, generateSam, seeded, withoutHeader } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { sameText } from '../../support/run.js';

const withSamtools = needing('samtools');
const indexText = (path) => gunzipSync(readFileSync(`${path}.crai`)).toString();

withSamtools('our index is that of samtools, and a query with it equals a scan and samtools', async (t) => {
  const { encode, decode, reference } = cramFolder(t);
  const random = seeded(8);
  for (const way of ['seqs_per_slice=40,slices_per_container=2', 'seqs_per_slice=150,multi_seq_per_slice=1']) {
    const path = await encode('x.cram', way);
    await samtools('index', path);
    const theirs = indexText(path);
    await indexFile(path);
    const placed = (text) => text.replace(/^-1\t\d+\t\d+/gm, '-1');
    sameText(t, placed(indexText(path)), placed(theirs), way);
    for (let round = 0; round < 6; round++) {
      const start = random.integer(1, 5000);
      const region =
        round === 0 ? '*' : `${random.pick(['chr1', 'chr2', 'chr10'])}:${start}-${start + random.integer(200, 900)}`;
      const expected = withoutHeader(await decode(path, region));
      for (const index of [undefined, false]) {
        sameText(t, withoutHeader(await readAsSam(path, { reference, regions: [region], index })), expected, region);
      }
    }
  }
});

needing(DATA)('the indexes of hts-specs give what a filter over the whole file gives', async (t) => {
  const folder = dataPath('hts-specs/cram/3.0/passed');
  const indexed = readdirSync(folder).filter((name) => name.endsWith('.crai'));
  t.is(indexed.length, 7);
  let lines = 0;
  for (const name of indexed) {
    // This one file has no contigs, and so only unplaced reads.
    const regions = name.startsWith('1401_') ? ['*'] : ['CHROMOSOME_I:150-333', 'CHROMOSOME_I:610-700'];
    const query = (path, reference) => readAsSam(`${folder}/${path}`, { regions, reference }).then(withoutHeader);
    const names = (text) => text.replace(/\t.*/g, '');
    const found = names(await query(name.replace('.crai', ''), dataPath('hts-specs/cram/ce.fa')));
    sameText(t, found, names(await query(name.replace('.cram.crai', '.sam'))), name);
    lines += found.split('\n').length;
  }
  t.true(lines > 500);
});

withSamtools('a URL is read whole, and with its index only in part', async (t) => {
  const { encode, decode, path, reference } = cramFolder(t);
  const file = await encode('x.cram');
  await indexFile(file);
  const whole = readFileSync(file);
  // A query that touched the middle of the file would fail.
  writeFileSync(path('holed.cram'), Buffer.from(whole).fill(0, whole.length >> 2, whole.length >> 1));
  copyFileSync(`${file}.crai`, path('holed.cram.crai'));
  const server = createServer(({ url, headers }, response) => {
    if (!readdirSync(path()).includes(url.slice(1))) return response.writeHead(404).end();
    const bytes = readFileSync(path(url));
    const [, start, last] = /(\d+)-(\d*)/.exec(headers.range ?? '0-');
    const part = bytes.subarray(+start, last === '' ? undefined : +last + 1);
    const range = `bytes ${start}-${+start + part.length - 1}/${bytes.length}`;
    response.writeHead(206, { 'content-range': range, 'content-length': part.length }).end(part);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  sameText(t, await readAsSam(`${url}/x.cram`, { reference: `${url}/ref.fa` }), await decode(file));
  sameText(t, await readAsSam(`${url}/holed.cram`, { reference, regions: ['chr10'] }), await decode(file, 'chr10'));
  await t.throwsAsync(readAsSam(`${url}/holed.cram`, { reference }), { message: /CRC/ });
});

withSamtools('an index of other data, and a missing end marker, are noticed by a query', async (t) => {
  const { encode, reference } = cramFolder(t);
  const [path, other] = [await encode('x.cram'), await encode('y.cram', 'seqs_per_slice=70')];
  await indexFile(other);
  const query = (file, options) => readAsSam(file, { reference, regions: ['chr1:1-900'], ...options });
  await t.throwsAsync(query(path, { index: `${other}.crai` }), {
    message: /y\.cram\.crai: .*other data.*lociflow index/,
  });
  writeFileSync(`${path}.crai`, '');
  await t.throwsAsync(query(path), { message: /other data/ });
  const expected = await query(other);
  writeFileSync(other, readFileSync(other).subarray(0, -38));
  await t.throwsAsync(query(other), { message: /end marker/ });
  sameText(t, await query(other, { checking: 'lenient' }), expected);
});

withSamtools('an unsorted file is read, but not indexed', async (t) => {
  const bases = generateReference(5);
  const lines = generateSam({ reference: bases, pairs: 200 }).replace('coordinate', 'unsorted').split(/^/m);
  const sam = [...lines.slice(0, 5), ...lines.slice(5).sort()].join('');
  const { encode, decode, reference } = cramFolder(t, { reference: bases, sam });
  const path = await encode('x.cram');
  sameText(t, await readAsSam(path, { reference }), await decode(path));
  await t.throwsAsync(indexFile(path), { instanceOf: UnsortedError });
});
