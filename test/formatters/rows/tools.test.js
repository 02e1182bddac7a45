import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import test from 'ava';
import { read } from 'lociflow';
import { pack, unpackMultiple } from 'msgpackr';
import { convert } from '../../support/convert.js';
import { recordBytes, SAMPLES } from './samples.js';

const store = (from, format, options) => convert(SAMPLES[from], { from: { format: from }, format, ...options });
const toLines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const rowsOf = async (format) => (await store(format, 'jsonl')).toString().trimEnd().split('\n').map(JSON.parse);
const toText = async (bytes, from) => (await convert(bytes, { from, format: 'lines' })).toString('latin1');

/** The columns of one record after a tool has changed its row. */
async function edited(format, number, change) {
  const rows = await rowsOf(format);
  change(rows[number]);
  return (await toText(toLines([rows[0], rows[number]]))).trimEnd().split('\t');
}

test('rows are typed, and the same in JSON, JSON Lines and MessagePack', async (t) => {
  const rows = await rowsOf('vcf');
  t.like(rows[0], { lociflow: 1, kind: 'variant', format: 'vcf' });
  t.like(rows[2], {
    start: 9,
    end: 10,
    alternates: ['C', 'T'],
    quality: 30,
    info: { AF: [0.5, 1e-5], DP: 12, DB: true },
  });
  t.deepEqual(rows[2].genotypes[0], { sample: 's1', GT: '0/1', AD: [3, 4, null], GQ: 0.123456789 });
  t.deepEqual(JSON.parse(await store('vcf', 'json')), { ...rows[0], records: rows.slice(1) });
  t.deepEqual(JSON.parse(await store('vcf', 'json', { header: false })), rows.slice(1));
  t.deepEqual(unpackMultiple(await store('vcf', 'msgpack')), rows);
  t.deepEqual((await rowsOf('sam'))[1].tags[3], { name: 'de', type: 'f', value: 0.0133 });
});

test('every string is valid Unicode, whatever the bytes', async (t) => {
  for (const format of Object.keys(SAMPLES)) {
    t.true(isUtf8(await store(format, 'json')));
    JSON.stringify(await rowsOf(format), (key, value) => {
      if (typeof value === 'string') t.true((key + value).isWellFormed());
      return value;
    });
  }
});

test('an edit wins over a spelling, and the other columns keep theirs', async (t) => {
  const variant = await edited('vcf', 2, (row) => Object.assign(row, { quality: 31.00000001 }));
  t.deepEqual(variant.slice(5, 8), ['31.00000001', 'PASS', 'AF=0.500,1e-05;DP=12;DB']);
  const info = await edited('vcf', 2, (row) => Object.assign(row.info, { DP: 13, DB: false, N: 'a;b' }));
  t.deepEqual(info.slice(5, 8), ['30.0', 'PASS', 'AF=0.5,1e-05;DP=13;N=a%3Bb']);
  const samples = await edited('vcf', 2, (row) => Object.assign(row.genotypes[1], { FT: 'low' }));
  t.deepEqual([samples[8], samples[10]], ['GT:AD:GQ:FT', '1/2:.:.:low']);
  const tags = await edited('sam', 2, (row) => Object.assign(row.tags[0], { value: 0.02 }));
  t.deepEqual([tags[9], tags[11], tags[12]], ['acgtacgN', 'de:f:0.02', 'XP:i:+7']);
  t.is((await edited('sam', 2, (row) => Object.assign(row, { sequence: 'TTTTTTTT' })))[9], 'TTTTTTTT');
  t.is((await edited('sam', 2, (row) => row.tags.splice(0))).length, 11);
  t.is((await edited('bed', 2, (row) => Object.assign(row, { score: 5 })))[4], '5');
  t.deepEqual((await edited('bed', 4, (row) => Object.assign(row, { score: 5 }))).slice(4, 7), ['5', '.', 'x']);
  t.is((await edited('gtf', 1, (row) => Object.assign(row, { attributes: { gene_id: 'x' } })))[8], 'gene_id "x";');
  t.is((await edited('fastq', 3, (row) => Object.assign(row, { description: 'new' })))[0], '@r3 new\n\n+');
});

test('a tag widens to its new value, and needs no type', async (t) => {
  const columns = await edited('sam', 1, (row) => {
    row.tags = [
      { ...row.tags[0], value: 300 },
      { name: 'XA', value: 'a' },
      { name: 'XB', value: [-1, 300] },
    ];
  });
  t.deepEqual(columns.slice(11), ['NM:i:300', 'XA:Z:a', 'XB:B:s,-1,300']);
});

