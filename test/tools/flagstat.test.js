import { Readable } from 'node:stream';
import test from 'ava';
import { flagstat, formatFlagstat, readAlignments } from 'lociflow';
import { generateSam } from '../support/generate.js';
import { DATA, dataPath, needing } from '../support/needs.js';
import { lociflow, output, run, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

async function compare(t, file) {
  const statistics = await flagstat()(readAlignments(file, { onWarning() {} }));
  for (const format of ['default', 'json', 'tsv']) {
    sameText(
      t,
      formatFlagstat(statistics, { format }),
      await output(run('samtools', ['flagstat', '-O', format, file])),
      file,
    );
  }
}

needing('samtools')('flagstat is byte for byte that of samtools, from a file or a pipe', async (t) => {
  const sam = generateSam({ pairs: 3000 });
  const path = scratch(t, { 'reads.sam': sam, 'empty.sam': '@SQ\tSN:a\tLN:1\n' });
  for (const name of ['reads.sam', 'empty.sam']) await compare(t, path(name));
  const expected = await output(run('samtools', ['flagstat', '-O', 'tsv', path('reads.sam')]));
  sameText(t, await output(lociflow(['flagstat', '-O', 'tsv'], { input: sam })), expected);
});

needing('samtools', DATA)('flagstat equals samtools on real reads and on every flag value', async (t) => {
  for (const name of ['na12878/reads.bam', 'na12878/chr20.bam', 'flag-values.sam']) await compare(t, dataPath(name));
});

test('duplicates are split by the state of their mates', async (t) => {
  const reads = [
    [0x401, '='],
    [0x401, 'b'],
    [0x409, '='],
    [0x400, '*'],
    [0x405, '='],
    [0x501, 'b'],
    [0xc01, '='],
    [0x1, 'b'],
  ];
  const lines = reads.map(([flags, mate]) => `r\t${flags}\ta\t1\t9\t1M\t${mate}\t1\t0\tA\tI\n`);
  const statistics = await flagstat()(readAlignments(Readable.from(['@SQ\tSN:a\tLN:9\n@SQ\tSN:b\tLN:9\n', ...lines])));
  t.deepEqual(statistics.passed.primaryDuplicates, { total: 5, bothMapped: 2, onlyReadMapped: 2, acrossContigs: 1 });
  t.deepEqual(statistics.passed.secondaryDuplicates, { total: 1, bothMapped: 1, onlyReadMapped: 0, acrossContigs: 1 });
  const json = JSON.parse(formatFlagstat(statistics, { format: 'json', duplicates: true }));
  t.is(json['QC-passed reads']['primary duplicates - across contigs'], 1);
});
