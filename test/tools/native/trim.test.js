import { readFileSync } from 'node:fs';
import test from 'ava';
import { read, trim } from 'lociflow';
import { generateReference, generateSam, toFasta, withoutHeader } from '../../support/generate.js';
import { allRecords } from '../../support/memory.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { convert, streamOf, textOf } from '../../support/sequences.js';

const REFERENCE = generateReference();
const SAM = generateSam({ reference: REFERENCE, pairs: 400 });
const HEADER = '@SQ\tSN:c\tLN:999\n@RG\tID:a\n@RG\tID:b\n';
const SETTINGS = [{ head: 3 }, { head: 21, tail: 7 }, { head: 26, tail: 30 }, { tail: 1, quality: 22 }, { head: 70 }];
const trimmed = (text, options) => trim(options)(read(streamOf(text), { onWarning() {} }));
const trimLine = async (line, options) =>
  withoutHeader(await textOf(trimmed(`${HEADER}${line.replaceAll(' ', '\t')}\n`, options)))
    .trim()
    .replaceAll('\t', ' ');

function alignedBases({ cigar, start, sequence }) {
  const pairs = [];
  let [offset, position] = [0, start];
  for (const { operator, length } of cigar) {
    if ('M=X'.includes(operator))
      for (let at = 0; at < length; at++) pairs.push(`${position + at}${sequence[offset + at]}`);
    if ('MIS=X'.includes(operator)) offset += length;
    if ('MDN=X'.includes(operator)) position += length;
  }
  return ` ${pairs.join(' ')} `;
}

test('FASTQ is trimmed by length and by quality', async (t) => {
  // Phred 42 40 26 27 8 7 11 4 2 3: at 10, the sum of shortfalls from the end peaks at the fifth base.
  const text = `@a x\nACGTACGTAC\n+\nKI;<)(,%#$\n`;
  t.is(await textOf(trimmed(text, { quality: 10 })), '@a x\nACGT\n+\nKI;<\n');
  t.is(await textOf(trimmed(text, { head: 1, tail: 7 })), '@a x\nCG\n+\nI;\n');
  t.is(await textOf(trimmed(text, { head: 6, tail: 6 })), '@a x\n\n+\n\n');
  await t.throwsAsync(textOf(trimmed('>a\nAC\n', { quality: 5 })), { message: /no qualities/ });
  t.throws(() => trim({}), { code: 'USAGE' });
});

test('alignments lose the bases that their FASTQ would, and the rest stay where they were', async (t) => {
  const primary = (reads) => reads.filter((record) => !record.hasFlag(0x900));
  const before = primary(await allRecords(read(streamOf(SAM))));
  let compared = 0;
  for (const options of SETTINGS) {
    sameText(
      t,
      await textOf(trimmed(SAM, options), { format: 'fastq' }),
      await textOf(trimmed(await convert(SAM, 'fastq'), options)),
    );
    for (const [place, record] of primary(await allRecords(trimmed(SAM, options))).entries()) {
      if (record.hasFlag(4)) continue;
      compared++;
      t.not(alignedBases(record), '');
      t.true(alignedBases(before[place]).includes(alignedBases(record)));
      t.regex(record.cigar.map(({ operator }) => operator).join(''), /^H?S?[M=X](?:.*[M=X])?S?H?$/);
    }
  }
  t.true(compared > before.length);
});

