import { gunzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { DataError, LimitError } from 'lociflow';
import { convert } from '../support/convert.js';
import { generateSam, seeded } from '../support/generate.js';
import { needing } from '../support/needs.js';
import { run, sameText } from '../support/run.js';

const HEADER = '@SQ\tSN:chr1\tLN:2000000000\n@SQ\tSN:HLA-DRB1*16:02:01\tLN:2000000000\n';
const line = (changes) =>
  `${Object.assign(['r', 0, 'chr1', 1, 0, '4M', '*', 0, 0, 'ACGT', 'IIII'], changes).join('\t')}\n`;
const toBam = (text) => convert(text, { format: 'bam', level: 0 });

const integers = (least, most) =>
  fc.oneof(fc.integer({ min: least, max: most }), fc.integer({ min: 0, max: Math.min(most, 300) }));
const RANGES = {
  c: [-128, 127],
  C: [0, 255],
  s: [-32768, 32767],
  S: [0, 65535],
  i: [-(2 ** 31), 2 ** 31 - 1],
  I: [0, 2 ** 32 - 1],
};
const float = fc.constantFrom(
  '0',
  '-0',
  '0.0067',
  '1.5',
  '-2.25',
  '1e+10',
  '3.40282e+38',
  '1.5e-07',
  'nan',
  '-inf',
  '123456',
);
const array = (type, element) => fc.array(element, { maxLength: 5 }).map((values) => `B:${[type, ...values]}`);
const tagValue = fc.oneof(
  integers(-(2 ** 31), 2 ** 32 - 1).map((value) => `i:${value}`),
  integers(-40_000, 70_000).map((value) => `i:${value}`),
  fc.stringMatching(/^(Z:[ -~]{0,40}|A:[!-~]|H:([0-9A-F]{2}){0,4})$/),
  float.map((text) => `f:${text}`),
  array('f', float),
  ...Object.entries(RANGES).map(([type, [least, most]]) => array(type, integers(least, most))),
);
const record = fc
  .record({
    name: fc.stringMatching(/^[!-?A-~]{1,40}$/),
    flags: fc.nat(4095),
    contig: fc.constantFrom('chr1', 'HLA-DRB1*16:02:01'),
    position: integers(0, 500_000_000).map((start) => start + 1),
    quality: fc.nat(255),
    length: integers(-(2 ** 31) + 1, 2 ** 31 - 1),
    bases: fc.stringMatching(/^([ACGTN]{2,70}|[=ACMGRSVTWYHKDBN]{2,70})$/, { size: 'large' }),
    hasQualities: fc.boolean(),
    tags: fc.array(tagValue, { maxLength: 6 }),
  })
  .map(({ name, flags, contig, position, quality, length, bases, hasQualities, tags }) => {
    const qualities = hasQualities
      ? Array.from(bases, (_, at) => String.fromCharCode(33 + ((at * 7) % 94))).join('')
      : '*';
    const cigar = `2H1S${bases.length - 1}M${position % 1000}D`;
    const mate = contig === 'chr1' ? '=' : 'chr1';
    return line([
      name,
      flags,
      contig,
      position,
      quality,
      cigar,
      mate,
      7,
      length,
      bases,
      qualities,
      ...tags.map((value, at) => `X${at}:${value}`),
    ]);
  });
const everyField = HEADER + fc.sample(record, { seed: 3, numRuns: 3000 }).join('');

const random = seeded(5);
const longBases = random.bases(2_000_000);
const longRead =
  HEADER +
  line({ 5: '19M1I1D'.repeat(100_000), 9: longBases, 10: '5'.repeat(longBases.length), 11: 'XA:i:1' }) +
  line({});

for (const [title, sam] of Object.entries({
  'every kind of field': everyField,
  'a read of megabases with a CG tag': longRead,
})) {
  test(`SAM to BAM to SAM is the identity: ${title}`, async (t) => {
    sameText(t, String(await convert(await toBam(sam))), sam);
  });

  needing('samtools')(`BAM is byte for byte that of samtools: ${title}`, async (t) => {
    const theirs = await run('samtools', ['view', '--no-PG', '-u', '-'], { input: sam });
    t.is(theirs.status, 0, theirs.stderr);
    t.true(gunzipSync(await toBam(sam)).equals(gunzipSync(theirs.bytes)));
  });
}

test('an untouched record keeps its spelling, in any encoding', async (t) => {
  const sam = Buffer.from(`${HEADER}@CO\tZo\xeb\n${line({ 9: 'acgt', 11: 'XF:f:1.50E0', 12: 'XZ:Z:\xe9' })}`, 'latin1');
  t.deepEqual(await convert(sam), sam);
});

test('text as other systems save it gives the same records', async (t) => {
  const sam = generateSam({ pairs: 1500 });
  const utf16 = Buffer.from(`\ufeff${sam.replaceAll('\n', '\r\n')}`, 'utf16le');
  const forms = [
    `\ufeff${sam}`,
    sam.replaceAll('\n', '\r\n'),
    sam.replaceAll('\n', '\r'),
    sam.trimEnd(),
    sam.replaceAll('\n', '\n\n'),
  ];
  for (const form of [...forms, utf16, Buffer.from(utf16).swap16()]) sameText(t, String(await convert(form)), sam);
});

test('a malformed record names its line and field', async (t) => {
  const faults = [
    [{ 1: 'x' }, 'FLAG "x"'],
    [{ 3: -1 }, 'POS "-1"'],
    [{ 4: 256 }, 'MAPQ "256"'],
    [{ 5: '4Q' }, 'CIGAR "4Q"'],
    [{ 5: '5M' }, 'CIGAR covers 5'],
    [{ 8: '1.5' }, 'TLEN'],
    [{ 10: 'III' }, 'QUAL has 3'],
    [{ 10: 'II I' }, 'QUAL "II I"'],
    [{ 11: 'XA:i:1x' }, 'tag "XA:i:1x"'],
    [{ 11: 'XA:i:4294967296' }, 'tag'],
    [{ 11: 'XA:B:c,x' }, 'tag'],
    [{ 11: 'XA' }, 'tag'],
  ];
  for (const [changes, message] of faults) {
    const error = await t.throwsAsync(convert(HEADER + line({}) + line(changes) + line({})), { instanceOf: DataError });
    t.true(error.message.startsWith(`stream: line 4: ${message}`), error.message);
  }
});

test('a zero byte is refused at each place in a string tag, and is not blamed on the tag before it', async (t) => {
  for (let length = 1; length <= 34; length++) {
    for (let at = 0; at < length; at++) {
      const value = `${'a'.repeat(at)}\0`.padEnd(length, 'a');
      await t.throwsAsync(toBam(HEADER + line({ 11: 'XA:Z:a', 12: `XB:Z:${value}` })), {
        instanceOf: DataError,
        message: /tag "XB:Z:.* holds a zero byte/,
      });
    }
  }
});

test('a length past a limit is refused before anything is allocated for it', async (t) => {
  const raw = gunzipSync(await toBam(HEADER + line({})));
  const headerSize = gunzipSync(await toBam(HEADER)).length;
  for (const offset of [4, 8 + HEADER.length, headerSize]) {
    const copy = Buffer.from(raw);
    copy.writeUInt32LE(0x7fff0000, offset);
    await t.throwsAsync(convert(copy), { instanceOf: LimitError, message: /past the limit of/ });
  }
});

test('mutated bytes end in records or a typed error', async (t) => {
  const sam = Buffer.from(everyField.split('\n').slice(0, 12).join('\n'));
  const outcomes = new Set();
  for (const [format, original] of Object.entries({ sam, bam: gunzipSync(await toBam(sam)) })) {
    for (let round = 0; round < 600; round++) {
      const bytes = Buffer.from(original);
      for (let left = random.integer(1, 3); left > 0; left--)
        bytes[random.integer(0, bytes.length - 1)] = random.pick([0, 9, 10, 66, 255, random.integer(0, 255)]);
      const from = { format, onWarning() {} };
      const error = await convert(bytes, { from, format: format === 'sam' ? 'bam' : 'sam' }).then(
        () => undefined,
        (error) => error,
      );
      if (error !== undefined && !(error instanceof DataError)) throw error;
      outcomes.add(`${format} ${error === undefined}`);
    }
  }
  t.is(outcomes.size, 4);
});
