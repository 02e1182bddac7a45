import { Readable } from 'node:stream';
import test from 'ava';
import { Line, LineHeader, transformRecords } from 'lociflow';
import through2 from 'through2';
import { convert } from '../support/convert.js';
import { generateSam } from '../support/generate.js';

const sam = generateSam({ pairs: 1500 });
const through = async (...given) => (await convert(sam, { stages: [transformRecords(...given)] })).toString();

test('a callback, an async function and a stream give the same records', async (t) => {
  const keep = (read) => (read.mappingQuality === 60 ? read : undefined);
  const expected = sam.replace(/^[^@].*\n/gm, (line) => (line.split('\t')[4] === '60' ? line : ''));
  t.is(await through((read, _, done) => done(null, keep(read))), expected);
  t.is(await through(async (read) => keep(read)), expected);
  t.is(await through(through2.obj((read, _, done) => done(null, keep(read)))), expected);
});

test('the header arrives when no record does', async (t) => {
  t.is(await through(async () => undefined), sam.replace(/^[^@].*\n/gm, ''));
});

test('records of another kind come with their header, and flush comes last', async (t) => {
  let count = 0;
  const options = { header: new LineHeader(['reads']), flush: (done) => done(null, Line.create(String(count))) };
  t.is(await through(async () => void count++, options), `reads\n${sam.match(/^[^@]/gm).length}\n`);
  await t.throwsAsync(
    through(async () => Line.create('x')),
    { code: 'USAGE', message: /pass their header/ },
  );
});

test('a fault in the transform or in the input ends the pipeline', async (t) => {
  await t.throwsAsync(
    through((_read, _, done) => done(new RangeError('mine'))),
    { instanceOf: RangeError },
  );
  const throwing = () => {
    throw new RangeError('thrown');
  };
  await t.throwsAsync(through(throwing), { instanceOf: RangeError });
  await t.throwsAsync(convert(`${sam}bad\n`, { stages: [transformRecords(async (read) => read)] }), {
    code: 'BAD_DATA',
  });
});

test('an endless source is read no faster than the records are taken', async (t) => {
  const batch = { header: new LineHeader(), records: Array(100).fill(Line.create('x')) };
  let made = 0;
  function* endless() {
    for (; ; made++) yield batch;
  }
  let taken = 0;
  for await (const { records } of transformRecords(async (line) => line)(Readable.from(endless()))) {
    taken += records.length;
    if (taken > 3000) break;
  }
  t.true(taken > 3000);
  t.true(made < 200);
});
