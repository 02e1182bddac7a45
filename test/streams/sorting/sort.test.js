import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { concatenate, count, filter, read, SequenceDictionary, sort, write } from 'lociflow';
import { generateSam, seeded, withoutHeader } from '../../support/generate.js';
import { AS_TEXT, linesOf, namesIn, randomIntervals } from '../../support/intervals.js';
import { readText } from '../../support/memory.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const TINY = 64 * 1024;

function shuffle(items, seed = 1) {
  const random = seeded(seed);
  return items
    .map((item) => [random.next(), item])
    .sort(([one], [other]) => one - other)
    .map(([, item]) => item);
}

function shuffledSam() {
  const random = seeded(8);
  const sam = generateSam({ pairs: 2500 });
  const oddName = () =>
    Array.from({ length: random.integer(1, 5) }, () =>
      random.pick(['0', '00', '1', '9', '10', 'a', ':', '/', 'B']),
    ).join('');
  const lines = withoutHeader(sam)
    .split(/(?<=\n)/)
    .map((line) => (random.chance(0.5) ? line.replace(/^\w+/, oddName()) : line));
  return sam.match(/^@.*\n/gm).join('') + shuffle(lines).join('');
}

needing('samtools')("the order is samtools', in memory and through many files", async (t) => {
  const path = scratch(t, { 'x.sam': shuffledSam() });
  for (const by of ['position', 'name']) {
    const theirs = await output(
      run('samtools', ['sort', '--no-PG', '-O', 'sam', ...(by === 'name' ? ['-n'] : []), path('x.sam')]),
    );
    for (const options of [{}, { memory: TINY, threads: 1 }, { memory: 4 * TINY, threads: 3 }]) {
      await write(path('sorted.sam'))(sort({ by, ...options })(read(path('x.sam'))));
      const ours = readFileSync(path('sorted.sam'), 'latin1');
      sameText(t, withoutHeader(ours), withoutHeader(theirs), by);
      t.regex(ours, by === 'name' ? /^@HD\tVN:1.6\tSO:queryname\n/ : /^@HD\tVN:1.6\tSO:coordinate\n/);
    }
  }
});

test('every kind of record is sorted stably, by its dictionary or else by name', async (t) => {
  const order = ['chr2', 'chr10', 'chr1'];
  const intervals = randomIntervals(seeded(1), { contigs: order });
  const mixed = [...order.map((name) => intervals.find(({ contig }) => contig === name)), ...shuffle(intervals)];
  const by = (contigs) =>
    mixed.toSorted(
      (one, other) => contigs.indexOf(one.contig) - contigs.indexOf(other.contig) || one.start - other.start,
    );
  const dictionary = new SequenceDictionary([{ name: '10' }, { name: '2' }]);
  for (const format of Object.keys(AS_TEXT)) {
    const cases = [
      [{}, format === 'sam' || format === 'vcf' ? order : order.toSorted()],
      [{ lexicographic: true }, order.toSorted()],
      [{ dictionary, aliases: 'auto' }, ['chr10', 'chr2', 'chr1']],
    ];
    for (const [options, contigs] of cases) {
      const sorted = sort({ ...options, memory: TINY, threads: 1 })(readText(AS_TEXT[format](mixed), { format }));
      sameText(
        t,
        namesIn(await linesOf(sorted)).join('\n'),
        by(contigs)
          .map(({ name }) => name)
          .join('\n'),
        format,
      );
    }
  }
});

test('a new order of contigs goes into the header, so that BAM and BCF can be indexed', async (t) => {
  const path = scratch(t);
  const intervals = randomIntervals(seeded(1), { count: 100 });
  for (const [name, format] of [
    ['x.bam', 'sam'],
    ['x.bcf', 'vcf'],
  ]) {
    await write(path(name))(readText(AS_TEXT[format](intervals)));
    await write(path(`s${name}`), { index: true })(sort({ lexicographic: true })(read(path(name))));
    const sorted = read(path(`s${name}`), { regions: ['chr2'] });
    t.deepEqual(
      (await sorted.header()).dictionary.contigs.map((contig) => contig.name),
      ['chr1', 'chr10', 'chr2'],
    );
    t.deepEqual(await linesOf(sorted), await linesOf(read(path(name), { regions: ['chr2'] })));
  }
});

