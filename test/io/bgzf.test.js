import { readdirSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import { DataError } from 'lociflow';
import { convert } from '../support/convert.js';
import { generateSam, withoutHeader } from '../support/generate.js';
import { needing } from '../support/needs.js';
import { lociflow, output, run, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const sam = generateSam({ pairs: 2000 });
const bam = await convert(sam, { format: 'bam' });
const blockEnd = (start) => start + bam.readUInt16LE(start + 16) + 1;
const thirdBlock = blockEnd(blockEnd(0));

function damaged(offset) {
  const copy = Buffer.from(bam);
  copy[offset] ^= 0x10;
  return copy;
}

// samtools brings libdeflate with it.
for (const [backend, testing] of [
  ['zlib', test],
  ['libdeflate', needing('samtools')],
]) {
  const env = { LOCIFLOW_DEFLATE: backend };

  testing(`${backend}: what it writes is gzip, and it reads it back`, async (t) => {
    const { bytes } = await lociflow(['view', '--no-pg', '-O', 'sam', '-l', 6], { input: sam, env });
    sameText(t, gunzipSync(bytes).toString(), sam);
    sameText(t, await output(lociflow(['view', '--no-pg'], { input: bytes, env })), sam);
  });

  testing(`${backend}: a wrong CRC names its block, and leaves no output`, async (t) => {
    const path = scratch(t, { 'bad.bam': damaged(blockEnd(thirdBlock) - 6) });
    const { status, stderr } = await lociflow(['view', path('bad.bam'), '-o', path('out.sam')], { env });
    t.is(status, 1);
    t.regex(stderr, new RegExp(`bad.bam: byte ${thirdBlock}: corrupt BGZF block.*CRC`));
    t.deepEqual(readdirSync(path()), ['bad.bam']);
  });
}

test('truncation names the byte, wherever the cut is', async (t) => {
  for (const length of [10, thirdBlock + 5, thirdBlock + 900, bam.length - 1]) {
    await t.throwsAsync(convert(bam.subarray(0, length)), {
      instanceOf: DataError,
      message: new RegExp(`byte ${length}: truncated`),
    });
  }
});

test('a missing end marker is an error, and under lenient a warning', async (t) => {
  const cut = bam.subarray(0, -28);
  await t.throwsAsync(convert(cut), { message: new RegExp(`byte ${cut.length}: .*end marker.*--lenient`) });
  const warnings = [];
  sameText(
    t,
    String(await convert(cut, { from: { checking: 'lenient', onWarning: (text) => warnings.push(text) } })),
    sam,
  );
  t.regex(warnings.join(), /end marker/);
});

test('plain gzip, several members and joined BGZF files read as one', async (t) => {
  const cut = sam.indexOf('\n', 300_000) + 1;
  const bgzf = (text) => convert(text, { from: { format: 'lines' }, level: 1 });
  const [first, second] = [sam.slice(0, cut), sam.slice(cut)];
  for (const parts of [
    [gzipSync(sam)],
    [gzipSync(first), gzipSync(second), Buffer.alloc(100)],
    [await bgzf(first), await bgzf(second)],
    [await bgzf(first), gzipSync(second)],
  ]) {
    sameText(t, String(await convert(Buffer.concat(parts))), sam);
  }
});

test('plain gzip that is cut short, corrupt or followed by other bytes is an error', async (t) => {
  const whole = gzipSync(sam);
  const wrongCrc = Buffer.from(whole);
  wrongCrc[whole.length - 6] ^= 1;
  for (const bytes of [whole.subarray(0, -20), wrongCrc, Buffer.concat([whole, gzipSync(sam).subarray(1)])]) {
    await t.throwsAsync(convert(bytes), { instanceOf: DataError, message: /byte \d+: (truncated|corrupt)/ });
  }
});

needing('samtools', 'bgzip:tabix')('records that span blocks are read on any number of threads', async (t) => {
  const large = generateSam({ pairs: 500 }) + withoutHeader(sam).repeat(20);
  const path = scratch(t, { raw: gunzipSync(await convert(large, { format: 'bam', level: 0 })) });
  writeFileSync(path('spanning.bam'), (await run('bgzip', ['-l1', '-c', path('raw')])).bytes);
  const expected = await output(run('samtools', ['view', path('spanning.bam')]));
  for (const jobs of [1, 3])
    sameText(t, await output(lociflow(['view', '--no-header', '-j', jobs, path('spanning.bam')])), expected);
});