test('a bad field is named with its line, or skipped when lenient', async (t) => {
  const cases = [
    ['sam', { flags: '99' }, /line 2: flags must be a whole number, but it is "99"/],
    ['sam', { name: 'a\tb' }, /line 2: name .* can't hold/],
    ['sam', { contig: 'chrZ' }, /"chrZ" is not in the header/],
    ['sam', { sequence: 'AC' }, /QUAL has 8 values but SEQ has 2/],
    ['vcf', { genotypes: [] }, /0 entries, but the header has 2 samples/],
    ['vcf', { genotypes: [{ sample: 'x' }, {}] }, /sample "x" where the header has "s1"/],
    ['bed', { start: 9, end: 2 }, /line 2/],
    ['bed', { contig: '#c' }, /not a record/],
    ['fasta', { partStart: 5 }, /without the part before it/],
  ];
  for (const [format, change, message] of cases) {
    const [header, first, second] = await rowsOf(format);
    const text = Buffer.from(toLines([header, { ...first, ...change }, second]));
    await t.throwsAsync(recordBytes(text), { code: 'BAD_DATA', message });
    t.is((await recordBytes(text, { checking: 'lenient', onWarning() {} })).length, 1);
  }
  const [header, first] = await rowsOf('fasta');
  await t.throwsAsync(recordBytes(Buffer.from(toLines([header, { ...first, isContinued: true }]))), {
    message: /truncated/,
  });
});

test('an unknown field is a warning', async (t) => {
  const [header, first] = await rowsOf('sam');
  const warnings = [];
  await recordBytes(Buffer.from(toLines([header, { ...first, mapq: 3 }])), {
    onWarning: (text) => warnings.push(text),
  });
  t.regex(warnings.join(), /no field "mapq"/);
});

test('a missing, second, later or false header is refused', async (t) => {
  const [header, ...records] = await rowsOf('sam');
  const cases = [
    [records, /header does not come before/],
    [[header, records[0], header], /second header/],
    [[{ ...header, lociflow: 2 }], /version 2.*Update lociflow/],
    [[{ ...header, header: ['r\t4'] }], /not a sam header line/],
    [[{ ...header, kind: 'variant' }], /kind must be/],
  ];
  for (const [values, message] of cases) {
    for (const format of ['json', 'jsonl', 'msgpack']) {
      const bytes =
        format === 'msgpack' ? Buffer.concat(values.map((value) => pack(value))) : Buffer.from(toLines(values));
      await t.throwsAsync(recordBytes(bytes, { format }), { code: 'BAD_DATA', message });
    }
  }
});

test('JSON may be indented, have its keys sorted, or come from Windows', async (t) => {
  const expected = await toText(SAMPLES.sam);
  const [header, ...records] = await rowsOf('sam');
  const sorted = Object.fromEntries(Object.entries({ ...header, records }).sort(([a], [b]) => (a < b ? -1 : 1)));
  const indented = [header, ...records].map((value) => JSON.stringify(value, undefined, 2)).join('\n');
  const windows = `\ufeff${toLines([header, ...records])
    .replaceAll('\n', '\r\n\r\n')
    .trimEnd()}`;
  const forms = [JSON.stringify(sorted), JSON.stringify(sorted, undefined, 2), indented, windows];
  for (const form of [...forms, Buffer.from(windows, 'utf16le')]) t.is(await toText(form), expected);
});

test('bytes may arrive cut anywhere', async (t) => {
  for (const format of ['json', 'jsonl', 'msgpack']) {
    const bytes = await store('sam', format);
    async function* trickle() {
      for (let at = 0; at < bytes.length; at += 2) yield bytes.subarray(at, at + 2);
    }
    t.deepEqual(await recordBytes(trickle(), { format }), await recordBytes(SAMPLES.sam), format);
  }
});

test('a huge count or depth is refused at once', async (t) => {
  const [header] = await rowsOf('bed');
  const count = Buffer.concat([pack(header), Buffer.from('ddffffffff', 'hex')]);
  await t.throwsAsync(recordBytes(count), { code: 'OVER_LIMIT', message: /record 1.*limit/ });
  const deep = Buffer.from(toLines([header]) + '['.repeat(100_000));
  await t.throwsAsync(recordBytes(deep, { format: 'json' }), { code: 'OVER_LIMIT' });
});

test('other JSON is not taken for records', async (t) => {
  await t.throwsAsync(read(Readable.from([Buffer.from('{"kind":"x","n":1}\n')])).header(), {
    message: /no known format/,
  });
});
