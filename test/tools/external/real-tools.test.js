import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { listPresets, pipeFiles, pipeThrough, read, withPreset, write } from 'lociflow';
import { writeExampleData } from '../../support/example-data.js';
import { needing } from '../../support/needs.js';
import { output, sameText, shell } from '../../support/run.js';

const folder = mkdtempSync(join(tmpdir(), "lociflow-test- it's a;b "));
const path = (name) => join(folder, name);
const serial = (script) => output(shell(script, { cwd: folder }));
const records = (text) => text.replace(/^[#@].*\n/gm, '');
test.before(() => writeExampleData(path));
test.after.always(() => rmSync(folder, { recursive: true }));

const TO_FASTA = "sed -n '1~4s/^@/>/p;2~4p' r1.fq > reads.fa";
// Padded on the left, so that a normalizer moves each record, and some across a cut.
const PAD = `samtools faidx ref.fa chr1:1-30000 -n 30000 | tail -1 | awk -v OFS='\\t' '{
  print "##fileformat=VCFv4.2\\n##contig=<ID=chr1,length=30000>\\n#CHROM\\tPOS\\tID\\tREF\\tALT\\tQUAL\\tFILTER\\tINFO"
  for (at = 98; at < 29900; at += 100) { pad = substr($0, at, 5); print "chr1", at, ".", pad "" substr($0, at + 5, 2), pad "" substr($0, at + 6, 1), ".", ".", "." }
}' > padded.vcf`;
const BY_REGION = { chunkSize: 9000 };
const BY_RECORDS = { chunkRecords: 201 };
const READS = ['r1.fq', 'r2.fq'];
const PAIRED = '-1 r1.fq -2 r2.fq -X 800';

function compare(
  name,
  title,
  { needs = [name.split('-')[0]], inputs, prepare = '', script, tidy = records, ...options },
) {
  needing(...needs)(`${name} equals its serial run: ${title}`, async (t) => {
    const expected = await serial(`set -e; { :; ${prepare}\n} >&2; ${script}`);
    t.not(tidy(expected), '');
    const paths = inputs.map(path);
    const warnings = [];
    const chunks = [];
    const settings = await withPreset(name, {
      reference: path('ref.fa'),
      inputs: paths,
      write: { format: 'lines' },
      onWarning: (warning) => warnings.push(warning),
      onReport: (report) => chunks.push(...report.chunks),
      ...options,
    });
    await pipeFiles(paths, path('result'), settings);
    sameText(t, tidy(readFileSync(path('result'), 'latin1')), tidy(expected));
    t.true(chunks.length >= 3, `${chunks.length} chunks`);
    t.deepEqual(warnings, []);
  });
}

const SAMPLE = { inputs: ['sample.bam'], ...BY_REGION };
compare('freebayes', 'with an argument', {
  ...SAMPLE,
  args: ['-C', '4'],
  script: 'freebayes -f ref.fa -C 4 sample.bam',
});
compare('bcftools-call', 'with an argument', {
  ...SAMPLE,
  args: ['-f', 'GQ'],
  script: 'bcftools mpileup -Ou -f ref.fa sample.bam | bcftools call -mv -f GQ',
});
compare('bcftools-mpileup', 'every base', {
  ...SAMPLE,
  args: ['-a', 'AD'],
  script: 'bcftools mpileup -f ref.fa -a AD sample.bam',
});
compare('samtools-calmd', 'every read', { ...SAMPLE, script: 'samtools calmd sample.bam ref.fa' });
compare('samtools-mpileup', 'two samples', {
  ...BY_REGION,
  inputs: ['tumour.bam', 'normal.bam'],
  script: 'samtools mpileup -f ref.fa tumour.bam normal.bam',
});
compare('samtools-mpileup', 'targets', {
  ...SAMPLE,
  read: { regions: ['chr1:100-900', 'chr1:2000-9500', 'chr2:50-60'] },
  script:
    "samtools mpileup -f ref.fa -l <(printf 'chr1\\t99\\t900\\nchr1\\t1999\\t9500\\nchr2\\t49\\t60\\n') sample.bam",
});
compare('samtools-mpileup', 'cores in which no read starts, and unplaced reads', {
  inputs: ['sparse.bam'],
  chunkSize: 10_000,
  prepare: `printf '@SQ\\tSN:chr1\\tLN:30000\\na\\t0\\tchr1\\t9999\\t60\\t4M\\t*\\t0\\t0\\tACGT\\tIIII\\nb\\t4\\t*\\t0\\t0\\t*\\t*\\t0\\t0\\tA\\tI\\n' |
    samtools view --write-index -o sparse.bam`,
  script: 'samtools mpileup -f ref.fa sparse.bam',
});
compare('samtools-mpileup', 'every position, in cores and on contigs without reads', {
  inputs: ['lone.bam'],
  chunkSize: 10_000,
  args: ['-aa'],
  prepare: `{ samtools view -H sample.bam; printf 'a\\t0\\tchr1\\t9\\t60\\t4M\\t*\\t0\\t0\\tACGT\\tIIII\\n'; } |
    samtools view --write-index -o lone.bam`,
  script: 'samtools mpileup -aa -f ref.fa lone.bam',
  // On a contig without reads, a serial run of samtools 1.16 prints the reference bases of the contig before.
  tidy: (text) => text.replace(/\t[A-Za-z]\t0\t/g, '\t0\t'),
});

const withSamples = (text) => text.replace(/^##.*\n/gm, '').replaceAll(`${folder}/`, '');
const CALL = (files) => `bcftools mpileup -Ou -f ref.fa ${files} | bcftools call -mv`;
const APART = { ...BY_REGION, needs: ['bcftools', 'samtools'], tidy: withSamples, write: { format: 'vcf' } };
const regroup = (from, to, header, rest = '') =>
  `samtools view -h ${from} | sed -E '${header}; s/\\tRG:Z:[^\\t]*/${rest}/' | samtools view -o ${to}`;
const BARE = `${regroup('tumour.bam', 'z.bam', '/^@RG/d')}; ${regroup('normal.bam', 'a.bam', '/^@RG/d')}`;
for (const inputs of [['z.bam', 'a.bam'], ['z.bam']]) {
  compare('bcftools-call', `${inputs} without read groups`, {
    ...APART,
    inputs,
    prepare: BARE,
    script: CALL(inputs.join(' ')),
  });
}
compare('bcftools-call', 'two samples under one read-group ID', {
  ...APART,
  inputs: ['tumour1.bam', 'normal1.bam'],
  prepare: ['tumour', 'normal']
    .map((name) => regroup(`${name}.bam`, `${name}1.bam`, '/^@RG/s/ID:[^\\t]*/ID:1/', '\\tRG:Z:1'))
    .join('; '),
  script: CALL('tumour1.bam normal1.bam'),
});
const COHORT = Array.from({ length: 50 }, (_, at) => `s${50 - at}.bam`);
compare('bcftools-call', 'fifty samples, each with its own cap on depth', {
  ...APART,
  chunkSize: 1500,
  inputs: COHORT,
  prepare: `for n in {1..50}; do ${regroup('sample.bam chr1:1-4000', 's$n.bam', "/^@RG/s/.*/@RG\\tID:'$n'\\tSM:s'$n'/", "\\tRG:Z:'$n'")}; done`,
  script: CALL(COHORT.join(' ')),
});
compare('freebayes', 'two samples', {
  ...BY_REGION,
  inputs: ['tumour.bam', 'normal.bam'],
  args: ['--stdin'],
  script: 'freebayes -f ref.fa tumour.bam normal.bam',
  write: { format: 'vcf' },
  tidy: (text) => withSamples(text).replace(/^((?:[^\t]*\t){5})[^\t]*|ODDS=[^;]*/gm, '$1'),
});

needing('bcftools', 'samtools')('the options of a preset serve any inputs, named to it or not', async (t) => {
  const prepare = (name) => withPreset(name, { reference: path('ref.fa'), ...BY_REGION });
  for (const [name, script] of [
    ['bcftools-call', CALL('tumour.bam normal.bam')],
    ['samtools-mpileup', 'samtools mpileup -f ref.fa tumour.bam normal.bam'],
  ]) {
    await pipeFiles(['tumour.bam', 'normal.bam'].map(path), path('both'), await prepare(name));
    sameText(t, withSamples(readFileSync(path('both'), 'latin1')), withSamples(await serial(script)));
  }
  const stage = pipeThrough(await prepare('bcftools-call'));
  await pipeline(read(path('sample.bam')), stage, write(path('through.vcf')));
  const expected = withSamples(await serial(CALL('sample.bam')));
  t.not(records(expected), '');
  sameText(t, withSamples(readFileSync(path('through.vcf'), 'latin1')), expected);
});

const PADDED = { inputs: ['padded.vcf'], chunkSize: 5000, prepare: PAD };
compare('bcftools-norm', 'VCF', {
  ...PADDED,
  needs: ['bcftools', 'samtools'],
  script: 'bcftools norm -f ref.fa padded.vcf',
});
compare('bcftools-norm', 'BCF', {
  ...PADDED,
  needs: ['bcftools', 'samtools'],
  inputs: ['padded.bcf'],
  prepare: `${PAD}; bcftools view padded.vcf -Ob -o padded.bcf`,
  script: 'bcftools norm -f ref.fa padded.bcf',
});
compare('vt-normalize', 'VCF', { ...PADDED, needs: ['vt', 'samtools'], script: 'vt normalize -r ref.fa padded.vcf' });

for (const [input, ...args] of [
  ['targets.bed', '-wao'],
  ['genes.gtf', '-c'],
  ['truth.vcf.gz', '-v'],
]) {
  compare('bedtools-intersect', `${input} ${args}`, {
    ...BY_REGION,
    inputs: [input],
    args: ['-b', path('peaks.bed'), ...args],
    script: `bedtools intersect -a ${input} -b peaks.bed ${args}`,
  });
}

// Among equal hits bwa chooses by a read's number in its run.
const placedSurely = (text) => records(text).replace(/^([^\t]*)\t.*\tXA:Z:.*$/gm, '$1');
const BWA = { ...BY_RECORDS, prepare: `bwa index ref.fa; ${TO_FASTA}`, tidy: placedSurely };
compare('bwa', 'pairs', {
  ...BWA,
  inputs: READS,
  args: ['-I', '400,60'],
  script: 'bwa mem -I 400,60 ref.fa r1.fq r2.fq',
});
compare('bwa', 'FASTA', { ...BWA, inputs: ['reads.fa'], script: 'bwa mem ref.fa reads.fa' });
const BOWTIES = ['bowtie', 'bowtie2'];
for (const name of BOWTIES) {
  const shared = {
    ...BY_RECORDS,
    prepare: `test -e ${name}.done || ${name}-build -t 6 ref.fa ref; touch ${name}.done`,
  };
  const start = `${name} ${name === 'bowtie' ? '--sam' : ''} -x ref`;
  compare(name, 'pairs', { ...shared, inputs: READS, args: ['-X', '800'], script: `${start} ${PAIRED}` });
  compare(name, 'single reads', { ...shared, inputs: ['r1.fq'], script: `${start} r1.fq` });
}
compare('minimap2', 'pairs', {
  ...BY_RECORDS,
  inputs: READS,
  args: ['-x', 'sr'],
  script: 'minimap2 -ax sr ref.fa r1.fq r2.fq',
});
compare('minimap2', 'FASTA', {
  ...BY_RECORDS,
  inputs: ['reads.fa'],
  prepare: TO_FASTA,
  script: 'minimap2 -a ref.fa reads.fa',
});

const withContigs = (text) => text.replace(/^@(?!SQ).*\n/gm, '');
const PARTS = { ...BY_RECORDS, tidy: withContigs, write: { format: 'sam' } };
compare('minimap2', 'an index of several parts', {
  ...PARTS,
  inputs: READS,
  args: ['-x', 'sr', '-I25k'],
  script: 'minimap2 -ax sr -I25k --split-prefix part ref.fa r1.fq r2.fq',
});
compare('minimap2', 'a prebuilt index of several parts', {
  ...PARTS,
  inputs: ['r1.fq'],
  reference: path('parts.mmi'),
  prepare: 'minimap2 -I25k -d parts.mmi ref.fa',
  script: 'minimap2 -a --split-prefix part parts.mmi r1.fq',
});
// --split-prefix would drop MD.
for (const [reference, ...args] of [['whole.mmi'], ['ref.fa', '-I', '60k']]) {
  compare('minimap2', `one part in ${reference}`, {
    ...PARTS,
    inputs: ['r1.fq'],
    reference: path(reference),
    args: ['--MD', ...args],
    prepare: 'minimap2 -d whole.mmi ref.fa',
    script: `minimap2 -a --MD ${args.join(' ')} ${reference} r1.fq`,
  });
}

const TAG = `sed '/^@/!s/$/\\tMM:Z:C+m,0,1;\\tML:B:C,200,3\\tCO:Z:a b/' | samtools view -o`;
const TAGGED = {
  ...BY_RECORDS,
  inputs: ['tagged.bam'],
  prepare: `samtools import r1.fq r2.fq -O sam | ${TAG} tagged.bam
    test -e bowtie2.done || bowtie2-build -t 6 ref.fa ref; touch bowtie2.done; bwa index ref.fa`,
  needs: ['samtools', 'bwa', 'bowtie2', 'minimap2'],
};
const TO_FASTQ = 'samtools fastq -N -T MM,ML,CO';
compare('minimap2', 'tags of unaligned BAM', {
  ...TAGGED,
  args: ['-yx', 'sr'],
  script: `${TO_FASTQ} tagged.bam | minimap2 -ayx sr ref.fa -`,
});
compare('bwa', 'tags of unaligned BAM', {
  ...TAGGED,
  args: ['-CI', '400,60'],
  tidy: placedSurely,
  script: `${TO_FASTQ} tagged.bam | bwa mem -pCI 400,60 ref.fa -`,
});
for (const option of ['--sam-append-comment', '--preserve-tags']) {
  compare('bowtie2', option, {
    ...TAGGED,
    args: [option],
    script: `${TO_FASTQ} tagged.bam | bowtie2 -x ref --sam-append-comment --interleaved -`,
  });
}
compare('bowtie2', 'Casava comments of single reads', {
  ...TAGGED,
  inputs: ['casava.fq'],
  args: ['--sam-append-comment'],
  prepare: `${TAGGED.prepare}; sed '1~4s/$/ 1:N:0:ACGT/' r1.fq > casava.fq`,
  script: 'bowtie2 -x ref --sam-append-comment -U casava.fq',
});
compare('minimap2', 'tags of reads on both strands, but not those of their old alignment or group', {
  ...BY_RECORDS,
  needs: ['samtools', 'minimap2'],
  inputs: ['aligned.bam'],
  args: ['-y', '-R', '@RG\\tID:new'],
  prepare: `minimap2 -a -R '@RG\\tID:old' ref.fa r1.fq | ${TAG} aligned.bam`,
  script: `${TO_FASTQ} aligned.bam | minimap2 -ay -R '@RG\\tID:new' ref.fa -`,
});

const BLAST = {
  ...BY_RECORDS,
  needs: ['blastn:ncbi-blast+'],
  prepare: `makeblastdb -dbtype nucl -in ref.fa; ${TO_FASTA}`,
};
compare('blastn', 'its default table', {
  ...BLAST,
  inputs: ['reads.fa'],
  script: 'blastn -db ref.fa -outfmt 6 -query reads.fa',
});
compare('blastn', 'FASTQ, and columns of its own', {
  ...BLAST,
  inputs: ['r1.fq'],
  args: ['-outfmt', '6 qseqid sstart evalue'],
  script: "blastn -db ref.fa -outfmt '6 qseqid sstart evalue' -query reads.fa",
});

test('each built-in preset is compared, here or in a file beside this', (t) => {
  const here = new URL('.', import.meta.url);
  const text = readdirSync(here).map((name) => readFileSync(new URL(name, here), 'utf8'));
  const compared = [...text.join('').matchAll(/\bcompare\('([\w-]+)'/g)].map(([, name]) => name);
  const names = listPresets().map(({ name }) => name);
  t.deepEqual([...new Set([...compared, ...BOWTIES])].sort(), names.sort());
});
