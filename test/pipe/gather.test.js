import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { count, pipeFiles, read } from 'lociflow';
import { END_MARKER } from '../../dist/io/bgzf/block.js';
import { compressBlocks } from '../../dist/io/bgzf/compress.js';
import { ByteWriter } from '../../dist/model/byte-writer.js';
import { withoutHeader } from '../support/generate.js';
import { awk, EVEN_SAM, pipe, samOf, stream, tryPipe, VCF_HEADER, vcfOf } from '../support/pipe.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const VCF = vcfOf([100, 2900, 3100, 5990, 6010, 8000]);

test.serial('a record that the tool moves across a cut comes out once, in order', async (t) => {
  const command = awk('if ($2 == 3100) $2 = 2800; if ($2 == 5990) $2 = 6200; print');
  const { records, warnings, report } = await pipe(stream(VCF), { command, chunkSize: 3000 });
  sameText(t, records, withoutHeader(vcfOf([100, 2800, 2900, 6010, 6200, 8000])));
  t.deepEqual([warnings, report.seams], [[], { compared: 2, disagreements: [] }]);
});

test.serial('a record that moves into a chunk that was not run is kept', async (t) => {
  for (const bases of [-60, 60]) {
    const { records, warnings } = await pipe(stream(vcfOf([1010, 4990])), {
      command: awk(`$2 += ${bases}; print`),
      chunkSize: 1000,
      flank: 0,
    });
    t.deepEqual([records, warnings], [withoutHeader(vcfOf([1010 + bases, 4990 + bases])), []]);
  }
});

test.serial('unsorted output is sorted, within contigs and among them', async (t) => {
  const sam = samOf({ b: 900, a: 900 }, [
    ['b', 5, '9M'],
    ['b', 500, '9M'],
    ['a', 1, '9M'],
    ['a', 70, '9M'],
  ]);
  const shell = 'all=$(cat); grep ^@ <<<"$all"; grep -v ^@ <<<"$all" | sort -r';
  sameText(t, (await pipe(stream(sam), { shell })).records, withoutHeader(sam));
  const bed = 'chr2\t1\t5\nchr2\t7\t9\nchr10\t3\t4\nchr10\t8\t9\n';
  sameText(t, (await pipe(stream(bed), { command: ['sort', '-k2,2nr'] })).text, bed);
});

test.serial('unsorted outputs too large for memory are sorted, in two runs at once', async (t) => {
  const bedOf = (contig) =>
    Array.from({ length: 24_000 }, (_, at) => `${contig}\t${at}\t${at + 1}\t${contig.repeat(1200)}\n`).join('');
  const beds = [bedOf('a'), bedOf('b')];
  const outcomes = await Promise.all(beds.map((bed) => pipe(stream(bed), { command: ['tac'], chunkSize: 8000 })));
  for (const [at, { text }] of outcomes.entries()) sameText(t, text, beds[at]);
});

test.serial('a tool may write nothing, only a header, or reads without one', async (t) => {
  const some = await pipe(stream(VCF), {
    shell: 'case {chunk} in 0) cat >/dev/null;; 1) grep "^#";; *) cat;; esac',
    chunkSize: 3000,
    flank: 0,
  });
  t.is(some.text, vcfOf([6010, 8000]));
  const path = scratch(t);
  for (const name of ['out.vcf.gz', 'out.bam', 'out.bed', 'out.fq']) {
    await pipeFiles(stream(EVEN_SAM), path(name), { shell: 'cat >/dev/null' });
    t.is(await count()(read(path(name))), 0);
  }
  sameText(t, (await pipe(stream(EVEN_SAM), { command: ['grep', '-v', '^@'], chunkSize: 1000 })).text, EVEN_SAM);
});

