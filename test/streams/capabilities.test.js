import { Readable } from 'node:stream';
import test from 'ava';
import { count, filter, read } from 'lociflow';
import { peekHeader } from '../../dist/streams/peek-header.js';
import { readerOf } from '../../dist/streams/reading/capabilities.js';
import { READER } from '../../dist/streams/reading/record-reader.js';
import { withSignal } from '../../dist/streams/with-signal.js';

const open = () => read(Readable.from([Buffer.from('chr1\t1\t2\nchr1\t3\t4\n')]), { format: 'bed' });

/** Only a consumer that goes to the reader can get this wrapper's records. */
const wrap = (source) => ({
  [READER]: readerOf(source),
  [Symbol.asyncIterator]() {
    throw new Error('read in order');
  },
});

test("a wrapper that forwards its source's reader keeps the threaded path", async (t) => {
  t.is(await count()(wrap(wrap(open()))), 2);
  await t.throwsAsync(count()({ ...wrap(open()), [READER]: undefined }), { message: 'read in order' });
});

test('a signal and a look at the header keep the reader', async (t) => {
  const reader = open();
  const { source, name } = await peekHeader(withSignal(wrap(reader), new AbortController().signal));
  t.is(readerOf(source), reader);
  t.is(name, 'stream');
  t.is(await count()(source), 2);
});

test("a stage that changes the records doesn't offer the reader behind it", async (t) => {
  const filtered = filter(({ start }) => start > 1)(open());
  t.is(readerOf(filtered), undefined);
  t.is(await count()(filtered), 1);
});
