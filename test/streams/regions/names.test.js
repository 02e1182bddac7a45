import { gzipSync } from 'node:zlib';
import test from 'ava';
import { count, read, readAliases, readRegions } from 'lociflow';
import { AS_TEXT, writeIndexed } from '../../support/intervals.js';
import { readText } from '../../support/memory.js';
import { lociflow, output, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const CONTIGS = ['chr1', 'chr2', 'chrM', 'HLA-A*01:01', 'a-b;$(x)'];
const INTERVALS = CONTIGS.flatMap((contig) =>
  [100, 1500, 4000].map((start) => ({ contig, start, end: start + 10, name: 'r' })),
);
const [SAM, BED, VCF] = ['sam', 'bed', 'vcf'].map((format) => AS_TEXT[format](INTERVALS, 5000));

/** The count and the warnings, or the error's message. */
async function ask(source, regions, options = {}) {
  const warnings = [];
  const reader = source({ regions, onWarning: (message) => warnings.push(message), ...options });
  return count()(reader).then(
    (total) => [total, ...warnings].join(' '),
    (error) => `${error.code} ${error.message}`,
  );
}

const fromSam = (options) => readText(SAM, options);

async function eachInput(t, check) {
  const path = scratch(t);
  const undeclared = VCF.replace(/##contig.*\n/g, '');
  for (const [name, text, format] of [
    ['x.bam', SAM, 'sam'],
    ['x.bed.gz', BED, 'bed'],
    ['x.vcf.gz', VCF, 'vcf'],
    ['y.vcf.gz', undeclared, 'vcf'],
  ]) {
    await writeIndexed(path(name), text, format);
    const isDeclared = name === 'x.bam' || name === 'x.vcf.gz';
    for (const index of [undefined, false])
      await check((options) => read(path(name), { ...options, index }), isDeclared);
  }
}

test('regions are read as people type them, and names with colons win', (t) =>
  eachInput(t, async (source) => {
    const counts = {
      'chr1:1,000-2,000': 1,
      'chr1:1000': 2,
      'chr1:1.4k–2kb': 1,
      'chr1:1e+03..2000': 1,
      'chr1,chr2': 6,
      'chr1:1,000-2,000,chr2:1-200': 2,
      'chr1:-1000': 1,
      ' chr1 ': 3,
      'HLA-A*01:01': 3,
      'HLA-A*01:01:1-200': 1,
      '{HLA-A*01:01}:1000': 2,
      'a-b;$(x)': 3,
    };
    for (const [text, expected] of Object.entries(counts)) t.is(await ask(source, [text]), String(expected), text);
  }));

test('a contig that is named by a number is not taken for more digits of the region before it', async (t) => {
  const bed = '1\t5\t10\n1\t700\t710\n1\t200000\t200010\n2\t1\t4\n10\t1\t4\n10\t5\t8\n';
  const counts = { '1:1-500,2': 2, '1:1-500,2,10': 4, '1:1-1,000,10': 4, '1:1,00,000-3,00,000': 1, '1:1-1,000k': 3 };
  for (const [text, expected] of Object.entries(counts)) {
    t.is(await count()(readText(bed, { regions: [text] })), expected, text);
  }
});

test('an unknown contig gives the nearest name, and another style of names gives the way out', (t) =>
  eachInput(t, async (source, isDeclared) => {
    t.regex(
      await ask(source, ['chr22:1-5']),
      isDeclared ? /^CONTIG_MISMATCH.*nearest name is "chr2"/ : /^0 .*nearest name is "chr2"/,
    );
    t.regex(await ask(source, ['2']), /^CONTIG_MISMATCH.*"2".*"chr2".*--aliases auto/);
    t.regex(
      await ask(source, [{ contig: '1', start: 0, end: 200 }]),
      /^CONTIG_MISMATCH.*no contig name in common.*"1".*"chr1".*--aliases auto/,
    );
    t.regex(
      await ask(
        source,
        ['chr1', 'MT'].map((contig) => ({ contig, start: 0, end: 200 })),
      ),
      /^1 .*"MT".*"chrM"/,
    );
    t.is(await ask(source, ['2', 'MT:1-200'], { aliases: 'auto' }), '4');
    t.is(await ask(source, ['NC_1'], { aliases: [['chr1', 'NC_1']] }), '3');
    t.is(await ask(source, []), '0');
  }));

test('a malformed region is a usage error, and so is a region of records without positions', async (t) => {
  for (const text of ['chr1:20-10', 'chr1:a-b', 'chr1:1.5-9', '']) t.regex(await ask(fromSam, [text]), /^USAGE/);
  t.regex(await ask(fromSam, 'chr1'), /^USAGE/);
  t.regex(await ask((options) => readText('>chr1\nACGT\n', options), ['chr1']), /^USAGE.*lociflow extract/);
});

test("targets may overlap, be unsorted, pass a contig's end, or use an AN name", async (t) => {
  const targets = [
    [1400, 9000],
    [0, 105],
    [50, 1600],
  ].map(([start, end]) => ({ contig: 'chr2', start, end }));
  t.regex(await ask(fromSam, targets), /^3 .*chr2:1401-9000 runs past.*5000/);
  t.is(await ask((options) => readText(SAM.replace('LN:5000', 'LN:5000\tAN:one'), options), ['one:1-200']), '1');
});

test('every kind of region file gives the same regions', async (t) => {
  const list = 'chr1:101-101\nHLA-A*01:01:1,501-1,501\n';
  const targets = [
    { contig: 'chr1', start: 100, end: 101, name: 'a' },
    { contig: 'HLA-A*01:01', start: 1500, end: 1501, name: 'b' },
  ];
  const files = {
    'a.list': list,
    'crlf.txt': `\ufeff# targets\r\n\r\n${list.replaceAll('\n', '\r\n').trim()}`,
    'utf16.txt': Buffer.from(`\ufeff${list}`, 'utf16le'),
    'positions.csv': '"chr1",1.01e+02\n"HLA-A*01:01"\t1501\n',
    'list.bed': list,
    'list.gz': gzipSync(list),
    'positions.tsv': 'chr1\t101\nHLA-A*01:01\t1501\n',
    'a.bed': `track name=x\n${AS_TEXT.bed(targets)}`,
    'bed.txt': AS_TEXT.bed(targets).replaceAll('\t', ' '),
    'a.gff3': AS_TEXT.gff3(targets),
    'a.vcf': AS_TEXT.vcf(targets, 5000),
    'a.sam': AS_TEXT.sam(targets, 5000),
  };
  const path = scratch(t, {
    ...files,
    'empty.bed': '',
    'other.vcf': AS_TEXT.vcf(targets, 6000),
    'bad.list': `${list}${list}a b c\n`,
  });
  for (const name of Object.keys(files)) t.is(await ask(fromSam, await readRegions(path(name))), '2', name);
  t.is(await ask(fromSam, await readRegions(path('empty.bed'))), '0');
  t.regex(await ask(fromSam, await readRegions(path('other.vcf'))), /^CONTIG_MISMATCH.*5000.*6000.*assemblies/);
  await t.throwsAsync(readRegions(path('bad.list')), { message: /bad.list: line 5/ });
});

test('tables of aliases come in several spellings, and one that would join two contigs is refused', async (t) => {
  const files = {
    'a.tsv': 'chr1\tNC_1\nchr2\tNC_2\n',
    'b.csv': '\ufeff"NC_1","chr1"\r\n\r\n"NC_2","chr2"',
    'c.txt': Buffer.from('\ufeff# ucsc\tother\trefseq\nchr1\tna\tNC_1\nchr2\tna\tNC_2\n', 'utf16le'),
  };
  const path = scratch(t, { ...files, one: 'chr1\n', sources: 'NC_1\tchr1\trefseq\nNC_2\tchr2\trefseq\n' });
  for (const name of Object.keys(files))
    t.is(await ask(fromSam, ['NC_2'], { aliases: await readAliases(path(name)) }), '3', name);
  await t.throwsAsync(readAliases(path('one')), { message: /no row has two names/ });
  await t.throwsAsync(readAliases(path('sources')), { message: /line 2: "refseq"/ });
});

test('the command line takes regions and aliases from pipes', async (t) => {
  const cwd = scratch(t, { 'x.sam': SAM })();
  const script = `node $LOCIFLOW view x.sam --no-header -r chr2:1-200 -R <(printf 'one\\t0\\t2000\\n') --aliases <(echo one chr1) | cut -f3,4`;
  t.is(await output(shell(script, { cwd })), 'chr1\t101\nchr1\t1501\nchr2\t101\n');
  t.like(await lociflow(['view', '-I', 'bed', '-R', '-'], { input: 'chr1\t0\t9\n' }), { status: 2 });
  t.like(await lociflow(['view', 'x.sam', '-r', 'chr3'], { cwd }), { status: 1, stdout: '' });
});
