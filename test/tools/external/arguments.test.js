import test from 'ava';
import { withPreset } from 'lociflow';
import { scratch } from '../../support/scratch.js';

const INDEXES = ['.fai', '.sa', '.rev.2.ebwt', '.rev.2.bt2', '.nsq'].map((suffix) => [`ref.fa${suffix}`, '']);
const FILES = { 'ref.fa': '>chr1\nACGT\n', 'ref/SAindex': '', 'ref/GenomeIndex': '', ...Object.fromEntries(INDEXES) };

test('arguments that cannot work in chunks are refused in every spelling, with our option', async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  for (const [name, advice, ...lines] of [
    ['freebayes', /-r or -R/, '-t x', '-tx', '--targets=x', '--targ x', '-=0t x', '-C 2 --region x'],
    ['freebayes', /lociflow's -o/, '-v x', '-v -'],
    ['freebayes', /inputs/i, '-L x', '--bam x', '--gvcf x.bam'],
    ['bcftools-call', /-r or -R/, '-Ar x', '--regions-f x'],
    ['bcftools-mpileup', /lociflow's -o/, '-o x', '--output 25'],
    ['bcftools-norm', /lociflow's -o/, '-m -both -ox'],
    ['samtools-mpileup', /lociflow's -r/, '-Br x'],
    ['vt-normalize', /-r or -R/, '-i x'],
    ['bedtools-intersect', /inputs/, '-b x -a y'],
    ['bwa', /its -o|lociflow's -o/, '-Mo x', 'r2.fq'],
    ['bowtie', /count reads/, '-u 5', '--skip=5'],
    ['bowtie2', /\{chunk\}/, '--un-conc-gz x', '--al=x', '--met-file x'],
    ['minimap2', /-T/, '--cs -d x'],
    ['blastn', /lociflow's -o/, '-out x', '-out=x'],
    ['bcftools-gvcf', /-r or -R/, '-g 5 -r x'],
    ['freebayes-gvcf', /own start/, '--gvcf-chunk 100'],
    ['bcftools-csq', /gathers VCF/, '-g x -Ot', '--output-type=t'],
    ['vcfanno', /Inputs go/, 'a.toml b.vcf'],
    ['vcfanno', /needs a configuration/, '-p 2'],
    ['snpeff', /Inputs go/, '-c x toy b.vcf'],
    ['snpeff', /\{chunk\}/, '-csvStats x toy'],
    ['snpeff', /download first/, '-download toy'],
    ['snpeff', /for code/, '-c a*b toy'],
    ['star', /first run/, '--twopassMode Basic'],
    ['star', /serially/, '--outFilterType BySJout', '--soloType=CB_UMI_Simple'],
    ['star', /only GeneCounts/, '--quantMode GeneCounts TranscriptomeSAM', '--quantMode TranscriptomeSAM GeneCounts'],
    ['star', /lociflow's -o/, '--outSAMtype BAM Unsorted', '--outFileNamePrefix x'],
    ['star', /share that folder/, '--outTmpDir x'],
    ['snap', /lociflow's -o|its -o/, '-o x.bam', '-o -sam -', 'r2.fq', '-d 5 , single'],
    ['snap', /each chunk would/, '-so', '-ins'],
    ['featurecounts', /rounded/, '-M --fraction'],
    ['featurecounts', /input of its own/, '--byRead'],
    ['featurecounts', /gathered/, '-OJ', '-R BAM'],
    ['mosdepth', /one contig/, '-xc chr1'],
    ['mosdepth', /Inputs go/, 'prefix'],
    ['samtools-stats', /lociflow's -R/, '-t x'],
    ['samtools-stats', /two chunks/, '-dp'],
  ]) {
    for (const line of lines) {
      await t.throwsAsync(
        withPreset(name, { reference, args: line.split(' ') }),
        { code: 'USAGE', message: advice },
        line,
      );
    }
  }
  const targets = { reference, args: ['-l', 'x'], read: { regions: ['chr1'] } };
  await t.throwsAsync(withPreset('samtools-mpileup', targets), { message: /-r or -R/ });
});

test('values are not taken for options, and what works in chunks passes', async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  for (const [name, ...lines] of [
    ['freebayes', '-s -t', '-stargets', '--theta 0.1', '-v /dev/stdout', '-v {output}', '--of-a-later-version x'],
    ['bcftools-call', '-t chr1', '--regions-overlap 1', '-G -'],
    ['bcftools-mpileup', '-o 25', '-T x', '-o -'],
    ['samtools-mpileup', '-l x', 'other.bam', '-G -a', '-R'],
    ['bedtools-intersect', '-b x y -wao -names a b'],
    ['bowtie', '-o 5', '--all', '-s 0'],
    ['bowtie2', '--un un.{chunk}.fq', '--all', '--met 2', '--local --score-min G,1,2'],
    ['blastn', '-outfmt 10', '-penalty -3', '-query -'],
    ['vcfanno', '-lua x a.toml', '-of-a-later-version a.toml'],
    ['snpeff', '-Xmx4g toy', '-no INTRON -o gatk toy'],
    ['star', '--outSAMattributes NH HI MD --genomeLoad LoadAndKeep', '--alignSJstitchMismatchNmax 5 -1 5 5'],
    ['snap', '-s 50 800 -map- -='],
    ['featurecounts', '-a x -M -O --fracOverlap 0.5'],
  ]) {
    for (const line of lines) await t.notThrowsAsync(withPreset(name, { reference, args: line.split(' ') }), line);
  }
});

test("a user's preset has rules of its own", async (t) => {
  const mine = (rules) => ({ version: 1, name: 'mine', command: ['head'], arguments: rules });
  const refused = [{ options: ['-n'], reason: 'it counts' }];
  await t.throwsAsync(withPreset(mine({ options: '-q -n=', refused }), { args: ['-qn3'] }), { message: /it counts/ });
  await t.throwsAsync(withPreset(mine({ options: '-q', refused })), { message: /missing from the "options"/ });
});

test("a preset's flank is where mending starts, and its fields to ignore are added to", async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  const prepare = (options) => withPreset('freebayes', { reference, ...options });
  t.like(await prepare(), { flank: 1000, mend: 'records' });
  t.like(await prepare({ flank: 'auto' }), { flank: 1000, mend: 'fields' });
  t.like(await prepare({ flank: 5 }), { flank: 5, mend: 'off' });
  t.deepEqual((await prepare({ ignoreFields: ['ID'] })).ignoreFields, ['QUAL', 'INFO/ODDS', 'FORMAT/GQ', 'ID']);
});

test('options that would cut where the tool cannot have it are refused', async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  const prepare = (name, options) => withPreset(name, { reference, ...options });
  for (const cut of [{ chunkSize: 5 }, { chunks: 3 }, { chunkRecords: 3 }, { timeout: 1, onTimeout: 'split' }]) {
    await t.throwsAsync(prepare('bcftools-csq', cut), { code: 'USAGE', message: /--local-csq/ });
    await t.throwsAsync(prepare('mosdepth', cut), { code: 'USAGE', message: /whole contig/ });
    t.like(await prepare('bcftools-csq', { ...cut, args: ['-ls', '-'] }), cut);
    await t.throwsAsync(prepare('bcftools-csq', { ...cut, args: ['-l'] }), { message: /-s -/ });
  }
  await t.throwsAsync(prepare('mosdepth', { read: { regions: ['chr1'] } }), { message: /--by BED/ });
  await t.throwsAsync(prepare('samtools-stats', { chunkRecords: 3 }), { message: /order of all reads/ });
});

test('side files follow the output, or go where they are asked for', async (t) => {
  const filesOf = async (options) => (await withPreset('mosdepth', options)).collect?.map(({ file }) => file);
  const args = ['-n', '--by', '500'];
  t.deepEqual(await filesOf({ args, output: 'a.mosdepth.summary.txt' }), ['a.regions.bed.gz']);
  t.deepEqual(await filesOf({ output: 'a' }), ['a.per-base.bed.gz', 'a.mosdepth.global.dist.txt']);
  t.deepEqual(await filesOf({ args, output: 'a', collect: [{ name: 'regions', file: 'b.bed' }] }), ['b.bed']);
  for (const output of [undefined, '-', '/dev/stdout']) t.is(await filesOf({ output }), undefined);
  await t.throwsAsync(filesOf({ args, collect: [{ name: 'per-base', file: 'b' }] }), {
    message: /with the argument -n/,
  });
  await t.throwsAsync(filesOf({ collect: [{ name: 'regions', file: 'b' }] }), { message: /without the argument --by/ });
});
