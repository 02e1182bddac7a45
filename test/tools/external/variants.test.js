import { DATA } from '../../support/needs.js';
import { compare, prepareFolder, records } from './compare.js';

prepareFolder();

const AS_VCF = { 'got.vcf': 'expected' };
const BY_SIZE = { cuts: ['--chunk-size 13000', '--chunk-size 5000'], files: AS_VCF };

for (const [inputs, args, cuts] of [
  ['sample.bam', '', BY_SIZE.cuts],
  ['sample.bam normal.bam', '--gvcf 0,5', ['--chunk-size 17000']],
]) {
  compare('bcftools-gvcf', `${inputs} ${args}`, {
    files: AS_VCF,
    cuts,
    needs: ['bcftools'],
    words: `${inputs} -T ref.fa`,
    args,
    serial: `bcftools mpileup -Ou -a DP -f ref.fa ${inputs} | bcftools call -m ${args || '-g 0'} > expected`,
  });
}

compare('bcftools-gvcf', 'real reads, with a block that spans a cut and its flanks', {
  files: AS_VCF,
  cuts: ['--chunk-size 3000'],
  needs: ['bcftools', DATA],
  words: 'real/reads.bam -T real/ref.fa',
  serial: `ln -s "$LOCIFLOW_TEST_DATA/na12878" real
    bcftools mpileup -Ou -a DP -f real/ref.fa real/reads.bam | bcftools call -m -g 0 > expected`,
});

compare('freebayes-gvcf', 'the sums of blocks too', {
  ...BY_SIZE,
  cuts: ['--chunk-size 17000', '--chunk-size 4000'],
  needs: ['freebayes', 'samtools'],
  words: 'sample.bam -T ref.fa',
  serial: `for contig in chr1 chr2 chr10; do samtools view -u sample.bam $contig | freebayes -f ref.fa --gvcf --stdin; done |
    awk '!/^#CHROM/ || !seen++' > expected`,
  tidy: (text) => records(text).replace(/^((?:[^\t]*\t){5})[^\t]*|ODDS=[^;]*/gm, '$1'),
});

const CSQ = { needs: ['bcftools'], words: 'calls.vcf -T ref.fa', args: '-g genes.gff3', files: AS_VCF };
const csq = (args = '') => `bcftools csq ${args} -f ref.fa -g genes.gff3 calls.vcf`;
compare('bcftools-csq', 'haplotypes', { ...CSQ, cuts: [''], serial: `${csq()} > expected` });
compare('bcftools-csq', 'a target at the end of a long transcript', {
  ...CSQ,
  cuts: ['-r chr1:16000-19500'],
  serial: `${csq()} | bcftools view -t chr1:16000-19500 > expected`,
});
compare('bcftools-csq', 'local', {
  ...CSQ,
  ...BY_SIZE,
  args: '-l -s - -g genes.gff3',
  serial: `${csq('-l -s -')} > expected`,
});

compare('vcfanno', 'variants and intervals', {
  ...BY_SIZE,
  needs: ['vcfanno', 'bgzip:tabix'],
  words: 'calls.vcf',
  args: 'sources.toml',
  serial: `bgzip -k genes.bed; tabix genes.bed.gz
    printf '[[annotation]]\\nfile="%s"\\n%s\\nops=["first"]\\nnames=["%s"]\\n' \\
      known.vcf.gz 'fields=["ID"]' known genes.bed.gz 'columns=[4]' gene > sources.toml
    vcfanno sources.toml calls.vcf > expected; grep -q 'known=rs.*gene=long' expected`,
});

// Each run starts a JVM, so there are few.
const OFFLINE = '-noLog -nodownload -c toy.config';
compare('snpeff', 'a database of its own', {
  needs: ['snpEff:snpeff'],
  words: 'calls.vcf',
  args: '-c toy.config toy',
  cuts: ['--chunk-size 36000', '--chunk-size 16000'],
  files: AS_VCF,
  serial: `mkdir -p data/toy; cp ref.fa data/toy/sequences.fa; cp genes.gff3 data/toy/genes.gff
    echo 'toy.genome : toy' > toy.config; snpEff build ${OFFLINE} -gff3 -noCheckCds -noCheckProtein toy
    snpEff ann ${OFFLINE} -noStats toy calls.vcf | grep -v '^ ann' > expected; grep -q missense expected`,
});
