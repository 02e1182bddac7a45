import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import { DataError, LociflowError, selectSamples, write } from 'lociflow';
import { seeded } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { bcftools, randomRows, readFrom, rowsOf, toBytes, vcfText } from '../../support/variants.js';

const ROWS = randomRows(1);
const GOOD = 'chr1 5 . A C . . . GT:AD 0/1:1,2 1/1';
const quietly = { onWarning: () => {} };

test('the files that people save read as the clean one does', async (t) => {
  const text = vcfText(ROWS.slice(0, 20));
  const forms = {
    clean: text,
    crlf: text.replaceAll('\n', '\r\n'),
    byteOrderMark: `\ufeff${text}`,
    utf16: Buffer.from(`\ufeff${text}`, 'utf16le'),
    noLastNewline: text.trimEnd(),
    blankLines: `\n${text.replaceAll('\n', '\n\n')}`,
    trailingBlanks: text.replace(/^chr.*/gm, '$&\t\t '),
    gzipMembers: Buffer.concat([gzipSync(text.slice(0, 999)), gzipSync(text.slice(999))]),
  };
  for (const [name, form] of Object.entries(forms)) t.is(String(await toBytes(readFrom(form))), text, name);
});

test('odd but usual records pass through byte for byte', async (t) => {
  const rows = [
    'other 0 . N .[chr1:5[ . . . GT . .',
    'other 5 café R Y,* NaN new NEW=é;AF=-INF,nan GT:DS:XX 0/2:Inf,1e-3 1',
    'other 6 . A ]chr2:7]A,<DEL> 1e+02 . . GT:AD:PL 0/1 ./.:.',
  ];
  for (const encoding of ['utf8', 'latin1']) {
    for (const kept of [rows, []]) {
      const bytes = Buffer.from(vcfText(kept, { contigs: {} }), encoding);
      t.deepEqual(await toBytes(readFrom(bytes)), bytes);
    }
  }
});

const MALFORMED = {
  'chr1 1e3 . A C . . . GT 0/1 0/1': /POS is "1e3"/,
  'chr1 5 . A C high . . GT 0/1 0/1': /QUAL is "high"/,
  'chr1 5 . A': /4 columns.*before ALT/,
  'chr1 5 . A C . . . GT 0/1': /10 columns.*before b/,
  'chr1 5 . A C . . . GT 0/1 0/1 0/1': /12 columns/,
  'chr1 5 . A C . . . GT 0/1 0/': /sample "b": FORMAT\/GT/,
  'chr1 5 . A C . . . GT:AD 0/1:1,x 0/1': /sample "a": FORMAT\/AD has the value "x"/,
  'chr1 5 . A C . . . GT 0/1:3 0/1': /more values/,
  'chr1 5 . A C . . . FT a\0b .': /zero byte/,
  '##fileformat=VCFv4.2': /header line comes among the records/,
};

test('a malformed line is named with its field, or skipped and counted', async (t) => {
  const line = vcfText([GOOD]).split('\n').length;
  for (const [row, reason] of Object.entries(MALFORMED)) {
    const error = await t.throwsAsync(allRecords(readFrom(vcfText([GOOD, row]))), {
      instanceOf: DataError,
      message: reason,
    });
    t.like(error, { file: 'in.vcf', place: `line ${line}` });
  }
  const warnings = [];
  const lenient = { checking: 'lenient', onWarning: (message) => warnings.push(message) };
  t.deepEqual(await rowsOf(readFrom(vcfText([GOOD, ...Object.keys(MALFORMED), GOOD]), lenient)), [GOOD, GOOD]);
  t.regex(warnings.join(), /skipped 10 malformed/);
});

test('a header must be whole', async (t) => {
  await t.throwsAsync(allRecords(readFrom('##fileformat=VCFv4.2\n##contig=<ID=')), {
    message: /without a #CHROM line/,
  });
  await t.throwsAsync(allRecords(readFrom(vcfText([], { samples: ['a', 'a'] }))), { message: /"a".*twice/ });
  await t.throwsAsync(allRecords(readFrom(vcfText([]).replaceAll('\t', ' '))), { message: /with tabs/ });
});