test('a dictionary that names no contig of a BED is refused', async (t) => {
  const dictionary = new SequenceDictionary([{ name: '2' }, { name: '1' }]);
  const sorted = sort({ dictionary, threads: 1 })(readText('chr1\t0\t5\nchr2\t0\t5\n', { format: 'bed' }));
  await t.throwsAsync(linesOf(sorted), { message: /no contig name in common/ });
});

test('names sort byte by byte, or with numbers by value', async (t) => {
  const name = fc.string({ unit: fc.constantFrom(...'0129ab.\xe9'), minLength: 1, maxLength: 20 });
  const sortNames = async (names, lexicographic) => {
    const bed = names.map((text) => `c\t0\t1\tx${text}\n`).join('');
    return (await linesOf(sort({ by: 'name', lexicographic })(readText(bed, { format: 'bed' })))).map((line) =>
      line.slice(7),
    );
  };
  const holds = async (names) => void t.deepEqual(await sortNames(names, true), names.toSorted());
  await fc.assert(fc.asyncProperty(fc.array(name, { maxLength: 200, size: 'max' }), holds), { seed: 1, numRuns: 20 });
  t.deepEqual(await sortNames(['10', '9', '1a', '01', '1', 'a'], false), ['01', '1', '1a', '9', '10', 'a']);
});

test('FASTQ and FASTA are sorted by name only, however long', async (t) => {
  const fastq = '@r10\nA\n+\nI\n@r9 x\nC\n+\nI\n';
  t.is((await linesOf(sort({ by: 'name' })(readText(fastq)))).join(' '), '@r9 x C + I @r10 A + I');
  await t.throwsAsync(count()(sort()(readText(fastq))), { code: 'USAGE', message: /-n/ });
  const long = `>b\n${`${'ACGTA'.repeat(12)}\n`.repeat(80_000)}`;
  sameText(
    t,
    `${(await linesOf(sort({ by: 'name', memory: TINY })(readText(`>c\nA\n${long}>a\nC\n`)))).join('\n')}\n`,
    `>a\nC\n${long}>c\nA\n`,
  );
});

test("SAM's spelling and BCF's floats survive temporary files", async (t) => {
  const sam = shuffledSam().replaceAll('RG:Z:a', 'XF:f:1.50e+00');
  const lines = await linesOf(sort({ memory: TINY, threads: 1 })(readText(sam)));
  sameText(t, lines.toSorted().join('\n'), withoutHeader(sam).trimEnd().split('\n').sort().join('\n'));
  const path = scratch(t);
  await write(path('x.bcf'), { level: 0 })(
    readText(AS_TEXT.vcf(randomIntervals(seeded(1))).replaceAll('>\t.\t', '>\t1234.5678\t')),
  );
  await write(path('y.bcf'), { level: 0 })(sort({ memory: TINY, threads: 1 })(filter(() => true)(read(path('x.bcf')))));
  const exact = Buffer.from(Float32Array.of(1234.5678).buffer).toString('latin1');
  t.is(readFileSync(path('y.bcf'), 'latin1').split(exact).length, 3001);
});