test.serial('a file gets the union of the headers, with one copy of the provenance', async (t) => {
  const lines =
    '##toolCommand=on $LOCIFLOW_CHUNK\\n##source=t$LOCIFLOW_CHUNK\\n##FILTER=<ID=f$LOCIFLOW_CHUNK,Description=x>';
  const options = { shell: `sed "s/^#CHROM/${lines}\\n&/"`, chunkSize: 3000 };
  const path = scratch(t);
  await pipeFiles(stream(VCF), path('out.vcf'), options);
  const text = readFileSync(path('out.vcf'), 'latin1');
  t.deepEqual(text.match(/(?<=##)(toolCommand.*|source.*|FILTER=<ID=f\d)/g), [
    'toolCommand=on 0',
    'source=t0',
    'FILTER=<ID=f0',
    'FILTER=<ID=f1',
    'FILTER=<ID=f2',
  ]);
  sameText(t, withoutHeader(text), withoutHeader(VCF));
  t.regex((await pipe(stream(VCF), options)).warnings[0], /header line came after.*f1/);
});

test.serial('differing samples are an error', async (t) => {
  const { error } = await tryPipe(stream(VCF_HEADER), {
    shell: String.raw`sed "s/INFO$/&\tFORMAT\ts$LOCIFLOW_CHUNK/"`,
    chunkSize: 3000,
    runEmpty: true,
  });
  t.is(error.exitStatus, 3);
  t.regex(error.message, /chunk 1 .*samples differ/);
});

test.serial('reads keep their contigs when chunks number them differently', async (t) => {
  const sam = samOf({ a: 900, b: 900 }, [
    ['a', 5, '9M'],
    ['b', 7, '9M'],
  ]);
  const path = scratch(t);
  const shell = `awk -v c={region} '!/^@SQ/ || index($2, substr(c, 1, 1))' | "$NODE" "$BIN" view --no-pg -O bam`;
  const env = { NODE: process.execPath, BIN: new URL('../../bin/lociflow.js', import.meta.url).pathname };
  await pipeFiles(stream(sam), path('out.bam'), { shell, env });
  sameText(t, (await pipe(path('out.bam'), { command: ['cat'] })).text, sam);
});

test.serial('clipped pieces fuse to the intervals that were cut', async (t) => {
  const interval = fc.tuple(
    fc.constantFrom('x', 'y'),
    fc.nat(20).map((at) => at * 25),
    fc.constantFrom(1, 25, 100, 330),
  );
  const property = fc.asyncProperty(
    fc.array(interval, { minLength: 1, maxLength: 12 }),
    fc.constantFrom(0, 60),
    async (intervals, flank) => {
      const sorted = intervals.toSorted((one, other) => one[0].localeCompare(other[0]) || one[1] - other[1]);
      const bed = sorted.map(([contig, start, size], at) => `${contig}\t${start}\t${start + size}\tn${at}\n`).join('');
      const { text, warnings } = await pipe(stream(bed), { command: ['cat'], keep: 'clip', chunkSize: 100, flank });
      t.deepEqual([text, warnings], [bed, []]);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: Number(process.env.LOCIFLOW_TEST_RUNS ?? 6) });
});

test.serial('under clip, output is cut to the targets', async (t) => {
  const read = { regions: ['x:11-20', 'x:91-130', 'x:201-210'] };
  const { text } = await pipe(stream('x\t0\t205\ta\nx\t15\t95\tb\n'), {
    command: ['cat'],
    keep: 'clip',
    chunkSize: 100,
    read,
  });
  t.is(text, 'x\t10\t20\ta\nx\t15\t20\tb\nx\t90\t130\ta\nx\t90\t95\tb\nx\t200\t205\ta\n');
});

test.serial('under keep all, a table that begins as BED does is lines', async (t) => {
  const options = { shell: String.raw`cat >/dev/null; printf 'c\t500\t3\n'`, chunkSize: 1500 };
  t.is((await pipe(stream(EVEN_SAM), { ...options, keep: 'all' })).text, 'c\t500\t3\n'.repeat(2));
  t.regex((await tryPipe(stream(EVEN_SAM), options)).error.message, /--keep all/);
});

test.serial('a line that was cut short is found inside whole BGZF too', async (t) => {
  const blocks = new ByteWriter();
  compressBlocks(Buffer.from('c\t5\t9\nc\t7\t90'), 6, blocks);
  const path = scratch(t, { 'cut.gz': Buffer.concat([blocks.written(), END_MARKER]) });
  t.regex(
    (await tryPipe(stream(EVEN_SAM), { command: ['cat', path('cut.gz')] })).error.message,
    /last line has no end/,
  );
});
