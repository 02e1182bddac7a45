import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { DataError, readAlignments } from 'lociflow';
import { quiet, readAsSam, samtools, streamOf } from '../support/alignments.js';
import { toBytes } from '../support/memory.js';
import { DATA, dataPath, needing } from '../support/needs.js';
import { sameText } from '../support/run.js';

const HEADER = '@HD\tVN:1.6\n@SQ\tSN:c\tLN:99\tAN:other\n@RG\tID:a\n';
const GOOD = {
  name: 'r',
  flags: 0,
  contig: 'c',
  rest: '5\t9',
  cigar: '4M',
  mate: '*\t0\t0',
  bases: 'ACGT',
  qualities: 'IIII',
};
const line = (changes) => `${Object.values({ ...GOOD, ...changes }).join('\t')}\n`;
const strictly = { checking: 'strict', name: 'in' };
const asBam = (text) => toBytes(readAlignments(streamOf(text), { ...quiet, format: 'sam' }), { format: 'bam' });

const IN_ANY_FORMAT = [
  [{ name: 'a@b' }, /QNAME/],
  [{ cigar: '2M1S1M' }, /clip/],
  [{ cigar: '1S1H3M' }, /clip/],
  [{ cigar: '2M1B2M' }, /operator/],
  [{ flags: 4, cigar: '9M' }, /CIGAR covers 9/],
  [{ qualities: 'II\x7fI' }, /QUAL/],
  [{ tags: '1X:i:1' }, /tag "1X"/],
  [{ tags: 'XX:i:1\tXX:i:1' }, /twice/],
  [{ tags: 'XX:Z:caf\xe9' }, /ASCII/],
  [{ tags: 'XX:H:ab' }, /upper case/],
  [{ tags: 'RG:Z:b' }, /@RG/],
];
const IN_TEXT = [
  [{ flags: '0x10' }, /FLAG/],
  [{ contig: 'other' }, /RNAME/],
  [{ mate: 'lost\t3\t0' }, /RNEXT/],
  [{ bases: 'AC-T' }, /SEQ/],
  [{ tags: 'XX:f:nan' }, /float/],
  [{ tags: 'XX:f:1e-50' }, /float/],
  [{ tags: 'XX:B:C,256' }, /type C/],
];

test('a record that the specification forbids is read by default, and refused by its line when strict', async (t) => {
  for (const [changes, message] of [...IN_ANY_FORMAT, ...IN_TEXT]) {
    const text = HEADER + line() + line(changes);
    t.is((await readAsSam(streamOf(text))).split('\n').length, 6);
    const error = await t.throwsAsync(readAsSam(streamOf(text), strictly), { instanceOf: DataError, message });
    t.regex(error.message, /^in: line 5: /);
  }
});

test('BAM is held to the same rules', async (t) => {
  t.is(await readAsSam(streamOf(await asBam(HEADER + line())), strictly), HEADER + line());
  for (const [changes, message] of IN_ANY_FORMAT) {
    const bam = await asBam(HEADER + line() + line(changes));
    t.is((await t.throwsAsync(readAsSam(streamOf(bam), strictly), { message })).place, 'record 2');
  }
});

test('a header that the specification forbids is refused when strict, with or without records', async (t) => {
  const faults = [
    '@HD\tVN:1.6',
    '@SQ\tSN:other\tLN:5',
    '@SQ\tSN:d\tLN:0',
    '@SQ\tSN:*d\tLN:1',
    '@RG\tID:a',
    '@XX\tID:1',
  ];
  for (const fault of [...faults, '@RG\tID:b\tDT:Tuesday', '@RG\tID:b\tSM:1\tSM:2', '@PG\tID:p\tPP:q', '@PG\tPN:p']) {
    const text = `${HEADER}${fault}\n`;
    for (const content of [text, await asBam(text)]) {
      t.is(await readAsSam(streamOf(content)), text);
      await t.throwsAsync(readAsSam(streamOf(content), strictly), { message: /^in: header line 4: / }, fault);
    }
  }
});

test('lenient reading skips malformed records, and says how many', async (t) => {
  const text = HEADER + line() + line({ cigar: '3M' }) + line({ flags: 'x' }) + line();
  await t.throwsAsync(readAsSam(streamOf(text)), { message: /line 5: CIGAR/ });
  const warnings = [];
  const options = { checking: 'lenient', onWarning: (warning) => warnings.push(warning) };
  t.is(await readAsSam(streamOf(text), options), HEADER + line() + line());
  t.regex(warnings.join(), /skipped 2 malformed records/);
});

test('an @SQ line without a length is left out with a warning', async (t) => {
  const warnings = [];
  t.is(await readAsSam(streamOf(`${HEADER}@SQ\tSN:d\n`), { onWarning: (warning) => warnings.push(warning) }), HEADER);
  t.regex(warnings.join(), /lacks SN or LN/);
});

function specimens(verdict) {
  const folder = dataPath('hts-specs', 'sam', verdict);
  return readdirSync(folder).map((name) => `${folder}/${name}`);
}

needing(DATA, 'samtools')("each legal file of hts-specs passes when strict, and gives htslib's records", async (t) => {
  t.is(specimens('passed').length, 82);
  for (const path of specimens('passed')) {
    const bam = await toBytes(readAlignments(path, { ...quiet, checking: 'strict' }), { format: 'bam', level: 0 });
    sameText(t, await readAsSam(streamOf(bam), strictly), await samtools('view', '-h', '--no-PG', path), path);
  }
});

needing(DATA)(
  'each illegal file of hts-specs is refused when strict, unless it is also among the legal ones',
  async (t) => {
    const legal = new Set(specimens('passed').map((path) => readFileSync(path, 'latin1')));
    const illegal = specimens('failed').filter((path) => !legal.has(readFileSync(path, 'latin1')));
    t.is(illegal.length, 107);
    for (const path of illegal)
      await t.throwsAsync(readAsSam(path, { checking: 'strict' }), { instanceOf: DataError }, path);
  },
);
