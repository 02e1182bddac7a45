import { Readable } from 'node:stream';
import test from 'ava';
import { Line, read, readAlignments } from 'lociflow';
import { readOrLines } from '../../../dist/streams/reading/read-or-lines.js';
import { convert } from '../../support/convert.js';
import { generateSam, withoutHeader } from '../../support/generate.js';

const streamOf = (text) => Readable.from([Buffer.from(text)]);

test('every line is a record, blank ones and comments too', async (t) => {
  const lines = await convert('\ufeff# a\r\n\r\nb\tc', { from: { format: 'lines' } });
  t.is(lines.toString(), '# a\n\nb\tc\n');
});

test('other records are written as their text without its header', async (t) => {
  const sam = generateSam({ pairs: 20 });
  t.is((await convert(sam, { format: 'lines' })).toString(), withoutHeader(sam));
});

test('text is taken for lines only as a fallback', async (t) => {
  await t.throwsAsync(read(streamOf('any words\n')).header(), { message: /no known format/ });
  t.is((await readOrLines(streamOf('any words\n')).header()).kind, 'line');
  t.is((await readOrLines(streamOf('')).header()).kind, 'line');
  t.is((await readOrLines(streamOf('chr1\t1\t2\n')).header()).kind, 'feature');
});

test('an empty stream is an empty BED, unless another kind is needed', async (t) => {
  t.is((await read(streamOf('')).header()).textFormat, 'bed');
  await t.throwsAsync(readAlignments(streamOf('')).header(), { message: /is empty/ });
});

test('a line holds no line end', (t) => {
  t.is(Line.create('é').text, 'é');
  t.throws(() => Line.create('a\nb'), { code: 'BAD_DATA' });
});
