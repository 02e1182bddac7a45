import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { Alignment, AlignmentHeader, filter } from 'lociflow';
import { openInput } from '../../dist/streams/reading/open-input.js';
import { convert } from '../support/convert.js';
import { generateSam, samHeader, withoutHeader } from '../support/generate.js';
import { sameText } from '../support/run.js';
import { jobCounts } from '../support/wait-for-workers.cjs';

// Some 8 MB, so that there are many block batches.
const small = generateSam({ pairs: 1000 });
const large = small + withoutHeader(small).repeat(20);
const lines = large.split('\n');

test.serial('threads and the ordered driver give the same bytes', async (t) => {
  const bam = await convert(large, { format: 'bam', level: 1, from: { threads: 1 } });
  t.true(bam.equals(await convert(large, { format: 'bam', level: 1, from: { threads: 4 } })));
  for (const stages of [[], [filter(() => true)]]) {
    for (const threads of [1, 4]) sameText(t, String(await convert(bam, { from: { threads }, stages })), large);
  }
  t.true(jobCounts.done > 0);
  t.is(jobCounts.failed, 0);
});

test('a fault far into the input has its exact line on any number of threads', async (t) => {
  const broken = lines.with(30_000, 'broken').with(40_000, 'too').join('\n');
  for (const threads of [1, 4]) {
    await t.throwsAsync(convert(broken, { from: { threads } }), { message: /^stream: line 30001: FLAG is missing/ });
    const warnings = [];
    const from = { threads, checking: 'lenient', onWarning: (text) => warnings.push(text) };
    sameText(t, String(await convert(broken, { from })), lines.toSpliced(40_000, 1).toSpliced(30_000, 1).join('\n'));
    t.is(warnings.length, 1);
    t.regex(warnings[0], /skipped 2 malformed records.*line 30001/);
  }
});

test('bytes that look like records inside a record fool no thread', async (t) => {
  const headerText = samHeader({ chr1: 'A'.repeat(1000) });
  const { bytes, limit } = Alignment.create(new AlignmentHeader(), { name: 'decoy', flags: 4 });
  const decoys = Array(2000).fill(bytes.subarray(0, limit).join()).join();
  const sam =
    headerText +
    Array.from({ length: 40 }, (_, at) => `r${at}\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\tXB:B:C,${decoys}\n`).join('');
  const unblocked = gunzipSync(await convert(sam, { format: 'bam', level: 0 }));
  sameText(t, String(await convert(unblocked, { from: { threads: 3 } })), sam);
});

test('compressed intervals are cut into block batches no larger than plain ones, and reads into larger', async (t) => {
  const intervals = Array.from({ length: 400_000 }, (_, at) => `chr1\t${at}\t${at + 1}\n`).join('');
  const largestBlockBatch = async (text, format) => {
    const compressed = await convert(text, { format, level: 6 });
    const input = await openInput(Readable.from([compressed]), {});
    t.is(input.compression, 'bgzf');
    let largest = 0;
    for await (const { size } of input.body.blockBatches) largest = Math.max(largest, size);
    input.close();
    return largest;
  };
  const limit = (512 + 64) * 1024;
  t.true((await largestBlockBatch(intervals, 'bed')) <= limit);
  t.true((await largestBlockBatch(large, 'sam')) > limit);
});