test('strict checking follows the version that the file names', async (t) => {
  const strictly = (row, version) => allRecords(readFrom(vcfText([row], { version }), { checking: 'strict' }));
  const marked = 'chr1 5 . A C . . . GT |0/1 0/1';
  await t.notThrowsAsync(strictly(marked, '4.4'));
  await t.throwsAsync(strictly(marked, '4.2'), { message: /needs VCF 4.4/ });
  await t.notThrowsAsync(strictly('chr1 5 . A C . . A-B=1 GT . .', '4.1'));
  await t.throwsAsync(strictly('chr1 5 . A C . . A-B=1 GT . .', '4.3'), { message: /not a legal key/ });
  await t.throwsAsync(strictly('chr1 5 . A C . . . GT:PL 0/1/1:1,2,3 .', '4.2'), { message: /Number=G asks for 4/ });
});

for (const format of ['vcf', 'bcf']) {
  test(`${format}: mutated bytes give records or a typed error`, async (t) => {
    const stored = await toBytes(readFrom(vcfText(ROWS.slice(0, 8))), { format });
    const clean = format === 'bcf' ? gunzipSync(stored) : stored;
    const random = seeded(7);
    const outcomes = { read: 0, refused: 0 };
    for (let round = 0; round < 400; round++) {
      const bytes = Buffer.from(clean.subarray(0, random.chance(0.1) ? random.integer(1, clean.length) : undefined));
      for (let left = random.integer(1, 3); left > 0; left--) {
        bytes[random.integer(0, bytes.length - 1)] = random.pick([
          0,
          9,
          10,
          58,
          0x80,
          0xf7,
          255,
          random.integer(0, 255),
        ]);
      }
      const open = () => readFrom(bytes, { checking: random.pick(['default', 'lenient', 'strict']), ...quietly });
      try {
        for (const record of await allRecords(open())) {
          // Fields are decoded when asked for, so this is where damage to them shows.
          const [fields, genotypes, end] = [record.toFields(), record.genotypes, record.end];
          t.is(fields.contig, record.contig, `round ${round}`);
          t.true(genotypes.length <= record.header.samples.length, `round ${round}`);
          t.true(Number.isInteger(end) && end >= record.start, `round ${round}: it ends at ${end}`);
        }
        await toBytes(selectSamples([], { exclude: true })(open()), { format: 'bcf', level: 0, ...quietly });
        outcomes.read++;
      } catch (error) {
        t.true(error instanceof LociflowError, `round ${round}: ${error.stack}`);
        outcomes.refused++;
      }
    }
    t.true(outcomes.read > 20 && outcomes.refused > 20, JSON.stringify(outcomes));
  });
}

function specificationFiles(...folders) {
  return folders.flatMap((folder) =>
    readdirSync(dataPath('hts-specs/vcf', folder)).map((name) => dataPath('hts-specs/vcf', folder, name)),
  );
}

needing(DATA)(
  'strict checking passes every legal file of hts-specs, and refuses 210 of the 224 illegal ones',
  async (t) => {
    const strictly = (path) => allRecords(readFrom(readFileSync(path), { checking: 'strict', ...quietly }));
    const legal = specificationFiles('4.3/passed', '4.5/passed');
    t.is(legal.length, 26);
    for (const path of legal) await t.notThrowsAsync(strictly(path), path);
    const errors = await Promise.all(
      specificationFiles('4.3/failed').map((path) => strictly(path).catch((error) => error)),
    );
    t.is(errors.length, 224);
    t.true(errors.filter((error) => error instanceof DataError).length >= 210);
  },
);

needing(DATA, 'bcftools')(
  'legal and real files give the records that bcftools gives, as VCF and through BCF',
  async (t) => {
    const path = scratch(t);
    const real = ['giab', 'haplotype-caller', 'platinum'].map((name) => dataPath('na12878', `${name}.vcf`));
    let compared = 0;
    for (const file of [...specificationFiles('4.3/passed'), ...real]) {
      const bytes = readFileSync(file);
      t.deepEqual(
        (await toBytes(readFrom(bytes))).toString('latin1').trimEnd(),
        bytes.toString('latin1').trimEnd(),
        file,
      );
      const expected = await bcftools(['view', '-H', file]);
      if (expected === '') continue;
      await write(path('out.bcf'), { level: 0, ...quietly })(readFrom(bytes));
      sameText(t, await bcftools(['view', '-H', path('out.bcf')]), expected, file);
      sameText(
        t,
        (await toBytes(readFrom(readFileSync(path('out.bcf'))), { header: false })).toString('latin1'),
        expected,
        file,
      );
      compared++;
    }
    t.true(compared > 20);
  },
);
