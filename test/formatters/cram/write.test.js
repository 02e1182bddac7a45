import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { ContigError, readAlignments, write } from 'lociflow';
import { readAsSam, streamOf } from '../../support/alignments.js';
import { cramFolder } from '../../support/cram.js';
import { generateReference, generateSam, samHeader, toFasta, withoutHeader } from '../../support/generate.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, sameText, shell } from '../../support/run.js';

const withSamtools = needing('samtools');

/** What CRAM keeps: it moves RG last, adds MD and NM, and knows no = or X. */
function essence(sam) {
  return withoutHeader(sam)
    .replace(/\t(?:MD:Z|NM:i|RG:Z):[^\t\n]*/g, '')
    .replaceAll('20=1X39=', '60M');
}

withSamtools('what is written is read back, with a reference or without', async (t) => {
  const { path, reference, decode } = cramFolder(t, { pairs: 3000 });
  const expected = essence(await readAsSam(path('in.sam')));
  for (const options of [{ reference, index: true }, { level: 12 }]) {
    await write(path('out.cram'), options)(readAlignments(path('in.sam')));
    sameText(t, essence(await readAsSam(path('out.cram'), { reference: options.reference })), expected);
    if (!options.index) continue;
    const region = 'chr2:3000-4000';
    sameText(
      t,
      await readAsSam(path('out.cram'), { reference, regions: [region] }),
      await decode(path('out.cram'), region),
    );
  }
});

withSamtools('CRAM passes through a shell pipe, and a header alone is a valid file', async (t) => {
  const { path } = cramFolder(t, { pairs: 50 });
  const script = 'node "$LOCIFLOW" view in.sam -T ref.fa -O cram | node "$LOCIFLOW" view -T ref.fa';
  sameText(t, essence(await output(shell(script, { cwd: path() }))), essence(await readAsSam(path('in.sam'))));
  const header = samHeader(generateReference(5));
  await write(path('empty.cram'), { index: true })(readAlignments(streamOf(header)));
  t.is(await readAsSam(path('empty.cram'), { regions: ['chr1'] }), header);
});

test('a reference that does not fit is refused before samtools could look for another', async (t) => {
  const { path } = cramFolder(t, { pairs: 5 });
  const { chr1, chr2, chr10 } = generateReference(5);
  const others = [
    [{ chr1, chr2 }, /"chr10" is not in .* -T/],
    [{ chr1, chr2: chr10, chr10 }, /length 12000 here and 6000/],
  ];
  for (const [other, message] of others) {
    writeFileSync(path('other.fa'), toFasta(other));
    const writing = write(path('out.cram'), { reference: path('other.fa') })(readAlignments(path('in.sam')));
    await t.throwsAsync(writing, { instanceOf: ContigError, message });
  }
  t.deepEqual(readdirSync(path()).sort(), ['in.sam', 'other.fa', 'ref.fa']);
});

test('a samtools that is missing or fails is named, and leaves no file', async (t) => {
  const { path } = cramFolder(t, { sam: generateSam({ pairs: 4000 }) });
  const convert = () =>
    lociflow(['view', 'in.sam', '-o', 'out.cram'], { cwd: path(), env: { PATH: path(), TMPDIR: path() } });
  const missing = await convert();
  t.is(missing.status, 1);
  t.regex(missing.stderr, /out\.cram: writing CRAM needs samtools/);
  writeFileSync(path('samtools'), '#!/bin/sh\nprintf CRAM; echo "looked in $REF_PATH and $REF_CACHE" >&2; exit 7\n');
  chmodSync(path('samtools'), 0o755);
  const failing = await convert();
  t.is(failing.status, 1);
  t.regex(failing.stderr, /status 7: looked in none\/%s and none\/%s/);
  t.deepEqual(readdirSync(path()).sort(), ['in.sam', 'ref.fa', 'samtools']);
});
