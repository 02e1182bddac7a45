/**
 * The commands that docs/recipes.md lists, by group. A recipe is `lociflow pipe INPUTS OPTIONS --shell SCRIPT`.
 *
 * - `serial` is the uncut run, where that is not the script with the inputs in its placeholders or on stdin.
 * - `compare` names a way in compare.js, where the records are not to be the same byte for byte.
 * - `cure` is the option that `--verify` has to name, and `uncuttable` says why it can name none.
 * - `orCaught` is for a tool that looks across a gap of any width: the serial result and status 4 are both right.
 * - `real` runs it on the public reads too.
 */
const MPILEUP = 'bcftools mpileup -Ou -f ref.fa';
const FREEBAYES = '--ignore-fields QUAL,INFO/ODDS';
// Whether a record without a consequence gets FORMAT/BCSQ depends on the records that csq has buffered.
const CSQ = 'bcftools csq -f ref.fa -g genes.gff3 - | bcftools annotate -x FORMAT/BCSQ';
// For unplaced reads, bedtools merge writes a line that is not BED.
const PLACED_MERGE = 'samtools view -u -F 4 sample.bam | bedtools merge -i stdin';
const FASTQ = 'r1.fq r2.fq';

const recipe = (tool, inputs, options, script, rest) => ({ tool, inputs, options, script, ...rest });

