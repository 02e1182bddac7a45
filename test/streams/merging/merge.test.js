import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { concatenate, merge, read, sort, write } from 'lociflow';
import { generateSam, seeded, withoutHeader } from '../../support/generate.js';
import { AS_TEXT, linesOf, namesIn, randomIntervals } from '../../support/intervals.js';
import { readText } from '../../support/memory.js';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const textOf = (format, contigs, length) =>
  AS_TEXT[format](
    contigs.map((contig) => ({ contig, start: 5, end: 9, name: 'r' })),
    length,
  );
const piped = (format, ...lists) => lists.map((contigs) => readText(textOf(format, contigs), { format }));

async function contigsOf(source) {
  const contigs = [];
  for await (const { records } of source) contigs.push(...records.map(({ contig }) => contig));
  return contigs.join(' ');
}

needing('samtools')("reads, contigs and read groups merge as samtools' do", async (t) => {
  const texts = [1, 2, 3].map((seed) =>
    generateSam({ seed })
      .replaceAll('ID:a', `ID:g${seed % 2}`)
      .replace(/\tRG:Z:a(.*)/g, `$1\tRG:Z:g${seed % 2}`),
  );
  const path = scratch(t);
  const names = ['0.bam', '1.bam', '2.bam'].map(path);
  for (const flags of [[], ['-n']]) {
    for (const [at, text] of texts.entries()) await write(names[at])(sort({ by: flags[0] && 'name' })(readText(text)));
    const theirs = await output(
      run('samtools', ['merge', ...flags, '-c', '-p', '--no-PG', '-O', 'sam', '-', ...names]),
    );
    const ours = await output(lociflow(['merge', ...flags, '--no-pg', ...names]));
    sameText(t, withoutHeader(ours), withoutHeader(theirs));
    t.deepEqual(ours.match(/^@(SQ|RG).*/gm), theirs.match(/^@(SQ|RG).*/gm));
  }
});

test('files in any one order of contigs merge, whichever each of them lacks', async (t) => {
  const path = scratch(t);
  const contigs = fc.shuffledSubarray(['chr1', 'chr2', 'chr10', 'chrX', 'chrM'], { minLength: 5 });
  const masks = fc.array(fc.integer({ min: 1, max: 31 }), { minLength: 1, maxLength: 4 });
  const holds = async (order, kept, format) => {
    const inputs = kept.map((mask, seed) =>
      randomIntervals(seeded(seed), { count: 30, contigs: order.filter((_, at) => mask & (1 << at)) }),
    );
    for (const [at, intervals] of inputs.entries())
      await write(path(`${at}.${format}`))(readText(AS_TEXT[format](intervals), { format }));
    const name = path({ sam: 'out.bam', vcf: 'out.bcf', bed: 'out.bed.gz' }[format]);
    await write(name, { index: true })(
      merge(
        inputs.map((_, at) => read(path(`${at}.${format}`))),
        { onWarning: () => {} },
      ),
    );
    for (const contig of new Set(inputs.flat().map((one) => one.contig))) {
      const expected = inputs
        .flat()
        .filter((one) => one.contig === contig)
        .sort((one, other) => one.start - other.start);
      t.deepEqual(
        namesIn(await linesOf(read(name, { regions: [contig] }))),
        expected.map((one) => one.name),
      );
    }
  };
  await fc.assert(fc.asyncProperty(contigs, masks, fc.constantFrom('sam', 'vcf', 'bed'), holds), {
    seed: 2,
    numRuns: 20,
  });
});

test('a wrong guess at the order of a pipe, and orders that contradict, are errors', async (t) => {
  t.is(await contigsOf(merge(piped('bed', ['chr1', 'chr10', 'chr2'], ['chr1', 'chr2']))), 'chr1 chr1 chr10 chr2 chr2');
  await t.throwsAsync(contigsOf(merge(piped('bed', ['chr2', 'chr10'], ['chr10']))), {
    code: 'UNSORTED',
    message: /lociflow sort/,
  });
  const path = scratch(t, { 'a.bed': textOf('bed', ['a', 'b']), 'b.bed': textOf('bed', ['b', 'a']) });
  await t.throwsAsync(contigsOf(merge([read(path('a.bed')), read(path('b.bed'))])), { code: 'UNSORTED' });
  await t.throwsAsync(contigsOf(merge(piped('sam', ['a', 'b'], ['b', 'a']))), {
    code: 'UNSORTED',
    message: /"a" comes after "b"/,
  });
  t.is(await contigsOf(sort()(concatenate(piped('sam', ['a', 'b'], ['b', 'a'])))), 'a a b b');
});

test('an unsorted input is named, with both places', async (t) => {
  const bed = (name, text) => readText(text, { format: 'bed', name });
  const inputs = () => [bed('good', 'c\t1\t2\ta\n'), bed('bad', 'c\t9\t10\tz\nc\t4\t5\tb\n')];
  await t.throwsAsync(contigsOf(merge(inputs())), { message: /^bad: not sorted: c:5 comes after c:10.*lociflow sort/ });
  await t.throwsAsync(contigsOf(merge(inputs(), { by: 'name' })), {
    message: /^bad: not sorted by name: "b" comes after "z"/,
  });
});

test('names in two styles are refused, and aliases make them one', async (t) => {
  for (const format of ['sam', 'vcf', 'bed']) {
    const inputs = () => piped(format, ['chr1', 'chrM'], ['1', 'MT']);
    await t.throwsAsync(contigsOf(merge(inputs())), {
      code: 'CONTIG_MISMATCH',
      message: /"chr1".*"1".*--aliases auto/,
    });
    t.is(await contigsOf(merge(inputs(), { aliases: 'auto' })), 'chr1 chr1 chrM chrM');
  }
});

test('concatenation, which sort begins with, sees two styles in files that declare no contigs', async (t) => {
  const inputs = (...lists) => piped('bed', ...lists);
  await t.throwsAsync(contigsOf(sort()(concatenate(inputs(['chr1'], ['1'])))), {
    code: 'CONTIG_MISMATCH',
    message: /"chr1".*"1".*--aliases auto/,
  });
  t.is(await contigsOf(concatenate(inputs(['chr1'], ['1']), { aliases: 'auto' })), 'chr1 chr1');
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  await contigsOf(concatenate(inputs(['chr1'], ['chr2']), { onWarning }));
  await contigsOf(concatenate(inputs(['chr1', 'chrM'], ['chr1', 'MT']), { onWarning }));
  t.regex(warnings.join('\n'), /^.*"chrM".*"MT".*two contigs.*$/);
});

test('other assemblies and other kinds are refused', async (t) => {
  await t.throwsAsync(contigsOf(merge([100, 200].map((length) => readText(textOf('sam', ['c'], length))))), {
    message: /100.*200/,
  });
  await t.throwsAsync(contigsOf(merge([...piped('sam', ['c']), ...piped('vcf', ['c'])])), { code: 'USAGE' });
});

test('concatenation renumbers reads, and claims no order', async (t) => {
  const path = scratch(t)('x.bam');
  await write(path)(concatenate(piped('sam', ['b', 'c'], ['c', 'a', 'b'])));
  t.is(await contigsOf(read(path)), 'b c c a b');
  await write(`${path}.sam`)(read(path));
  t.regex(readFileSync(`${path}.sam`, 'utf8'), /SO:unknown/);
});