test('CIGAR, position and tags follow the cut', async (t) => {
  const cases = [
    [
      'r 0 c 10 9 2M2D4M * 0 0 ACGTAC ABCDEF MD:Z:2^TT1A2 NM:i:3 OQ:Z:abcdef SA:Z:x',
      { head: 2 },
      'r 0 c 14 9 2H4M * 0 0 GTAC CDEF MD:Z:1A2 NM:i:1 OQ:Z:cdef',
    ],
    [
      'r 16 c 10 9 3M2I1M1H * 0 0 ACGTAC * NM:i:2 ip:B:C,1,2,3,4,5,6',
      { head: 2 },
      'r 16 c 10 9 3M1S3H * 0 0 ACGT * ip:B:C,3,4,5,6',
    ],
    ['r 0 c 10 9 2M4S * 0 0 ACGTAC * NM:i:0', { head: 2 }, 'r 4 c 10 0 * * 0 0 GTAC *'],
    ['r 256 c 10 9 6M * 0 0 * *', { head: 2 }, 'r 256 c 12 9 2H4M * 0 0 * *'],
    ['r 2048 c 10 9 2M * 0 0 AC *', { head: 2 }, ''],
    [
      'r 4 * 0 0 * * 0 0 CACCAC * MM:Z:C+mh?,0,1,0; ML:B:C,1,2,3,4,5,6 MN:i:6',
      { head: 1, tail: 1 },
      'r 4 * 0 0 * * 0 0 ACCA * MM:Z:C+mh?,1; ML:B:C,3,4 MN:i:4',
    ],
    [
      'r 16 c 10 9 4M * 0 0 GGTG * MM:Z:C+m,2; ML:B:C,7',
      { head: 1 },
      'r 16 c 10 9 3M1H * 0 0 GGT * MM:Z:C+m,1; ML:B:C,7',
    ],
    ['r 0 c 10 9 2M * 0 0 AC * RG:Z:b', { head: 1, readGroup: 'a' }, 'r 0 c 10 9 2M * 0 0 AC * RG:Z:b'],
    ['r 0 c 10 9 2M * 0 0 AC * RG:Z:a', { head: 1, readGroup: 'a' }, 'r 0 c 11 9 1H1M * 0 0 C * RG:Z:a'],
  ];
  for (const [line, options, expected] of cases) t.is(await trimLine(line, options), expected);
  await t.throwsAsync(textOf(trimmed(HEADER, { head: 1, readGroup: 'z' })), {
    message: /no read group "z". It has "a", "b"/,
  });
  t.regex(await textOf(trimmed(SAM, { head: 1 })), /^@HD\tVN:1.6\tSO:unsorted\n/);
});

needing('samtools')('samtools calmd and fixmate find nothing to change', async (t) => {
  const path = scratch(t, { 'in.sam': SAM, 'ref.fa': toFasta(REFERENCE) });
  const prepare =
    'samtools calmd in.sam ref.fa | samtools view -h -F 0x90c | samtools sort -n | samtools fixmate -p -O sam - -';
  const input = await output(shell(prepare, { cwd: path() }));
  t.regex(input, /\tMD:Z:.*\tMC:Z:/);
  const fieldsOf = (text) => withoutHeader(text).replace(/^.+$/gm, (line) => line.split('\t').sort().join('\t'));
  for (const options of SETTINGS.slice(0, 4)) {
    const text = await textOf(trimmed(input, options));
    sameText(
      t,
      fieldsOf(text),
      fieldsOf(await output(run('samtools', ['calmd', '-', path('ref.fa')], { input: text }))),
      'calmd',
    );
    if (options.quality !== undefined) continue;
    sameText(
      t,
      fieldsOf(text),
      fieldsOf(await output(run('samtools', ['fixmate', '-p', '-O', 'sam', '-', '-'], { input: text }))),
      'fixmate',
    );
  }
});

test('trim takes a pair of files to a pair of files, and warns of mates that it cannot follow', async (t) => {
  const path = scratch(t, { 'a.fq': '@r\nACGT\n+\nIIII\n', 'b.fq': '@r\nGG\n+\nII\n' });
  await output(lociflow(['trim', '--head', 2, 'a.fq', 'b.fq', '-1', '1.fq', '-2', '2.fq'], { cwd: path() }));
  t.deepEqual(
    ['1.fq', '2.fq'].map((name) => readFileSync(path(name), 'latin1')),
    ['@r\nGT\n+\nII\n', '@r\n\n+\n\n'],
  );
  t.regex((await lociflow(['trim', '--head', 2], { input: SAM })).stderr, /samtools fixmate/);
});
