import { readFileSync, rmSync } from 'node:fs';
import test from 'ava';
import { formatRegion, indexFile, read } from 'lociflow';
import { generateReference, generateSam, seeded, toFasta } from '../../support/generate.js';
import { AS_TEXT, linesOf, namesIn, randomIntervals, writeIndexed } from '../../support/intervals.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { lociflow, output, run, sameText, shell } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const INTERVALS = randomIntervals(seeded(6), { count: 5000 });
const REGIONS = randomIntervals(seeded(7), { count: 12 });
const overlapping = (asked) =>
  INTERVALS.filter(({ contig, start, end }) => contig === asked.contig && start < asked.end && asked.start < end).map(
    ({ name }) => name,
  );
const EXPECTED = REGIONS.flatMap(overlapping).join('\n');

const CASES = [
  ['x.bam', 'sam', 'samtools view -b', 'samtools index', 'samtools view x.bam'],
  ['x.bam', 'sam', 'samtools view -b', 'samtools index -c -m 12', 'samtools view x.bam', true],
  ['x.sam.gz', 'sam', 'bgzip', 'samtools index', 'samtools view x.sam.gz'],
  ['x.bcf', 'vcf', 'bcftools view -Ob', 'bcftools index', 'bcftools view -H x.bcf'],
  ['x.vcf.gz', 'vcf', 'bgzip', 'tabix', 'tabix x.vcf.gz'],
  ['x.vcf.gz', 'vcf', 'bgzip', 'bcftools index', 'bcftools view -H x.vcf.gz', true],
  ['x.bed.gz', 'bed', 'bgzip', 'tabix', 'tabix x.bed.gz'],
  ['x.gff3.gz', 'gff3', 'bgzip', 'tabix -C -p gff', 'tabix x.gff3.gz', true],
];

for (const [name, format, store, makeIndex, query, csi] of CASES) {
  needing(
    'samtools',
    'bcftools',
    'tabix',
  )(`${name}: htslib reads our index, and we read that of ${makeIndex}`, async (t) => {
    const path = scratch(t, { text: AS_TEXT[format](INTERVALS) });
    const inFolder = (script) => output(shell(script, { cwd: path() }));
    await inFolder(`${store} < text > ${name}`);
    const [index] = await indexFile(path(name), { csi });
    const theirs = await inFolder(`for region in ${REGIONS.map(formatRegion).join(' ')}; do ${query} $region; done`);
    sameText(t, namesIn(theirs).join('\n'), EXPECTED);
    rmSync(index);
    await inFolder(`${makeIndex} ${name}`);
    const ours = [];
    for (const region of REGIONS)
      ours.push(...(await linesOf(read(path(name), { regions: [region], index, threads: 1 }))));
    sameText(t, namesIn(ours).join('\n'), EXPECTED);
  });
}

test('the readers of GMOD agree on our BAI and TBI', async (t) => {
  const [{ BamFile }, { TabixIndexedFile }] = [await import('@gmod/bam'), await import('@gmod/tabix')];
  const path = scratch(t);
  const bam = new BamFile({ bamPath: await writeIndexed(path('x.bam'), AS_TEXT.sam(INTERVALS)) });
  const bed = new TabixIndexedFile({ path: await writeIndexed(path('x.bed.gz'), AS_TEXT.bed(INTERVALS), 'bed') });
  await bam.getHeader();
  const [reads, lines] = [[], []];
  for (const { contig, start, end } of REGIONS) {
    const found = await bam.getRecordsForRange(contig, start, end);
    reads.push(...found.filter((one) => one.start < end && one.end > start).map((one) => one.name));
    await bed.getLines(contig, start, end, (line) => lines.push(line));
  }
  sameText(t, reads.join('\n'), EXPECTED);
  sameText(t, namesIn(lines).join('\n'), EXPECTED);
});

