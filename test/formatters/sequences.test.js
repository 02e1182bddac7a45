import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { count, LociflowError, read, readSequences, Sequence, SequenceHeader } from 'lociflow';
import { generateReference, generateSam, seeded, toFasta, withoutHeader } from '../support/generate.js';
import { allRecords } from '../support/memory.js';
import { DATA, dataPath, needing } from '../support/needs.js';
import { output, run, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';
import { convert, generateFastq, pairTitle, streamOf, textOf } from '../support/sequences.js';

const FASTQ = generateFastq({ count: 20, title: pairTitle });
const FASTA = toFasta(generateReference(1, { chr1: 200, chr2: 120, chr3: 7 }));
const SAMPLES = { fastq: FASTQ, fasta: FASTA, tab5: await convert(FASTQ, 'tab5'), tab6: await convert(FASTQ, 'tab6') };
const CHANGES = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'a byte-order mark': (text) => `\xef\xbb\xbf${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'spaces after the bases and qualities': (text) => text.replace(/^(?![>]|@r\d+\/).+$/gm, '$&  '),
  'no last newline': (text) => text.slice(0, -1),
  'blank lines at the ends': (text) => `\n \n${text}\n\n`,
  'blank lines throughout': (text) => text.replaceAll('\n', '\n\n'),
  'two gzip members': (text) => Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))]),
};

for (const [format, clean] of Object.entries(SAMPLES)) {
  test(`${format} is detected, and reads the same however it was saved or cut`, async (t) => {
    for (const [name, change] of Object.entries({ clean: (text) => text, ...CHANGES })) {
      for (const size of [3, Infinity]) sameText(t, await textOf(read(streamOf(change(clean), size))), clean, name);
    }
  });

  test(`mutated ${format} gives records or a typed error`, async (t) => {
    const random = seeded(5);
    const outcomes = { read: 0, refused: 0 };
    for (let round = 0; round < 200; round++) {
      const bytes = Buffer.from(clean.slice(0, random.chance(0.2) ? random.integer(1, clean.length) : Infinity));
      for (let left = random.integer(1, 3); left > 0; left--) {
        bytes[random.integer(0, bytes.length - 1)] = random.pick([0, 9, 10, 13, 32, 43, 62, 64, 65, 255]);
      }
      const checking = random.pick(['default', 'lenient', 'strict']);
      try {
        for (const record of await allRecords(read(streamOf(bytes), { format, checking, onWarning() {} }))) {
          t.deepEqual(record.with({}).toFields(), record.detach().toFields());
        }
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof LociflowError)) throw error;
        outcomes.refused++;
      }
    }
    t.true(outcomes.read > 10 && outcomes.refused > 10);
  });

  test(`${format} reads back what was written`, async (t) => {
    const bases = fc.array(fc.tuple(fc.constantFrom(...'ACGTNacgt.'), fc.integer({ min: 0, max: 93 })), {
      maxLength: 9,
    });
    const pair = fc.tuple(fc.stringMatching(/^[a-zé@+>]{1,5}$/), fc.constantFrom(undefined, '', 'a b'), bases, bases);
    const header = new SequenceHeader(format);
    const property = fc.asyncProperty(fc.array(pair, { maxLength: 5 }), async (pairs) => {
      const records = pairs.flatMap(([name, description, ...mates]) =>
        mates.map((mate, place) => {
          const qualities = format === 'fasta' ? undefined : Uint8Array.from(mate, ([, quality]) => quality);
          const sequence = mate.map(([base]) => base).join('');
          return Sequence.create(header, { name: `${name}/${place + 1}`, description, sequence, qualities });
        }),
      );
      const text = await textOf(streamOfBatches({ header, records }));
      const fields = ({ name, description, sequence, qualities, mate }) => [
        name,
        description,
        sequence,
        qualities,
        mate,
      ];
      t.deepEqual((await allRecords(read(streamOf(text), { format }))).map(fields), records.map(fields));
    });
    await fc.assert(property, { seed: 3, numRuns: 50 });
  });
}

async function* streamOfBatches(...batches) {
  yield* batches;
}

test('Latin-1 and UTF-8 titles pass through', async (t) => {
  for (const text of ['>caf\xe9 \xc3\xa9\nAC\n', '@caf\xe9\t\xc3\xa9\nAC\n+caf\xe9\t\xc3\xa9\nII\n'])
    t.is(await convert(text), text);
});

test('wrapped FASTQ reads as the unwrapped does, on any number of threads', async (t) => {
  const clean = generateFastq({ count: 12_000, longest: 150 });
  const wrapped = clean.replace(/^(@r\d+\n)(.*)\n\+\n(.*)\n/gm, (_, title, ...lines) => {
    const [bases, qualities] = lines.slice(0, 2).map((line) => line.replace(/.{1,25}/g, '$&\n'));
    return `${title}${bases}+\n${qualities}`;
  });
  t.true(wrapped.length > clean.length);
  const path = scratch(t, { 'clean.fq': clean, 'wrapped.fq': wrapped });
  for (const name of ['clean.fq', 'wrapped.fq']) {
    for (const threads of [1, 3]) sameText(t, await textOf(read(path(name), { threads })), clean, name);
  }
});

test('FASTA keeps its case and width, and ragged lines take the width of the first', async (t) => {
  t.is(
    await convert(';note\n>a b\nacGT\nAC\nGTAC GT\n>empty\n>c\nACGTACGT\n'),
    '>a b\nacGT\nACGT\nACGT\n>empty\n>c\nACGTACGT\n',
  );
});

test('a long FASTA sequence comes in parts, and is written and counted as one', async (t) => {
  const bases = seeded(1).bases(7001).repeat(300);
  for (const text of [`>a\n${bases}\n>b\nAC\n`, `>a\n${bases.replace(/.{1,70}/g, '$&\n')}>b\nAC\n`]) {
    const parts = await allRecords(readSequences(streamOf(text)));
    const expected = [
      [0, true],
      [1e6, true],
      [2e6, false],
      [0, false],
    ];
    t.deepEqual(
      parts.map(({ partStart, isContinued }) => [partStart, isContinued]),
      expected,
    );
    t.true((await convert(text)) === text);
    t.is(await count()(read(streamOf(text))), 2);
  }
  t.true((await convert(`>a\n${bases}\n`, 'fastq')) === `@a\n${bases}\n+\n${'"'.repeat(bases.length)}\n`);
  await t.throwsAsync(convert(`>a\n${bases}\n`, 'bam'), { code: 'OVER_LIMIT', message: /1,000,000 bases/ });
});

const FAULTS = [
  ['fastq', '@a\nACGT\n+\nII\n@b\nAC\n+\nII\n', /record 1: read "a" has 4 bases but 2 qualities/],
  ['fastq', '@a\nACGT\n+\nIIIII\n@b\nAC\n+\nII\n', /record 1: read "a" has 4 bases but 5 qualities/],
  ['fastq', '@a\nACGT\n@b\nAC\n+\nII\n', /record 1: read "a" has no "\+" line/],
  ['fastq', '@b\nAC\n+\nII\n@a\nACGT\n+\nII', /record 2: read "a" has 4 bases but 2/],
  ['fastq', '@b\nAC\n+\nII\n@a\nAC', /record 2: .*truncated/],
  ['fastq', '@b\nAC\n+\nII\na\nACGT\n+\nIIII\n', /record 2: .*must begin with "@"/],
  ['fastq', '@a\nACGTA\n+\nII\x01II\n@b\nAC\n+\nII\n', /among its qualities/],
  ['fasta', '>a\nAC\nAC>c\nAC\n>b\nAC\n', /line 3: ">" inside a line/],
  ['fasta', 'AC\n>b\nAC\n', /line 1: .*must begin with ">"/],
  ['fasta', '>a\nA\0C\n>b\nAC\n', /line 2: .*not a base/],
  ['tab5', 'b\tAC\tII\na\tAC\tII\tAC\n', /line 2: .*5 columns/],
  ['tab6', 'a/1\tAC\tII\tc/2\tAC\tII\nb\tAC\tII\n', /line 1: .*different names/],
];

test('a malformed record is named, and lenient reading skips it alone', async (t) => {
  for (const [format, text, message] of FAULTS) {
    await t.throwsAsync(allRecords(read(streamOf(text), { format })), { code: 'BAD_DATA', message });
    const warnings = [];
    const kept = await allRecords(
      read(streamOf(text), { format, checking: 'lenient', onWarning: (note) => warnings.push(note) }),
    );
    t.deepEqual(
      kept.map(({ name, sequence }) => [name, sequence]),
      [['b', 'AC']],
    );
    t.regex(warnings.join(), /skipped 1 malformed record/);
  }
});

test('strict checking refuses what default checking reads', async (t) => {
  for (const text of ['@a\nAC\n+b\nII\n', '@a\nA.\n+\nII\n', '@\nAC\n+\nII\n', '>a\nAC1\n', '> a\nAC\n']) {
    t.is(await convert(text), text);
    await t.throwsAsync(convert(text, undefined, { checking: 'strict' }), { code: 'BAD_DATA' });
  }
});

test('neighbours of one name are mates, without /1 and /2', async (t) => {
  const text = ['s', 'a 1:N', 'a 2:N', 't', 'b', 'b'].map((title) => `@${title}\nAC\n+\nII\n`).join('');
  t.deepEqual(
    (await allRecords(read(streamOf(text, 5)))).map(({ mate }) => mate),
    [undefined, 1, 2, undefined, 1, 2],
  );
  t.is(await convert(text), text);
  t.is(await convert(text, 'tab5'), 's\tAC\tII\na\tAC\tII\tAC\tII\nt\tAC\tII\nb\tAC\tII\tAC\tII\n');
});

test('pairs survive tab5, tab6 and unaligned BAM', async (t) => {
  const text = FASTQ.replace(/^\*$/gm, 'I');
  for (const format of ['tab5', 'tab6', 'sam', 'bam'])
    sameText(t, await convert(await convert(text, format), 'fastq'), text, format);
});

needing('samtools')('reads convert as samtools fastq, fasta and import convert them', async (t) => {
  const path = scratch(t, { 'in.sam': generateSam({ pairs: 300 }), 'in.fq': `${FASTQ}@single one\nAcN\n+\nIII\n` });
  await output(run('samtools', ['sort', '-n', '-o', path('in.bam'), path('in.sam')]));
  for (const format of ['fastq', 'fasta']) {
    sameText(
      t,
      await textOf(read(path('in.bam')), { format }),
      await output(run('samtools', [format, path('in.bam')])),
    );
  }
  const imported = await output(run('samtools', ['import', path('in.fq')]));
  sameText(t, withoutHeader(await textOf(read(path('in.fq')), { format: 'sam' })), withoutHeader(imported));
  for (const format of ['bam', 'cram']) {
    const input = Buffer.from(await textOf(read(path('in.fq')), { format }), 'latin1');
    sameText(t, await output(run('samtools', ['view', '-'], { input })), withoutHeader(imported), format);
  }
});

needing(DATA, 'samtools')('the public FASTQ and FASTA files read as htslib reads them', async (t) => {
  const names = readdirSync(dataPath('fastq')).filter((file) => /\.f(?:ast)?q$/.test(file));
  t.true(names.length > 0);
  for (const name of names) {
    const expected = await output(run('samtools', ['view', dataPath('fastq', name)]));
    sameText(t, await textOf(read(dataPath('fastq', name)), { format: 'sam', header: false }), expected, name);
  }
  for (const name of ['fastq/bqsr1-r1.fq', 'hts-specs/cram/ce.fa', 'na12878/ref.fa', 'na12878/hla.fa']) {
    sameText(t, await textOf(read(dataPath(name))), readFileSync(dataPath(name), 'latin1'), name);
  }
});