export const RECIPES = {
  callers: [
    recipe('bcftools call', 'sample.bam', '', `${MPILEUP} - | bcftools call -mv`),
    recipe('bcftools call, two samples', 'sample.bam normal.bam', '', `${MPILEUP} {inputs} | bcftools call -mv`),
    recipe('freebayes', 'sample.bam', FREEBAYES, 'freebayes -f ref.fa --stdin', { compare: 'calls' }),
    recipe('bcftools call -g', 'sample.bam', '', `${MPILEUP} -a DP - | bcftools call -m -g 0,5`, {
      compare: 'genotypes',
      real: true,
    }),
    recipe(
      'bcftools call -g, with a narrow flank',
      'chr1.bam',
      '--flank 200',
      `${MPILEUP} -a DP - | bcftools call -m -g 0`,
      { compare: 'genotypes' },
    ),
    // One contig, since freebayes itself writes a contig's last block under the name of the next.
    recipe('freebayes --gvcf', 'chr1.bam', FREEBAYES, 'freebayes -f ref.fa --gvcf --stdin', { compare: 'genotypes' }),
  ],
  annotators: [
    recipe('bcftools csq', 'calls.vcf', '--flank auto', CSQ),
    recipe('bcftools csq, with a flank of twice the gene', 'calls.vcf', '--flank 40000', CSQ),
    recipe('bcftools csq --local-csq', 'calls.vcf', '', 'bcftools csq -l -s - -f ref.fa -g genes.gff3 -'),
    recipe('bcftools annotate', 'calls.vcf', '', 'bcftools annotate -a known.vcf.gz -c ID {input}', {
      serial:
        'bcftools view -Ob -o calls.bcf calls.vcf && bcftools index calls.bcf && bcftools annotate -a known.vcf.gz -c ID calls.bcf',
    }),
    recipe('bcftools norm', 'calls.vcf', '', 'bcftools norm -f ref.fa -'),
    recipe('bcftools filter --SnpGap', 'calls.vcf', '', 'bcftools filter -g 100 -s SnpGap -'),
    recipe('bcftools query', 'calls.vcf', '--expect lines', 'bcftools query -f "%CHROM %POS [%GT]\\n" -'),
    recipe('vt normalize', 'calls.vcf', '', 'vt normalize -r ref.fa -'),
    recipe('samtools calmd', 'sample.bam', '', 'samtools calmd - ref.fa'),
  ],
  intervals: [
    recipe('bedtools intersect', 'peaks.bed', '', 'bedtools intersect -a stdin -b genes.bed -wao'),
    recipe('bedtools merge', 'sample.bam', '', 'bedtools merge -i stdin', { serial: PLACED_MERGE, real: true }),
    recipe('bedtools merge -d', 'peaks.bed', '', 'bedtools merge -d 300 -c 4 -o count -i stdin'),
    recipe('bedtools merge -d, past the flank', 'peaks.bed', '', 'bedtools merge -d 2500 -i stdin'),
    recipe('bedtools genomecov', 'sample.bam', '--keep clip', 'bedtools genomecov -bg -ibam stdin', { real: true }),
    recipe('bedtools genomecov -split', 'rna.bam', '', 'bedtools genomecov -bg -split -ibam stdin'),
    recipe('bedtools genomecov -bga', 'sample.bam', '--keep clip', 'bedtools genomecov -bga -ibam stdin'),
    recipe('bedtools bamtobed', 'sample.bam', '', 'bedtools bamtobed -i stdin'),
    recipe('bedtools slop', 'peaks.bed', '', 'bedtools slop -b 200 -g genome.txt -i stdin'),
    recipe('bedtools closest', 'peaks.bed', '', 'bedtools closest -d -g genome.txt -a stdin -b genes.bed'),
    recipe('bedtools map', 'genes.bed', '', 'bedtools map -g genome.txt -a stdin -b peaks.bed'),
    recipe('bedtools subtract', 'genes.bed', '', 'bedtools subtract -a stdin -b peaks.bed'),
    recipe('bedtools spacing', 'peaks.bed', '--flank auto', 'bedtools spacing -i stdin', { orCaught: true }),
    recipe('bedtools complement', 'peaks.bed', '--keep clip --run-empty', 'bedtools complement -g genome.txt -i stdin'),
    recipe('bedtools complement -L', 'peaks.bed', '--keep clip', 'bedtools complement -L -g genome.txt -i stdin'),
    recipe(
      'bedtools complement -L, on empty chunks too',
      'peaks.bed',
      '--keep clip --run-empty',
      'bedtools complement -L -g genome.txt -i stdin',
      { orCaught: true },
    ),
    recipe('bedtools shift', 'peaks.bed', '--flank 100', 'bedtools shift -s 700 -g genome.txt -i stdin', {
      cure: '--flank',
    }),
    recipe('bedtools merge, with a fixed flank', 'sample.bam', '--flank 100', 'bedtools merge -i stdin', {
      serial: PLACED_MERGE,
      cure: '--',
    }),
    recipe('bedtools cluster', 'peaks.bed', '', 'bedtools cluster -i stdin', { uncuttable: 'it numbers its clusters' }),
  ],
  counters: [
    recipe('bedtools multicov', 'sample.bam', '', 'bedtools multicov -bams {input} -bed genes.bed'),
    recipe('bedtools coverage', 'sample.bam', '', 'bedtools coverage -a genes.bed -b stdin'),
    recipe('samtools bedcov', 'sample.bam', '', 'samtools bedcov genes.bed {input}'),
    recipe('samtools depth', 'sample.bam', '--expect lines', 'samtools depth -r {region} {source}', {
      serial: 'samtools depth sample.bam',
    }),
    recipe(
      'featureCounts',
      'rna.bam',
      '--expect lines',
      'featureCounts -t gene -g Name -a genes.gff3 -o {output} {input}',
      { cure: '--sum' },
    ),
    recipe('samtools flagstat', 'sample.bam', '--expect lines', 'samtools flagstat -', {
      uncuttable: 'it writes totals',
    }),
    recipe('bcftools stats', 'calls.vcf', '--expect lines', 'bcftools stats - | grep ^SN', {
      uncuttable: 'it writes totals',
    }),
    recipe('StringTie', 'rna.bam', '', 'stringtie {input}', {
      uncuttable: 'it numbers its genes, and FPKM and TPM are shares of a total',
    }),
    recipe(
      'StringTie, structures alone',
      'rna.bam',
      '--expect bed',
      'stringtie {input} | awk -v OFS="\\t" "/^chr/ { print \\$1, \\$4 - 1, \\$5, \\$3 }"',
    ),
  ],
  aligners: [
    recipe('minimap2', 'r1.fq', '', 'minimap2 -a -x sr -t 1 ref.fa -'),
    recipe('bowtie2', 'r1.fq', '', 'bowtie2 -x ref -U -', { prepare: 'bowtie2-build -q ref.fa ref' }),
    recipe('bwa mem -I', FASTQ, '', 'bwa mem -p -I 400,60 ref.fa -', {
      prepare: 'bwa index ref.fa',
      serial: 'bwa mem -I 400,60 ref.fa r1.fq r2.fq',
    }),
    recipe('bwa mem', FASTQ, '', 'bwa mem -p ref.fa -', {
      prepare: 'bwa index ref.fa',
      serial: 'bwa mem ref.fa r1.fq r2.fq',
      uncuttable: 'it fits insert sizes to each batch',
    }),
    recipe(
      'samtools fixmate',
      'sample.bam',
      '--keep all',
      'samtools collate -n 1 -Ou - | samtools fixmate -O sam - -',
      {
        compare: 'set',
        cure: '--keep start',
      },
    ),
    recipe(
      'samtools fastq',
      'sample.bam',
      '--expect fastq',
      'samtools collate -n 1 -Ou - | samtools fastq -s /dev/null -',
      {
        uncuttable: 'it needs both mates',
      },
    ),
  ],
};
