import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import test from 'ava';
import { count, read, write } from 'lociflow';
import { seeded } from '../../support/generate.js';
import { AS_TEXT, linesOf, randomIntervals } from '../../support/intervals.js';
import { readText } from '../../support/memory.js';
import { lociflow, output } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const RECORDS = 30_000;
const regions = ['chr2:1,000,000-1,000,100'];
const files = { '/empty.bed': Buffer.alloc(0) };
let expected;

test.before(async (t) => {
  const path = scratch({ teardown: (remove) => (t.context.remove = remove) })('x.bam');
  const intervals = randomIntervals(seeded(1), { count: RECORDS }).map((one) => ({ ...one, end: one.start + 100 }));
  await write(path, { index: true, level: 0 })(readText(AS_TEXT.sam(intervals, 4e6)));
  Object.assign(files, {
    '/x.bam': readFileSync(path),
    '/x.bam.bai': readFileSync(`${path}.bai`),
    '/bare.bam': readFileSync(path),
  });
  regions.push(intervals[15_000]);
  expected = await linesOf(read(path, { regions }));
  t.context.remove();
});

/** A file server on the loopback interface. `behave` may answer a request itself, or say how to spoil the answer. */
async function serve(t, behave = () => {}) {
  const log = { requests: 0, bytes: 0 };
  const server = createServer((request, response) => {
    const { ignoresRange, cutAfter, etag = '"1"' } = behave(request, response, ++log.requests) ?? {};
    if (response.writableEnded) return;
    const file = files[request.url.replace(/\?.*/, '')];
    if (file === undefined) return response.writeHead(404).end();
    const [first, last] = ignoresRange ? [0, Infinity] : request.headers.range.match(/\d+/g).map(Number);
    if (first >= file.length) return response.writeHead(416, { 'content-range': `bytes */${file.length}` }).end();
    const body = file.subarray(first, last + 1);
    const range = ignoresRange ? {} : { 'content-range': `bytes ${first}-${first + body.length - 1}/${file.length}` };
    response.writeHead(ignoresRange ? 200 : 206, { etag, 'content-length': body.length, ...range });
    log.bytes += body.length;
    if (cutAfter < body.length) response.write(body.subarray(0, cutAfter), () => response.destroy());
    else response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, log };
}

test('a whole file is read once, and a query fetches little of it', async (t) => {
  const { url, log } = await serve(t);
  t.is(await count()(read(`${url}/x.bam`)), RECORDS);
  t.is(log.bytes, files['/x.bam'].length);
  log.bytes = 0;
  t.deepEqual(await linesOf(read(`${url}/x.bam?token=1`, { regions })), expected);
  t.true(expected.length > 0 && log.bytes < files['/x.bam'].length / 4);
  t.is(await count()(read(`${url}/empty.bed`)), 0);
});

test('a query without an index scans, and says so', async (t) => {
  const [{ url }, warnings] = [await serve(t), []];
  t.deepEqual(await linesOf(read(`${url}/bare.bam`, { regions, onWarning: (text) => warnings.push(text) })), expected);
  t.regex(warnings.join(), /no index/);
});

test('redirects are followed, but not for ever and not to other schemes', async (t) => {
  const { url } = await serve(t, ({ url: path }, response) => {
    const location =
      { '/loop': '/loop', '/local': 'file:///x.bam' }[path] ?? (path.startsWith('/old/') && path.slice(4));
    if (location) response.writeHead(302, { location }).end();
  });
  t.deepEqual(await linesOf(read(`${url}/old/x.bam`, { regions })), expected);
  await t.throwsAsync(count()(read(`${url}/loop`)), { code: 'IO', message: /redirects more than 10/ });
  await t.throwsAsync(count()(read(`${url}/local`)), { code: 'IO', message: /not followed/ });
});

test('lost connections and a busy server are tried again from where the bytes stopped', async (t) => {
  const { url, log } = await serve(t, (_, response, number) => {
    if (number === 1 || number === 4) response.writeHead(503).end();
    return { cutAfter: number === 2 ? 1000 : 400_000 };
  });
  t.is(await count()(read(`${url}/x.bam`)), RECORDS);
  t.true(log.requests > 8);
});

test('retries are bounded, a missing file gets none, and messages keep secrets', async (t) => {
  const busy = await serve(t, (_, response) => void response.writeHead(500).end());
  await t.throwsAsync(count()(read(`${busy.url}/x.bam`)), { code: 'IO', message: /500.*5 times/ });
  const { url, log } = await serve(t);
  const secret = `${url.replace('//', '//me:secret@')}/none.bam?secret`;
  await t.throwsAsync(count()(read(secret)), { message: `${url}/none.bam: the server answers 404 Not Found` });
  t.deepEqual([busy.log.requests, log.requests], [5, 1]);
});

test('a server that ignores Range serves whole files only', async (t) => {
  const { url } = await serve(t, ({ url: path }) => ({
    ignoresRange: true,
    cutAfter: path === '/bare.bam' ? 900_000 : undefined,
  }));
  t.is(await count()(read(`${url}/x.bam`)), RECORDS);
  await t.throwsAsync(count()(read(`${url}/x.bam`, { regions })), { code: 'IO', message: /ignores Range.*--no-index/ });
  t.deepEqual(await linesOf(read(`${url}/x.bam`, { regions, index: false })), expected);
  await t.throwsAsync(count()(read(`${url}/bare.bam`)), { code: 'IO', message: /connection was lost at byte/ });
});

test('a file that changes midway is refused', async (t) => {
  const { url } = await serve(t, (_request, _response, number) => ({ etag: number < 3 ? '"1"' : '"2"' }));
  await t.throwsAsync(count()(read(`${url}/x.bam`)), { code: 'IO', message: /changed on the server/ });
});

test('a signal ends the wait for a silent server', async (t) => {
  const controller = new AbortController();
  const server = createServer(() => controller.abort());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const reader = read(`http://127.0.0.1:${server.address().port}/x.bam`, { signal: controller.signal });
  t.is(await count()(reader).catch((error) => error.name), 'AbortError');
});

test('the command line queries a URL, and exits', async (t) => {
  const { url } = await serve(t);
  const { contig, start, end } = regions[1];
  const printed = await output(
    lociflow(['view', '--no-header', `${url}/x.bam`, '-r', regions[0], '-r', `${contig}:${start + 1}-${end}`]),
  );
  t.is(printed, `${expected.join('\n')}\n`);
});