test('several BCFs keep their floats and their keys, however each numbers them', async (t) => {
  const path = scratch(t);
  const vcf = (contigs, keys) =>
    [
      '##fileformat=VCFv4.2',
      ...contigs.map((name) => `##contig=<ID=${name}>`),
      ...keys.map((key) => `##INFO=<ID=${key},Number=1,Type=Float,Description="">`),
      '#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO',
      `${contigs[0]}\t5\t.\tA\tC\t1234.5678\t.\t${keys[0]}=0.12345678\n`,
    ].join('\n');
  await write(path('a.bcf'))(readText(vcf(['b', 'a'], ['X'])));
  await write(path('b.bcf'))(readText(vcf(['a', 'b'], ['Y', 'X'])));
  const sorted = () => sort({ threads: 1 })(concatenate(['a.bcf', 'b.bcf', 'a.bcf'].map((name) => read(path(name)))));
  await write(path('c.bcf'), { level: 0 })(sorted());
  const exact = Buffer.from(Float32Array.of(1234.5678).buffer).toString('latin1');
  t.is(readFileSync(path('c.bcf'), 'latin1').split(exact).length, 4);
  const line = (contig, key) => `${contig}\t5\t.\tA\tC\t1234.57\t.\t${key}=0.123457`;
  t.deepEqual(await linesOf(sorted()), [line('b', 'X'), line('b', 'X'), line('a', 'Y')]);
});

test('reads under later headers keep their contigs', async (t) => {
  async function* twoHeaders() {
    for (const contigs of [['b'], ['a', 'b']])
      yield* readText(AS_TEXT.sam(contigs.map((contig) => ({ contig, start: 0, end: 1, name: contig }))));
  }
  t.deepEqual(
    (await linesOf(sort()(twoHeaders()))).map((line) => line.slice(0, 5)),
    ['b\t0\tb', 'b\t0\tb', 'a\t0\ta'],
  );
});

test('temporary files go after success, a fault, an early stop and an abort', async (t) => {
  const [temporaryFolder, sam] = [scratch(t)(), shuffledSam()];
  const sorted = (text, signal) => sort({ memory: 4 * TINY, temporaryFolder })(readText(text), { signal });
  t.is(await count()(sorted(sam)), withoutHeader(sam).split('\n').length - 1);
  await t.throwsAsync(count()(sorted(`${sam}bad\n`)), { code: 'BAD_DATA' });
  for await (const _ of sorted(sam)) {
    t.is(readdirSync(temporaryFolder).length, 1);
    break;
  }
  const controller = new AbortController();
  const aborted = count()(filter(() => controller.abort())(sorted(sam, controller.signal)));
  t.is(await aborted.catch((error) => error.name), 'AbortError');
  t.deepEqual(readdirSync(temporaryFolder), []);
});

test('an empty input gives its header, and too little memory is refused', async (t) => {
  t.deepEqual(await linesOf(sort()(readText('', { format: 'bed' }))), []);
  t.throws(() => sort({ memory: 500 }), { code: 'USAGE' });
});

test('the command sorts several inputs, with deflate for its files as with LZ4', async (t) => {
  const path = scratch(t, { 'x.sam': shuffledSam() });
  const sorted = (env) =>
    output(lociflow(['sort', '-m', '512K', '--no-header', path('x.sam'), '-'], { input: generateSam(), env }));
  sameText(t, await sorted({ LOCIFLOW_DEFLATE: 'zlib' }), await sorted({}));
});

test('the command, which reuses its memory, writes what the library does, in any format', async (t) => {
  const path = scratch(t, { 'in.sam': generateSam({ pairs: 3000 }) });
  for (const name of ['out.sam', 'out.bam', 'out.jsonl', 'out.json', 'out.bed', 'out.fq', 'out.parquet']) {
    const quiet = { onWarning() {} };
    await write(path(`library-${name}`), quiet)(sort({ by: 'name' })(read(path('in.sam'))));
    await output(lociflow(['sort', '-n', '-m', '256K', path('in.sam'), '-o', path(name)]));
    const [ours, expected] = await Promise.all([name, `library-${name}`].map((file) => linesOf(read(path(file)))));
    t.true(expected.length >= 6000);
    sameText(t, ours.join('\n'), expected.join('\n'), name);
  }
});
