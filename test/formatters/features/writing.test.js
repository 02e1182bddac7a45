import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { DataError, Feature, FeatureHeader, LociflowError, read, UsageError } from 'lociflow';
import { GFF3, GTF, readText, SAMPLES, table, writeText } from '../../support/features.js';
import { generateSam, seeded } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { output, sameText, shell } from '../../support/run.js';

const FORMATS = Object.keys(SAMPLES);
const convert = (text, format, from) => writeText(readText(text, { format: from }), { format });

const word = fc.stringMatching(/^[A-Za-z][\w:*é-]{0,8}$/);
const common = { contig: word, start: fc.nat(2 ** 31 - 1), length: fc.nat(1000) };
const score = fc.double({ noNaN: true }).filter((value) => !Object.is(value, -0));
const strand = fc.constantFrom('+', '-');
const annotation = (value) => ({
  ...{ score, strand, source: word, type: word, phase: fc.nat(2) },
  attributes: fc.dictionary(word, fc.array(value, { minLength: 1, maxLength: 2 }), {
    maxKeys: 3,
    noNullPrototype: true,
  }),
});
const FIELDS = {
  bed: { name: word, score, strand, extra: fc.array(word, { minLength: 1, maxLength: 8 }) },
  bedgraph: { score },
  narrowpeak: { name: word, score, strand, extra: fc.constant(['1.5', '-1', '-1', '3']) },
  gff3: annotation(fc.string({ unit: fc.constantFrom(...'a é%;=,&\t\n"2C') })),
  gtf: annotation(fc.string({ unit: fc.constantFrom(...'a é%;=,#') })),
  'interval-list': { name: word, strand },
};

for (const format of FORMATS) {
  test(`${format}: what is written is read back`, async (t) => {
    const header = new FeatureHeader(format);
    const fields = fc
      .record({ ...common, ...FIELDS[format] })
      .map(({ length, ...rest }) => ({ ...rest, end: rest.start + length }));
    const property = fc.asyncProperty(fc.array(fields, { minLength: 1, maxLength: 5 }), async (all) => {
      const text = await writeText(
        toSource(
          header,
          all.map((one) => Feature.create(header, one)),
        ),
      );
      const found = await allRecords(readText(text, { format }));
      t.deepEqual(
        found.map((feature) => feature.toFields()),
        all,
      );
    });
    await fc.assert(property, { seed: 3, numRuns: 30 });
  });

  test(`${format}: damaged bytes give records or a typed error`, async (t) => {
    const random = seeded(5);
    const outcomes = new Set();
    for (let round = 0; round < 100; round++) {
      const bytes = Buffer.from(SAMPLES[format]);
      for (let left = 3; left > 0; left--)
        bytes[random.integer(0, bytes.length - 1)] = random.pick([0, 9, 10, 13, 32, 34, 37, 45, 48, 59, 101, 255]);
      try {
        const features = await allRecords(
          readText(bytes, { format, checking: random.pick(['default', 'default', 'strict']) }),
        );
        for (const feature of features)
          t.true(feature.toFields().start >= 0 && feature.end >= feature.start && feature.blocks.length > 0);
        await convert(bytes, random.pick(FORMATS), format);
        outcomes.add('read');
      } catch (error) {
        t.true(error instanceof LociflowError, error.stack);
        outcomes.add('refused');
      }
    }
    t.is(outcomes.size, 2);
  });
}

async function* toSource(header, records) {
  yield { header, records };
}

test('a changed feature keeps the spelling of its other columns', async (t) => {
  const [peak] = await allRecords(readText('chr1\t1\t9\tp\t1.50\n'));
  t.deepEqual(peak.with({ end: 20, strand: '-' }).columns, ['chr1', '1', '20', 'p', '1.50', '-']);
  t.throws(() => peak.with({ name: 'a\tb' }), { instanceOf: DataError });
  t.throws(() => peak.with({ start: 10 }), { instanceOf: DataError });
  const [transcript] = await allRecords(readText(SAMPLES.bed));
  t.deepEqual(
    transcript.blocks.map(({ start, end }) => [start, end]),
    [
      [10, 20],
      [80, 100],
    ],
  );
});

test('every conversion keeps the positions', async (t) => {
  const spans = async (text, format) =>
    (await allRecords(readText(text, { format }))).map(({ contig, start, end }) => [contig, start, end]);
  for (const from of FORMATS) {
    for (const to of FORMATS) {
      const converting = convert(SAMPLES[from], to, from);
      if (to === 'bedgraph' && !/bed|peak/.test(from)) await t.throwsAsync(converting, { message: /has no score/ });
      else t.deepEqual(await spans(await converting, to), await spans(SAMPLES[from], from), `${from} to ${to}`);
    }
  }
});

test('conversions carry names, scores, strands and parents', async (t) => {
  t.is(
    (await convert(GTF, 'bed')).split('\n', 3).join(),
    'chr1\t100\t900\tALPHA\t0\t+,chr1\t100\t900\tT1\t7\t+,chr1\t100\t200\tE1\t2.5\t+',
  );
  t.is(
    await convert('chr1\t0\t5\tx\t3\t-\n', 'gff3'),
    table('##gff-version 3', 'chr1 | . | region | 1 | 5 | 3 | - | . | Name=x'),
  );
  const gff3 = await convert(GTF, 'gff3');
  t.regex(gff3, /\tID=transcript:T1;Parent=gene:ENSG01.4;.*tag=basic,a%3Bb\n/);
  t.is(await convert(gff3, 'gtf'), GTF.replace(/^#.*\n/, '').replace('level 2', 'level "2"'));
  t.regex(await convert(GFF3, 'gtf'), /mRNA.*\tgene_id "G1"; transcript_id "T1";/);
});

test('variants become BED over their spans, and sequences are refused', async (t) => {
  const vcf = table(
    '##fileformat=VCFv4.2',
    '#CHROM | POS | ID | REF | ALT | QUAL | FILTER | INFO',
    'c | 5 | rs1 | AT | A | 30 | . | .',
    'c | 9 | . | A | <DEL> | . | . | END=50',
  );
  t.is(await convert(vcf, 'bed'), table('c | 4 | 6 | rs1 | 30 | .', 'c | 8 | 50 | . | 0 | .'));
  await t.throwsAsync(convert('>a\nACGT\n', 'bed'), { instanceOf: UsageError });
});

needing('samtools', 'bedtools')('reads become the BED of bedtools bamtobed', async (t) => {
  const input = generateSam({ pairs: 300 });
  sameText(t, await convert(input, 'bed'), await output(shell('samtools view -u | bedtools bamtobed', { input })));
});

needing(DATA)('the public feature files survive a round trip', async (t) => {
  const names = readdirSync(dataPath('features')).filter((name) => !name.endsWith('.dict'));
  t.true(names.length >= 10);
  const tidy = (text) =>
    text
      .replace(/##FASTA.*/s, '')
      .replace(/\t*\r?\n+|\t*$/g, '\n')
      .replace(/\n+/g, '\n')
      .replace(/^(?:#|track ).*\n/gm, '');
  for (const name of names) {
    const bytes = readFileSync(dataPath('features', name));
    const written = await writeText(read(dataPath('features', name), { onWarning() {} }));
    sameText(t, tidy(written), tidy((name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1')), name);
    sameText(t, await writeText(readText(written)), written, name);
  }
});
