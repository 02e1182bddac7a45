import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { Alignment, AlignmentHeader, LociflowError, read, write } from 'lociflow';
import { convert } from '../../support/convert.js';
import { seeded } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { CONTAINERS, recordBytes, SAMPLES } from './samples.js';

const quiet = { onWarning() {}, threads: 1 };
const store = (bytes, from, format) => convert(bytes, { ...quiet, from: { ...quiet, format: from }, format });
const restore = (bytes) => convert(bytes, { ...quiet, from: quiet });

for (const container of CONTAINERS) {
  test(`${container} gives back every format byte for byte, and is known by its content`, async (t) => {
    for (const [format, text] of Object.entries(SAMPLES)) {
      const restored = await restore(await store(text, format, container));
      t.is(restored.toString('latin1'), text.toString('latin1'), format);
    }
  });

  test(`${container} keeps a header without records`, async (t) => {
    const header = Buffer.from('@SQ\tSN:chr1\tLN:5\n');
    t.deepEqual(await restore(await store(header, 'sam', container)), header);
    t.is((await restore(await store(Buffer.alloc(0), 'bed', container))).length, 0);
  });

  test(`${container} of format version 1 still opens`, async (t) => {
    const folder = fileURLToPath(new URL('../../fixtures/containers-1/', import.meta.url));
    const names = readdirSync(folder).filter((name) => name.endsWith(`.${container}`));
    t.true(names.length >= 5);
    for (const name of names) {
      const expected = readFileSync(`${folder}${name.split('.')[0]}.expected`, 'latin1');
      const path = scratch(t);
      await pipeline(read(folder + name, quiet), write(path('text')));
      t.is(readFileSync(path('text'), 'latin1'), expected, name);
    }
  });

  test(`${container} keeps a long CIGAR, and a sequence that comes in parts`, async (t) => {
    const line = `r\t0\tchr1\t1\t9\t${'1M1I'.repeat(33_000)}\t*\t0\t0\t${'AC'.repeat(33_000)}\t*\tNM:i:3`;
    const sam = Buffer.from(`@SQ\tSN:chr1\tLN:99999\n${line}\n`);
    t.deepEqual(await recordBytes(await store(sam, 'sam', container)), await recordBytes(sam));
    const fasta = Buffer.from(`>big\n${`${'ACGTN'.repeat(14)}\n`.repeat(60_000)}>next\nAC\n`);
    t.true(fasta.equals(await restore(await store(fasta, 'fasta', container))));
  });

  test(`${container} with changed bytes gives records or a typed error`, async (t) => {
    const random = seeded(7);
    let refused = 0;
    for (const format of ['sam', 'vcf', 'gff3', 'fastq']) {
      const stored = await store(SAMPLES[format], format, container);
      for (let round = 0; round < 40; round++) {
        const changed = Buffer.from(stored);
        changed[random.integer(0, stored.length - 1)] ^= 1 << random.integer(0, 7);
        const result = await convert(changed, { ...quiet, from: { ...quiet, format: container } }).catch(
          (error) => error,
        );
        if (result instanceof LociflowError) refused++;
        else if (result instanceof Error) throw result;
        else if (container === 'parquet') t.deepEqual(result, SAMPLES[format]);
      }
    }
    t.true(refused > 40);
  });

  test(`${container} that is cut short is an error`, async (t) => {
    const stored = await store(SAMPLES.sam, 'sam', container);
    const whole = (await recordBytes(stored)).length;
    const silent = [];
    for (let length = 0; length < stored.length - 1; length += container === 'parquet' ? 97 : 7) {
      const result = await recordBytes(stored.subarray(0, length), { format: container }).catch((error) => error);
      if (Array.isArray(result)) silent.push(result.length);
      else t.is(result.code, 'BAD_DATA', result.stack);
    }
    // Like SAM, a stream of rows can't tell a cut exactly between two of them.
    const isStream = container === 'jsonl' || container === 'msgpack';
    t.true(isStream ? new Set(silent).size === silent.length && silent.length <= whole : silent.length === 0);
  });
}

