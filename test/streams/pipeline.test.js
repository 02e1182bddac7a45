import { readdirSync, readFileSync } from 'node:fs';
import { compose, PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import {
  Alignment,
  AlignmentHeader,
  count,
  Feature,
  FeatureHeader,
  filter,
  flatMap,
  Line,
  map,
  normalize,
  perBaseCoverage,
  read,
  readAlignments,
  records,
  registerFormat,
  UsageError,
  write,
} from 'lociflow';
import { convert } from '../support/convert.js';
import { generateSam, withoutHeader } from '../support/generate.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const sam = generateSam({ pairs: 300 });
const rows = withoutHeader(sam)
  .trimEnd()
  .split('\n')
  .map((line) => line.split('\t'));
const source = (text = sam, options = {}) => readAlignments(Readable.from([text]), options);

async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

test('stages fit stream.pipeline and stream.compose', async (t) => {
  const stages = () => [
    filter((alignment) => alignment.mappingQuality >= 20),
    map((alignment) => alignment.with({ name: `${alignment.name}!` })),
    flatMap((alignment) => [alignment, alignment]),
  ];
  const expected = rows.filter((row) => row[4] >= 20).flatMap(([name]) => [`${name}!`, `${name}!`]);
  t.true(expected.length > 0);
  t.is(await pipeline(source(), ...stages(), count()), expected.length);
  t.deepEqual(
    (await collect(records(compose(source(), ...stages())))).map(({ name }) => name),
    expected,
  );
});

test('a header with no records is one empty batch', async (t) => {
  const batches = await collect(source('@SQ\tSN:chr1\tLN:5\n'));
  t.deepEqual(
    batches.map((batch) => [batch.header.dictionary.size, batch.records.length]),
    [[1, 0]],
  );
});

test('records that are kept stay as they were while reading goes on', async (t) => {
  const large = sam + withoutHeader(sam).repeat(80);
  const kept = await collect(records(source(await convert(large, { format: 'bam', level: 0 }))));
  t.is(kept.length, 81 * rows.length);
  t.true(kept.every(({ sequence }, index) => sequence === rows[index % rows.length][9]));
});

test('a slow consumer holds the reader back, and leaving early closes the input', async (t) => {
  let given = 0;
  const body = Buffer.from(withoutHeader(sam));
  const endless = Readable.from(
    (function* () {
      for (yield sam; ; given += body.length) yield body;
    })(),
  );
  for await (const _ of readAlignments(endless, { threads: 2 })) {
    await setTimeout(100);
    if (given > 2e6) break;
  }
  t.true(given > 2e6 && given < 12e6, `${given} bytes were read`);
  t.true(endless.destroyed);
});

test('an abort while the input is silent rejects, and leaves no file', async (t) => {
  const path = scratch(t);
  const [input, controller] = [new PassThrough(), new AbortController()];
  t.teardown(() => input.destroy());
  input.write(sam);
  const running = pipeline(
    readAlignments(input),
    filter(() => true),
    write(path('out.bam')),
    { signal: controller.signal },
  );
  while (readdirSync(path()).length === 0) await setTimeout(10);
  controller.abort();
  await t.throwsAsync(running, { name: 'AbortError' });
  t.deepEqual(readdirSync(path()), []);
});

test('an error in a stage reaches the caller, and leaves no file', async (t) => {
  const path = scratch(t);
  const fault = new RangeError('mine');
  const failing = filter(({ contig }) => {
    if (contig === 'chr10') throw fault;
    return true;
  });
  await t.throwsAsync(pipeline(source(sam + withoutHeader(sam).repeat(9)), failing, write(path('out.bam'))), {
    is: fault,
  });
  t.deepEqual(readdirSync(path()), []);
});

test('a reader is read once, and refuses records of another kind', async (t) => {
  const reader = source();
  await count()(reader);
  await t.throwsAsync(count()(reader), { instanceOf: UsageError });
  await t.throwsAsync(count()(source('chr1\t1\t2\n')), { instanceOf: UsageError, message: /alignments are needed/ });
});

test("a callback's records must fit their header, and a filter must answer at once", async (t) => {
  const bed = () => read(Readable.from(['chr1\t1\t2\n']));
  const asGff3 = (feature) => Feature.create(new FeatureHeader('gff3'), feature.toFields());
  for (const change of [asGff3, () => Line.create('x'), () => undefined]) {
    await t.throwsAsync(pipeline(bed(), map(change), count()), { instanceOf: UsageError, message: /must give bed/ });
  }
  t.is(await pipeline(bed(), map(asGff3, new FeatureHeader('gff3')), count()), 1);
  t.throws(() => filter(async () => false), { instanceOf: UsageError, message: /transformRecords/ });
});

test('options with a fixed set of values refuse any other', async (t) => {
  await t.throwsAsync(count()(source(sam, { checking: 'stirct' })), { message: /^checking must be one of/ });
  await t.throwsAsync(pipeline(source(), perBaseCoverage({ empty: 'all' }), count()), { message: /^empty must be/ });
  t.throws(() => normalize({ split: true, checkReference: 'fail' }), { message: /^checkReference must be/ });
});

test('a file gets what later headers add, with records under their own contig numbers', async (t) => {
  const path = scratch(t);
  const other = '@SQ\tSN:chrX\tLN:9\n@SQ\tSN:chr2\tLN:12000\nx\t0\tchrX\t1\t0\t1M\tchr2\t5\t0\tA\tI\n';
  const both = async function* () {
    yield* source();
    yield* source(other);
  };
  await write(path('out.bam'))(both());
  const result = String(await convert(readFileSync(path('out.bam'))));
  sameText(t, withoutHeader(result), withoutHeader(sam + other));
  t.regex(result, /SN:chr10\tLN:6000\n@SQ\tSN:chrX\tLN:9\n@RG/);
});

test('a registered format is found by its extension and by its content', async (t) => {
  const header = new AlignmentHeader();
  registerFormat({
    name: 'names',
    extensions: ['.names'],
    kind: 'alignment',
    encoding: 'text',
    probe: (head) => (head.toString('latin1', 0, 6) === 'NAMES\n' ? 'certain' : undefined),
    loadInFormatter: async () => ({
      writeHeader: (_, bytes) => bytes.text('NAMES\n'),
      createEncoder: () => ({ encode: ({ name }, bytes) => bytes.text(`${name}\n`) }),
    }),
    loadOutFormatter: async () => {
      const findEnd = (bytes, start) => bytes.indexOf(10, start) + 1 || -1;
      const decode = (bytes, start, end) =>
        Alignment.create(header, { name: bytes.toString('utf8', start, end - 1), flags: 4 });
      return { unit: 'line', readHeader: () => ({ header, size: 6 }), createDecoder: () => ({ findEnd, decode }) };
    },
  });
  const path = scratch(t);
  await pipeline(source(), write(path('out.names.gz')));
  const back = await collect(records(read(Readable.from([readFileSync(path('out.names.gz'))]))));
  t.deepEqual(
    back.map(({ name }) => name),
    rows.map(([name]) => name),
  );
});
