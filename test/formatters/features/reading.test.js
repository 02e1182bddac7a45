import { gzipSync } from 'node:zlib';
import test from 'ava';
import { DataError, read } from 'lociflow';
import { GFF3, GTF, generateBed, readText, SAMPLES, table, writeText } from '../../support/features.js';
import { seeded } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { scratch } from '../../support/scratch.js';

const CLEAN = table(
  'chr1 | 100000 | 200000 | a | 0 | +',
  'chr1 | 300000 | 300000 | b | 1 | -',
  'chr2 | 0 | 5 | c | 2 | .',
);
const again = (text, options) => writeText(readText(text, options));

const SAVED = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'bare CR': (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\xef\xbb\xbf${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'no last newline': (text) => text.slice(0, -1),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  'trailing tabs': (text) => text.replace(/^(chr.*)$/gm, '$1\t\t'),
  'two gzip members': (text) => Buffer.concat([gzipSync(text.slice(0, 33)), gzipSync(text.slice(33))]),
};

for (const [format, text] of Object.entries(SAMPLES)) {
  test(`${format} reads the same however it was saved`, async (t) => {
    const path = scratch(t, { [`x.${format}`]: text });
    for (const [way, save] of Object.entries({ clean: (same) => same, ...SAVED })) {
      t.is(await again(save(text)), text, way);
    }
    t.is((await allRecords(read(path(`x.${format}`))))[0].header.textFormat, format);
  });
}

test('content decides the format, whatever the extension', async (t) => {
  const path = scratch(t, {
    'a.BED': GTF,
    'b.gtf': GFF3,
    'c.gff3': CLEAN,
    'd.txt': SAMPLES['interval-list'],
    'e.bed': SAMPLES.bedgraph,
  });
  const formats = [];
  for (const name of ['a.BED', 'b.gtf', 'c.gff3', 'd.txt', 'e.bed'])
    formats.push((await allRecords(read(path(name))))[0].header.textFormat);
  t.deepEqual(formats, ['gtf', 'gff3', 'bed', 'interval-list', 'bedgraph']);
});

test('BED as people write it gives the clean records', async (t) => {
  const ways = {
    'header lines': `browser position chr1:1-2\ntrack name="x y"\n# note\n${CLEAN}`,
    'header lines between records': CLEAN.replace('\nchr2', '\ntrack name=second\n#note\nchr2'),
    'column names': `chrom\tchromStart\tchromEnd\tname\tscore\tstrand\n${CLEAN}`,
    spaces: CLEAN.replaceAll('\t', '  '),
    exponents: CLEAN.replace(/(\d)00000/g, '$1e+05'),
    floats: CLEAN.replace(/00000/g, '00000.0'),
    "R's quotes": `"V1"\t"V2"\t"V3"\n${CLEAN.replace(/chr\d|\b[abc]\b|[-+.]/g, '"$&"')}`,
    'leading zeros': CLEAN.replaceAll('\t300000', '\t0300000'),
  };
  for (const [way, text] of Object.entries(ways)) t.is(await writeText(readText(text), { header: false }), CLEAN, way);
  t.is(await again('seqnames start end\nchr1 1 2\n'), '#seqnames start end\nchr1\t1\t2\n');
});

test('names keep their spaces and their bytes', async (t) => {
  const text = table('chr1 | 1 | 2 | caf\xe9 au lait', 'chr1 | 2 | 3 | caf\xc3\xa9', 'track | 3 | 4 | x');
  t.is(await again(text), text);
  t.is((await allRecords(readText(text)))[1].name, 'café');
});

test('numbers of every length are read exactly', async (t) => {
  const numbers = Array.from({ length: 15 }, (_, size) => Number('987654321098765'.slice(0, size + 1)));
  const features = await allRecords(readText(numbers.map((number) => `c\t${number}\t${number + 1}\n`).join('')));
  t.deepEqual(
    features.map(({ start, end }) => [start, end]),
    numbers.map((number) => [number, number + 1]),
  );
});

test('an empty BED and a header alone are valid and empty', async (t) => {
  const path = scratch(t, { 'empty.bed': '' });
  t.is(await writeText(read(path('empty.bed'))), '');
  for (const text of ['track name=x\n', '##gff-version 3\n']) t.is(await again(text), text);
});

test('GFF3 escapes are decoded, and sequences after ##FASTA are passed over', async (t) => {
  const warnings = [];
  const features = await allRecords(
    readText(`${GFF3}###\n##FASTA\n>chr1\nACGT\n`, { onWarning: (text) => warnings.push(text) }),
  );
  t.is(features.length, 5);
  t.deepEqual(features[1].attributes.Note, ['a;b,c%', 'café']);
  t.like(features[4], { contig: 'chr 2', start: 10, end: 20, name: 'G2', score: 3, strand: '-' });
  t.regex(warnings.join(), /##FASTA/);
});

test('GTF attributes may repeat, hold semicolons, or go without quotes', async (t) => {
  const features = await allRecords(readText(GTF));
  t.deepEqual(features[1].attributes.tag, ['basic', 'a;b']);
  t.is(features[2].attribute('level'), '2');
  t.like(features[3], { type: 'CDS', phase: 0, source: 'src', score: undefined });
});

test('threads read large untidy files as one thread does', async (t) => {
  const bed = generateBed(seeded(1), { chr1: 1e7, chr2: 1e7 }, 40_000);
  const gff = GFF3 + GFF3.replace(/^#.*\n/, '').repeat(5000);
  const path = scratch(t, {
    'a.bed': bed.replace(/^(\w+)\t(\d+5)\t/gm, '$1 $2 ').replace(/-\n/g, '-\t\r\n'),
    'a.gff3': `${gff}##FASTA\n>chr1\n${`${'ACGT'.repeat(15)}\n`.repeat(40_000)}`,
  });
  for (const threads of [1, 2]) {
    t.true((await writeText(read(path('a.bed'), { threads }))) === bed);
    t.true((await writeText(read(path('a.gff3'), { threads, onWarning() {} }))) === gff);
  }
});

test('a malformed record is refused with its line and field, or skipped when lenient', async (t) => {
  const faults = [
    ['bed', 'chr2 | x | 9', /the start "x"/],
    ['bed', 'chr2 | 1 | 9.5', /the end "9.5"/],
    ['bed', 'chr2 | -1 | 9', /the start "-1"/],
    ['bed', 'chr1 | 9 | 8', /the end, 8, is before the start, 9/],
    ['bed', 'chr1 | 9', /at least 3/],
    ['bed', 'chr1 | 1 | 99999999999999999999', /too large/],
    ['bedgraph', 'chr1 | 1 | 2 | high', /the value is "high"/],
    ['narrowpeak', 'chr1 | 1 | 2', /at least 10/],
    ['gff3', 'ACGT', /at least 8/],
    ['gtf', 'chr1 | . | exon | 0 | 5 | . | + | . | .', /counts from 1/],
    ['interval-list', 'chr1 | 9 | 3 | + | .', /before the start/],
  ];
  for (const [format, line, message] of faults) {
    const text = SAMPLES[format] + table(line);
    const error = await t.throwsAsync(again(text, { format }), { instanceOf: DataError, message });
    t.is(error.place, `line ${text.split('\n').length - 1}`);
    t.is(await again(text, { format, checking: 'lenient' }), SAMPLES[format]);
  }
  await t.throwsAsync(again(`chr1\tten\ttwenty\n${CLEAN}`, { format: 'bed' }), { message: /line 1/ });
});

test('strict reading takes legal files, and refuses what the default lets pass', async (t) => {
  for (const [format, text] of Object.entries(SAMPLES)) t.is(await again(text, { format, checking: 'strict' }), text);
  const breaches = [
    ['bed', '\t10\t', '\t1e1\t', /start/],
    ['bed', '\t5\t', '\t1001\t', /score/],
    ['bed', '\t+\t', '\tx\t', /strand/],
    ['bed', '\t20\t', '\t9\t', /thickStart/],
    ['bed', '255,', '256,', /itemRgb/],
    ['bed', '0,70,', '0,60,', /blockStarts/],
    ['bed', '\t1\t30\t0\n', '\n', /number of columns/],
    ['bedgraph', '1.50', 'NA', /value/],
    ['narrowpeak', '\t20\n', '\t200\n', /peak/],
    ['gff3', '##gff-version 3\n', '', /gff-version/],
    ['gff3', '+\t0\t', '+\t.\t', /phase/],
    ['gff3', '%25', '%', /%25/],
    ['gff3', 'ID=G2', 'G2', /attribute/],
    ['gtf', ' transcript_id "T11";', '', /transcript_id/],
    ['gtf', 'level 2;', 'level 2', /attribute/],
    ['interval-list', '\t30\t', '\t1001\t', /end/],
    ['interval-list', 'chr1\t21', 'chr9\t21', /@SQ/],
  ];
  for (const [format, legal, illegal, message] of breaches) {
    const text = SAMPLES[format].replace(legal, illegal);
    await t.notThrowsAsync(again(text, { format }));
    await t.throwsAsync(again(text, { format, checking: 'strict' }), { instanceOf: DataError, message });
  }
});
