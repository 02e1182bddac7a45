import test from 'ava';
import { ColumnBuilder } from '../../../dist/formatters/parquet/columns/column-builder.js';
import { shred } from '../../../dist/formatters/parquet/columns/nested.js';
import { StoredVariants } from '../../../dist/formatters/parquet/tables/variant-columns.js';
import { VariantWriter } from '../../../dist/formatters/parquet/tables/variant-writer.js';
import { createRowWriter } from '../../../dist/formatters/rows/codecs.js';
import { ByteWriter } from '../../../dist/model/byte-writer.js';
import { seeded } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { readFrom, toBytes, vcfText } from '../../support/variants.js';

const DECLARED = {
  GT: ['0/1', '1|0', '.', './.', '1', '10/11', '0/1/1'],
  LEN: ['1', '0', '-5', '.', '', '007', '+3', '-0', '1,2', '70000', '1234567890'],
  AD: ['1,2', '0', '.', '.,3', '1,', '', '-1,-200', '01,2', '1,2,3,40000'],
  DS: ['0.5', '0.50', 'nan', '.', '1e3', '-0', '0.123456789,.'],
  FT: ['a', 'é', 'a,b', '.', '', 'longer'],
};
const UNDECLARED = { XX: ['x', '.', '1'], valueCount: ['1'], sample: ['q'] };

function generateText(values) {
  const random = seeded(1);
  const rows = Array.from({ length: 600 }, (_, index) => {
    const keys = Array.from({ length: random.integer(0, 5) }, () => random.pick(Object.keys(values)));
    const sample = () =>
      keys
        .slice(0, random.integer(1, 6))
        .map((key) => random.pick(values[key]))
        .join(':');
    const columns = [keys.join(':') || '.', keys.length > 0 ? sample() : '.', sample() || '.'];
    return `chr1 ${index + 1} . A C ${random.pick(['.', '1.0', '3'])} . DP=1 ${columns.join(' ')}`;
  });
  return vcfText(rows);
}

function pagesOf(builders) {
  return builders.map((builder) => {
    const output = new ByteWriter();
    builder.flush(output);
    return `${builder.leaf.path} ${output.written().toString('hex')}`;
  });
}

function checkAgainstRows(t, records) {
  const { header } = records[0];
  const writer = new VariantWriter(header);
  const { columns, leaves, nodes } = writer.schema;
  const [rows, stored] = [createRowWriter(header), new StoredVariants(columns)];
  const builders = leaves.map((leaf) => new ColumnBuilder(leaf));
  for (const record of records) {
    writer.add(record);
    const row = stored.store(rows.toRow(record));
    for (const node of nodes) shred(node, row[node.name], builders);
  }
  t.true(builders.every(({ size }) => size > 0));
  t.deepEqual(pagesOf(writer.builders), pagesOf(builders));
}

test('samples fill the columns as their rows would, however they are spelled', async (t) => {
  checkAgainstRows(t, await allRecords(readFrom(generateText({ ...DECLARED, ...UNDECLARED }))));
});

test('samples from BCF keep all the digits of their floats', async (t) => {
  const bcf = await toBytes(readFrom(generateText(DECLARED)), { format: 'bcf' });
  checkAgainstRows(t, await allRecords(readFrom(bcf)));
});

test('a line that was never checked, with too few or too many columns or values, is stored as its row is', async (t) => {
  const [{ header }] = await allRecords(readFrom(generateText(DECLARED)));
  const lines = ['GT', 'GT 0/1', 'GT 0/1 1/1 0/0', 'GT 0/1:5:6 1/1:7', 'GT:AD 0/1: '].map((end) =>
    Buffer.from(`chr1 1 . A C . . . ${end}`.replaceAll(' ', '\t')),
  );
  checkAgainstRows(
    t,
    lines.map((line) => header.view(line, 0, line.length)),
  );
});
