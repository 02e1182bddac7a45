import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import fc from 'fast-check';
import { coverage, filter, flagstat, read } from 'lociflow';
import { END_MARKER } from '../../dist/io/bgzf/block.js';
import { compressBlocks } from '../../dist/io/bgzf/compress.js';
import { ByteWriter } from '../../dist/model/byte-writer.js';
import { Arena } from '../../dist/streams/kernels/arena.js';
import { useInSlices } from '../../dist/streams/kernels/block-batch-slices.js';
import { convert } from '../support/convert.js';
import { generateSam, seeded } from '../support/generate.js';
import { sameText } from '../support/run.js';

function toBlockBatch(contents, start, end) {
  const output = new ByteWriter();
  for (const content of contents) {
    if (content.length > 0) compressBlocks(content, 1, output);
    else output.copy(END_MARKER);
  }
  const bytes = output.written();
  const size = Buffer.concat(contents).length;
  return { bytes, isCompressed: true, position: 100, size, start: start ?? 0, end: end ?? size };
}

test('slices hold each wanted byte once, whatever is left over from each', (t) => {
  const blocks = fc.array(
    fc.uint8Array({ maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
    { minLength: 1, maxLength: 12 },
  );
  const property = fc.property(blocks, fc.nat(), fc.nat(), fc.integer({ min: 1, max: 90 }), fc.nat(), check);
  function check(contents, one, other, sliceSize, seed) {
    const whole = Buffer.concat(contents);
    const [start, end] = [one, other].map((at) => at % (whole.length + 1)).sort((a, b) => a - b);
    const random = seeded(seed);
    const used = [];
    const left = useInSlices(toBlockBatch(contents, start, end), sliceSize, new Arena(), (bytes) => {
      const count = random.integer(0, bytes.length);
      used.push(Buffer.from(bytes.subarray(0, count)));
      return bytes.subarray(count);
    });
    return Buffer.concat([...used, left]).equals(whole.subarray(start, end));
  }
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});

test('an empty block after the last slice is checked too', (t) => {
  const blockBatch = toBlockBatch([Buffer.from('content'), Buffer.alloc(0)]);
  blockBatch.bytes[blockBatch.bytes.length - 8] ^= 1;
  const message = new RegExp(`byte ${100 + blockBatch.bytes.length - END_MARKER.length}: corrupt BGZF block`);
  t.throws(() => useInSlices(blockBatch, 1, new Arena(), (bytes) => bytes), { message });
});

test('kernels that get slices give what the ordered driver gives, with records longer than a slice too', async (t) => {
  const lines = generateSam({ pairs: 25_000 }).split('\n');
  for (const at of [9000, 9001, 30_000]) lines[at] += `\tXL:Z:${'A'.repeat(700_000)}`;
  const inOrder = [filter(() => true)];
  for (const format of ['bam', 'sam']) {
    const bytes = await convert(lines.join('\n'), { format, level: 1 });
    const count = (threads, stages) => pipeline(read(Readable.from([bytes]), { threads }), ...stages, flagstat());
    const depth = async (threads, stages) =>
      String(await convert(bytes, { from: { threads }, stages: [...stages, coverage({ starts: true })] }));
    const [counts, depths] = [await count(1, inOrder), await depth(1, inOrder)];
    t.true(counts.passed.total > 40_000);
    for (const threads of [1, 3]) {
      t.deepEqual(await count(threads, []), counts);
      sameText(t, await depth(threads, []), depths);
    }
  }
});