needing('samtools')("the counts, the unplaced reads, CRAI, FAI and GZI are samtools' own", async (t) => {
  const path = scratch(t, { 'x.sam': generateSam(), 'ref.fa': toFasta(generateReference()) });
  const inFolder = (script) => output(shell(script, { cwd: path() }));
  for (const [input, name] of [
    ['x.sam', 'x.bam'],
    ['x.sam', 'x.cram'],
    ['ref.fa', 'r.fa.gz'],
  ]) {
    await output(lociflow(['view', input, '-T', 'ref.fa', '-o', name, '--write-index'], { cwd: path() }));
  }
  const ask =
    "samtools idxstats x.bam; samtools view x.bam '*'; samtools view -T ref.fa x.cram chr2:500-900; cat r.fa.gz.fai r.fa.gz.gzi";
  const ours = await inFolder(ask);
  const crai = readFileSync(path('x.cram.crai'));
  await indexFile(path('x.cram'));
  t.true(readFileSync(path('x.cram.crai')).equals(crai));
  sameText(
    t,
    ours,
    await inFolder(
      `rm *.bai *.crai r.fa.gz.*; samtools index x.bam; samtools index x.cram; samtools faidx r.fa.gz; ${ask}`,
    ),
  );
});

needing('tabix')('a tabix index that knows only the starts is not trusted', async (t) => {
  const path = scratch(t, { 'x.bed': 'chr1\t5\t900000\n' });
  await output(shell('bgzip x.bed && tabix -s1 -b2 -e2 x.bed.gz', { cwd: path() }));
  const warnings = [];
  const found = await linesOf(
    read(path('x.bed.gz'), { regions: ['chr1:500000-500001'], onWarning: (text) => warnings.push(text) }),
  );
  t.is(found.length, 1);
  t.regex(warnings.join(), /other columns/);
});

needing('samtools', DATA)("real reads, by the index that came with them, are samtools' own", async (t) => {
  for (const name of ['chr20.bam', 'reads.bam', 'hla.bam']) {
    const path = dataPath('na12878', name);
    const [, , contig, position] = (await output(shell(`samtools view ${path} | sed -n 300p`))).split('\t');
    const region = `${contig}:${position}-${Number(position) + 300}`;
    const names = (lines) => lines.map((line) => line.split('\t', 4).join()).join('\n');
    const theirs = (await output(run('samtools', ['view', path, region]))).trimEnd().split('\n');
    sameText(t, names(await linesOf(read(path, { regions: [region] }))), names(theirs));
  }
});

needing('tabix')("tabix's index serves for a deletion with SVLEN alone, and for an escaped name", async (t) => {
  const vcf = AS_TEXT.vcf([{ contig: 'c', start: 99, end: 0, name: 'x' }])
    .replace('END=0', 'SVLEN=-500000')
    .replace('ID=END', 'ID=SVLEN');
  const path = scratch(t, {
    'x.vcf': vcf,
    'x.gff3': AS_TEXT.gff3([{ contig: 'c%3B', start: 0, end: 4e5, name: 'x' }]),
  });
  await output(shell('for name in x.vcf x.gff3; do bgzip $name && tabix $name.gz || exit; done', { cwd: path() }));
  t.is((await linesOf(read(path('x.vcf.gz'), { regions: ['c:300000-300001'] }))).length, 1);
  t.is((await linesOf(read(path('x.gff3.gz'), { regions: ['c;:300000-300001'] }))).length, 1);
  await indexFile(path('x.gff3.gz'));
  t.is(await output(run('tabix', ['-l', path('x.gff3.gz')])), 'c%3B\n');
});

needing('tabix')("tabix's index of a SAM file serves for its placed and unplaced reads", async (t) => {
  const [placed, unplaced] = ['a\t0\tc\t5\t9\t1M\t*\t0\t0\tA\tI\n', 'b\t4\t*\t0\t0\t*\t*\t0\t0\tA\tI\n'];
  const path = scratch(t, { 'x.sam': `@SQ\tSN:c\tLN:99\n${placed}${unplaced}` });
  await output(shell('bgzip x.sam && tabix -p sam x.sam.gz', { cwd: path() }));
  t.is(await output(run('tabix', ['-l', path('x.sam.gz')])), 'c\n*\n');
  const view = (region) => output(lociflow(['view', '--no-header', '-r', region, path('x.sam.gz')]));
  t.is(await view('c:1-9'), placed);
  t.is(await view('*'), unplaced);
});
