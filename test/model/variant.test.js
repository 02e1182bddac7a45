import test from 'ava';
import { DataError, Variant, VariantHeader } from 'lociflow';
import { allRecords } from '../support/memory.js';
import { readFrom, toBytes, vcfText } from '../support/variants.js';

const headerOf = (options) => new VariantHeader(vcfText([], options).trimEnd().split('\n'));

for (const format of ['vcf', 'bcf']) {
  const read = async (rows, options) =>
    allRecords(readFrom(await toBytes(readFrom(vcfText(rows, options)), { format })));

  test(`${format}: values have the header's types`, async (t) => {
    const [record] = await read(['chr1 5 x;y AC A,* 7.5 low DP=3;AF=0.5,.;DB;TX=a%3Bb,c GT:AD:FT 0|2:1,.,3:ok ./1']);
    t.deepEqual(record.toFields(), {
      contig: 'chr1',
      start: 4,
      ids: ['x', 'y'],
      reference: 'AC',
      alternates: ['A', '*'],
      quality: 7.5,
      filters: ['low'],
      info: { DP: 3, AF: [0.5, undefined], DB: true, TX: 'a;b,c' },
      samples: [
        { GT: '0|2', AD: [1, undefined, 3], FT: 'ok' },
        { GT: './1', AD: undefined, FT: undefined },
      ],
    });
    t.deepEqual(record.genotypes, [
      { alleles: [0, 2], isPhased: true },
      { alleles: [undefined, 1], isPhased: false },
    ]);
    t.is(record.sample('b').GT, './1');
    t.is(record.sample('c'), undefined);
    t.deepEqual(Variant.create(record.header, record.toFields()).toFields(), record.toFields());
    t.is(String(record.detach()), String(record));
  });

  test(`${format}: the span comes from REF, END, SVLEN or LEN`, async (t) => {
    const spans = {
      '0 . N .[chr2:5[ . . . GT . .': [0, 1],
      '10 . ACG A . . TX=END=99 GT . .': [9, 12],
      '10 . A <DEL> . . DP=1;END=50 GT . .': [9, 50],
      '10 . A <DEL> . . SVLEN=-30 GT . .': [9, 40],
      '10 . A <INS>,<DUP:TANDEM> . . SVLEN=500,20 GT . .': [9, 30],
      '10 . A <*> . . . LEN 5 8': [9, 17],
      '10 . A A[chr2:5[ . . END=3 GT . .': [9, 10],
    };
    const records = await read(Object.keys(spans).map((row) => `chr1 ${row}`));
    t.deepEqual(
      records.map(({ start, end }) => [start, end]),
      Object.values(spans),
    );
  });
}

test('an INFO value that is undeclared, or not of its type, is text', async (t) => {
  const [record] = await allRecords(
    readFrom(vcfText(['chr1 5 . A C . . DP=C;NEW=1,2;AF=NaN;__proto__=x'], { samples: [] })),
  );
  t.deepEqual(Object.entries(record.info), [
    ['DP', 'C'],
    ['NEW', '1,2'],
    ['AF', [Number.NaN]],
    ['__proto__', 'x'],
  ]);
});

test('with keeps the spelling of what it does not change', async (t) => {
  const [record] = await allRecords(readFrom(vcfText(['chr1 5 . A C 1.50 . AF=0.10 GT:DS 0/1:1.000 .'])));
  t.is(
    String(record.with({ filters: ['PASS'], start: 9 })),
    'chr1\t10\t.\tA\tC\t1.50\tPASS\tAF=0.10\tGT:DS\t0/1:1.000\t.',
  );
  t.is(record.with({ quality: undefined }).quality, undefined);
});

test('create escapes text, and refuses what would break the line', (t) => {
  const header = headerOf({ samples: ['a'] });
  const site = { contig: 'chr1', start: 0, reference: 'A' };
  const record = Variant.create(header, { ...site, info: { TX: 'a=b;\t5%' }, samples: [{ FT: 'x:y', GT: '1' }] });
  t.is(String(record), 'chr1\t1\t.\tA\t.\t.\t.\tTX=a%3Db%3B%095%25\tGT:FT\t1:x%3Ay');
  t.is(record.info.TX, 'a=b;\t5%');
  for (const bad of [
    { contig: 'a\tb' },
    { start: 0.5 },
    { alternates: ['A,C'] },
    { samples: [] },
    { samples: [{ GT: 'het' }] },
  ]) {
    t.throws(() => Variant.create(header, { ...site, ...bad }), { instanceOf: DataError });
  }
});

test('merging appends new lines, and keeps one account of a run', (t) => {
  const base = headerOf();
  const chunk = (number, ...lines) =>
    base.withLines([
      ...base.lines,
      `##fileDate=${number}`,
      `##commandline="x ${number}"`,
      `##bcftools_callCommand=${number}`,
      ...lines,
    ]);
  const [first, second] = [chunk(1), chunk(2, '##contig=<ID=chr3>', '##source=other')];
  t.is(first.merge(chunk(2)), first);
  t.deepEqual(first.merge(second).lines, [
    ...first.lines.slice(0, -1),
    '##contig=<ID=chr3>',
    '##source=other',
    first.lines.at(-1),
  ]);
  t.is(first.merge(headerOf({ version: '4.3' })).version, 4.3);
});

test('headers that contradict each other do not merge', (t) => {
  const header = headerOf();
  t.throws(() => header.merge(headerOf({ samples: ['b', 'a'] })), { message: /samples differ/ });
  t.throws(() => header.merge(headerOf({ contigs: { chr1: 5 } })), { message: /20000.*5/ });
  const retyped = header.withLines(
    header.lines.map((line) => line.replace('DP,Number=1,Type=Integer', 'DP,Number=1,Type=Float')),
  );
  t.throws(() => header.merge(retyped), { message: /INFO\/DP/ });
});
