import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { lociflow, output } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const SAM = '@SQ\tSN:chr1\tLN:100\nr\t0\tchr1\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n';

test('a report named .gz is compressed, in the format of the extension before it', async (t) => {
  const path = scratch(t);
  const unpacked = (name) => gunzipSync(readFileSync(path(name))).toString();
  await output(lociflow(['flagstat', '-o', path('counts.json.gz')], { input: SAM }));
  t.is(JSON.parse(unpacked('counts.json.gz'))['QC-passed reads'].total, 1);
  await output(lociflow(['markdup', '--metrics', path('metrics.txt.gz')], { input: SAM }));
  t.regex(unpacked('metrics.txt.gz'), /DuplicationMetrics/);
});

test('text is not written under the name of a binary format', async (t) => {
  const path = scratch(t)('kmers.parquet');
  const { status, stderr } = await lociflow(['kmers', '-k', 2, '-o', path], { input: SAM });
  t.is(status, 2);
  t.regex(stderr, /can't be written as parquet/);
  t.false(existsSync(path));
});

test('an empty pipe has no reads to count or trim, and nothing to compare', async (t) => {
  t.is(await output(lociflow(['kmers', '-k', 2])), '');
  t.is(await output(lociflow(['trim', '--head', 2])), '');
  const path = scratch(t)('reads.sam');
  writeFileSync(path, SAM);
  t.regex((await lociflow(['compare', '-', path])).stderr, /stdin: is empty/);
});

test('sort refuses at once to index an order by name', async (t) => {
  const { status, stderr } = await lociflow(['sort', '-n', '--write-index', '-o', scratch(t)('x.bam')], { input: SAM });
  t.is(status, 2);
  t.regex(stderr, /leave out -n or --write-index/);
});

test('the coverage of a BED takes the lengths of its contigs from the reference', async (t) => {
  const reference = scratch(t)('ref.fa');
  writeFileSync(reference, `>chr1\n${'A'.repeat(30)}\n>chr2\nACGT\n`);
  const cover = (input, ...words) => lociflow(['coverage', '-T', reference, ...words], { input });
  t.is(await output(cover('chr1\t0\t5\n', '--by', 20)), 'chr1\t0\t20\t0.25\nchr1\t20\t30\t0.00\nchr2\t0\t4\t0.00\n');
  t.is(
    await output(cover('1\t25\t28\n', '--aliases', 'auto', '--half-window', 5, '-aa')),
    '1\t0\t20\t0\n1\t20\t30\t1\nchr2\t0\t4\t0\n',
  );
  t.regex((await cover('1\t0\t5\n', '--by', 20)).stderr, /no contig name in common/);
});
