import test from 'ava';
import { Alignment, AlignmentHeader, ContigError, DataError, Flag } from 'lociflow';

const header = new AlignmentHeader(['@SQ\tSN:chr1\tLN:1000\tAN:1', '@SQ\tSN:chr2\tLN:500']);
const fields = {
  name: 'read',
  flags: Flag.paired | Flag.reverse,
  contig: 'chr2',
  start: 9,
  mappingQuality: 30,
  cigar: [
    { operator: 'S', length: 1 },
    { operator: 'M', length: 2 },
    { operator: 'N', length: 50 },
    { operator: 'M', length: 2 },
  ],
  mateContig: 'chr1',
  mateStart: 0,
  templateLength: -7,
  sequence: 'ACGTN',
  qualities: Uint8Array.of(0, 10, 20, 30, 93),
  tags: [
    { name: 'XA', type: 'A', value: 'q' },
    { name: 'XI', type: 'I', value: 2 ** 32 - 1 },
    { name: 'XS', type: 's', value: -2 },
    { name: 'XZ', type: 'Z', value: 'Zoë' },
    { name: 'XB', type: 'B', elementType: 'f', value: [0.5, -2] },
  ],
};

test('a record gives back the fields that it was made from', (t) => {
  const read = Alignment.create(header, fields);
  t.deepEqual(read.toFields(), fields);
  t.deepEqual([read.end, read.strand, read.tag('XS'), read.tag('NM')], [63, '-', -2, undefined]);
});

test('a change makes a new record', (t) => {
  const read = Alignment.create(header, fields);
  t.deepEqual([read.with({ start: 20 }).start, read.start], [20, 9]);
});

test('what is missing is absent', (t) => {
  const read = Alignment.create(header, { name: 'read', flags: Flag.unmapped });
  for (const field of ['contig', 'start', 'end', 'mateContig', 'mateStart', 'sequence', 'qualities'])
    t.is(read[field], undefined);
});

test('fields that make no valid record are refused', (t) => {
  const changes = [
    { contig: 'chr3' },
    { cigar: '4M' },
    { name: 'x'.repeat(255) },
    { mappingQuality: 256 },
    { sequence: 'A' },
  ];
  for (const change of [...changes, { tags: [{ name: 'XC', type: 'c', value: 200 }] }]) {
    t.throws(() => Alignment.create(header, { ...fields, ...change }), { instanceOf: DataError });
  }
});

test('merged headers keep their contigs’ numbers, and refuse another assembly', (t) => {
  const merged = header.merge(new AlignmentHeader(['@SQ\tSN:chr3\tLN:9', '@SQ\tSN:1\tLN:1000', '@RG\tID:a']));
  t.deepEqual(merged.lines, [...header.lines, '@SQ\tSN:chr3\tLN:9', '@RG\tID:a']);
  t.throws(() => header.merge(new AlignmentHeader(['@SQ\tSN:chr2\tLN:501'])), {
    instanceOf: ContigError,
    message: /500.*501/,
  });
});

test('a command line stays one field of one header line', (t) => {
  const provenance = { version: '1', commandLine: 'a\tb\n@SQ\tSN:x\tLN:1' };
  const { lines, dictionary } = header.withProvenance(provenance).withProvenance(provenance);
  t.is(lines.at(-1), '@PG\tID:lociflow.1\tPN:lociflow\tPP:lociflow\tVN:1\tCL:a b @SQ SN:x LN:1');
  t.is(dictionary.size, 2);
});
