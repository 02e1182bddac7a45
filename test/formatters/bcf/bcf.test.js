import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { LimitError, map, normalize, readVariants, selectSamples, sort, write } from 'lociflow';
import { seeded } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { needing } from '../../support/needs.js';
import { run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { bcftools, randomRows, readFrom, rowsOf, toBytes, vcfText } from '../../support/variants.js';

const TEXT = vcfText(randomRows(2));
const toBcf = async (source) => gunzipSync(await toBytes(source, { format: 'bcf', level: 0 }));
const bcftoolsBytes = async (words, input) => (await run('bcftools', [...words, '--no-version'], { input })).bytes;

test('written and read again, records and header are the same', async (t) => {
  sameText(t, String(await toBytes(readFrom(await toBytes(readFrom(TEXT), { format: 'bcf' })))), TEXT);
  const newer = vcfText(['chr1 5 . A C . . . GT:AD |0/1: 0|1:.', 'chr1 6 . A C . . . GT 1 .'], { version: '4.5' });
  t.is(String(await toBytes(readFrom(await toBcf(readFrom(newer))))), newer);
});

test('threads that begin in the middle of a file give the same records', async (t) => {
  const path = scratch(t);
  const text = TEXT + TEXT.replace(/^#.*\n/gm, '').repeat(12);
  await write(path('in.bcf'), { level: 1 })(readFrom(text));
  sameText(t, String(await toBytes(readVariants(path('in.bcf'), { threads: 2 }))), text);
});

needing('bcftools')('the bytes are those of bcftools, and its own are read with or without BGZF', async (t) => {
  const theirs = await bcftoolsBytes(['view', '-Ou'], TEXT);
  sameText(t, await bcftools(['view', '--no-version'], await toBcf(readFrom(TEXT))), TEXT);
  // htslib pads strings further than they need.
  const numbers = await bcftools(['annotate', '-x', 'FORMAT/FT'], TEXT);
  t.true((await bcftoolsBytes(['view', '-Ou'], numbers)).equals(await toBcf(readFrom(numbers))));
  for (const bytes of [theirs, await bcftoolsBytes(['view', '-Ob'], TEXT)])
    sameText(t, String(await toBytes(readFrom(bytes))), TEXT);
});

needing('bcftools')('floats are printed as bcftools prints them', async (t) => {
  const random = seeded(3);
  const floats = Array.from({ length: 3000 }, () => (random.next() - 0.5) * 10 ** random.integer(-8, 9));
  const edges = [1024.125, 99999.95, 999999.4, 0.0001, 0.00009999999, '-0', 'nan', '-inf', 1e-45];
  const bytes = await bcftoolsBytes(
    ['view', '-Ou'],
    vcfText(
      [...floats, ...edges].map((value) => `chr1 1 . A C . . AF=${value}`),
      { samples: [] },
    ),
  );
  sameText(t, String(await toBytes(readFrom(bytes), { header: false })), await bcftools(['view', '-H'], bytes));
});

test('floats keep their bits through copying, changing, sorting and renumbering', async (t) => {
  const bytes = await toBcf(readFrom(vcfText(['chr1 5 . A C,G 3.2345679 . AF=0.123456789,1 GT:DS 0/1:2.3456789,1 .'])));
  const renumbered = (header) => header.withLines(['##INFO=<ID=N,Number=0,Type=Flag,Description="">', ...header.lines]);
  const stages = [
    (source) => source,
    map((record) => record.with({ ids: ['x'] })),
    map((record) => record, renumbered),
    sort({ threads: 1 }),
    selectSamples(['a']),
    normalize({ split: true }),
  ];
  for (const stage of stages) {
    const written = await toBcf(stage(readFrom(bytes)));
    for (const value of [3.2345679, 0.123456789, 2.3456789])
      t.true(written.includes(Buffer.from(Float32Array.of(value).buffer)));
    t.is((await allRecords(readFrom(written)))[0].info.AF[0], 0.123457);
  }
});

needing('bcftools')('numbers with gaps, as bcftools leaves after removing a field, are kept', async (t) => {
  const gapped = await bcftoolsBytes(['annotate', '-x', 'INFO/DP,FORMAT/AD', '-Ou'], TEXT);
  t.regex((await readFrom(gapped).header()).lines.join(), /IDX=/);
  const expected = await bcftools(['view', '--no-version'], gapped);
  sameText(t, String(await toBytes(readFrom(gapped))), expected);
  t.true(gapped.equals(await toBcf(readFrom(gapped))));
});

test('what the header lacks is added to a file, and refused on a stream', async (t) => {
  const path = scratch(t);
  const rows = ['chr1 5 . A C . . DP=1 GT 0/1 .', 'new 5 . A C . odd X=1,2;Y GT:Z 0/1:z .:.'];
  await write(path('out.bcf'), { index: true })(readFrom(vcfText(rows)));
  t.deepEqual(await rowsOf(readFrom(readFileSync(path('out.bcf')))), rows);
  t.deepEqual(await rowsOf(readVariants(path('out.bcf'), { regions: ['new'] })), rows.slice(1));
  await t.throwsAsync(toBcf(readFrom(vcfText(rows))), { message: /in.vcf: new:5: contig "new" is not declared/ });
});

test('values that BCF cannot hold are never changed in silence', async (t) => {
  const text = (row) => vcfText([row], { samples: [] });
  await t.throwsAsync(toBcf(readFrom(text('chr1 5 . A C . . DP=3000000000'))), { message: /INFO\/DP.*too large/ });
  await t.throwsAsync(toBcf(readFrom(text('chr1 3000000000 . A C . . .'))), { instanceOf: LimitError });
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const bytes = await toBytes(readFrom(text('chr1 5 . A C . . DP=C'), { onWarning }), { format: 'bcf', onWarning });
  t.deepEqual(await rowsOf(readFrom(bytes)), ['chr1 5 . A C . . DP=.']);
  t.regex(warnings.join(), /INFO\/DP.*missing/);
});

test('a cut file, a huge size and an old version are refused', async (t) => {
  const bytes = await toBcf(readFrom(TEXT));
  await t.throwsAsync(allRecords(readFrom(bytes.subarray(0, -3))), { message: /record \d+: truncated/ });
  const huge = Buffer.from(bytes);
  huge.writeUInt32LE(2 ** 32 - 1, 9 + huge.readUInt32LE(5));
  await t.throwsAsync(allRecords(readFrom(huge)), { instanceOf: LimitError });
  await t.throwsAsync(allRecords(readFrom('BCF\x04 and so on')), { message: /only version 2.2/ });
});

needing('bcftools')('a cohort with values of every width, dropped and missing, is packed as by bcftools', async (t) => {
  const random = seeded(5);
  const samples = Array.from({ length: 150 }, (_, index) => `s${index}`);
  const rows = ['127', '128', '40000', '1234567890', '-121', '.', '007'].map((rare, index) => {
    const sample = () => {
      const depths = Array.from({ length: random.integer(1, 3) }, () => random.pick(['0', '31', rare]));
      const values = [
        random.pick(['0/1', '1|0', './.', '1', '0/1/1', '10/1']),
        depths,
        '0.5',
        random.pick(['a', 'long']),
      ];
      return values.slice(0, random.integer(1, 6)).join(':');
    };
    return `chr1 ${index + 1} . A C . . . GT:AD:DS:FT ${samples.map(sample).join(' ')}`;
  });
  const text = vcfText(rows, { samples });
  const expected = await bcftools(['view', '-H'], text);
  t.is(expected.split('\n').length, rows.length + 1);
  sameText(t, await bcftools(['view', '-H'], await toBcf(readFrom(text))), expected);
});