const name = fc.stringMatching(/^[A-Za-z][A-Za-z0-9]$/);
const integers = Object.entries({
  c: [-128, 127],
  C: [0, 255],
  s: [-32768, 32767],
  S: [0, 65535],
  I: [0, 2 ** 32 - 1],
});
const tag = fc.oneof(
  ...integers.flatMap(([type, [min, max]]) => [
    fc.record({ name, type: fc.constant(type), value: fc.integer({ min, max }) }),
    fc.record({
      name,
      type: fc.constant('B'),
      elementType: fc.constant(type),
      value: fc.array(fc.integer({ min, max })),
    }),
  ]),
  fc.record({ name, type: fc.constant('i'), value: fc.integer() }),
  fc.record({ name, type: fc.constant('f'), value: fc.float() }),
  fc.record({ name, type: fc.constant('d'), value: fc.double() }),
  fc.record({ name, type: fc.constant('B'), elementType: fc.constant('f'), value: fc.array(fc.float()) }),
  fc.record({ name, type: fc.constant('Z'), value: fc.string({ unit: fc.constantFrom(...'a é𝄞\uef80\udce9"\\') }) }),
);
const fields = fc.record({
  flags: fc.integer({ min: 0, max: 0xffff }),
  start: fc.integer({ min: 0, max: 2 ** 31 - 1 }),
  templateLength: fc.integer(),
  qualities: fc.uint8Array({ minLength: 3, maxLength: 3, max: 254 }),
  tags: fc.array(tag, { maxLength: 6 }),
});

test('any read comes back as the same BAM record', async (t) => {
  const header = new AlignmentHeader(['@SQ\tSN:chr1\tLN:2147483647']);
  const records = fc
    .sample(fields, { seed: 3, numRuns: 600 })
    .map((drawn) => Alignment.create(header, { name: 'r', contig: 'chr1', cigar: '3M', sequence: 'ACN', ...drawn }));
  const expected = records.map(({ bytes, offset, limit }) => bytes.toString('latin1', offset, limit));
  const path = scratch(t);
  for (const file of [...CONTAINERS, 'jsonl.gz', 'msgpack.gz'].map((extension) => path(`reads.${extension}`))) {
    await pipeline(Readable.from([{ header, records }]), write(file));
    t.deepEqual(await recordBytes(file), expected, file);
  }
  t.is(readFileSync(path('reads.msgpack.gz')).readUInt16BE(), 0x1f8b);
});

needing('bcftools')('a float from BCF keeps all its bits', async (t) => {
  const header = '##fileformat=VCFv4.2\n##contig=<ID=c>\n##INFO=<ID=X,Number=1,Type=Float,Description="x">\n';
  const input = `${header}#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\nc\t1\t.\tA\tC\t1234.5678\t.\tX=0.12345679\n`;
  const bcf = Buffer.from(await output(run('bcftools', ['view', '-Ob'], { input })), 'latin1');
  for (const container of CONTAINERS) {
    const stored = await store(bcf, 'bcf', container);
    t.deepEqual(await store(stored, container, 'bcf'), await store(bcf, 'bcf', 'bcf'), container);
  }
});

needing(DATA)('the legal files of the specifications survive each container', async (t) => {
  const names = readdirSync(dataPath('hts-specs'), { recursive: true }).filter((one) =>
    /passed.*\.(sam|vcf)$/.test(one),
  );
  let compared = 0;
  for (const file of names) {
    const bytes = readFileSync(dataPath('hts-specs', file));
    if (bytes.length > 20_000) continue;
    const format = file.slice(-3);
    const expected = await store(bytes, format, format);
    if (expected.length === 0) continue;
    compared++;
    for (const container of CONTAINERS) {
      const restored = await restore(await store(bytes, format, container));
      sameText(t, restored.toString('latin1'), expected.toString('latin1'), `${file} as ${container}`);
    }
  }
  t.true(compared > 100);
});
