import { compare, prepareFolder } from './compare.js';

prepareFolder();

const READS = { cuts: ['--chunk-records 250', '--chunk-records 170'], files: { 'got.sam': 'expected' } };
// The last read of the FASTQ file is alone.
const MIXED = `paste <(paste - - - - < r1.fq) <(paste - - - - < r2.fq) | tr '\\t' '\\n' > mixed.fq
  head -4 r1.fq | sed '1s/.*/@alone/' | tee alone.fq >> mixed.fq`;

const STAR_INDEX = `test -d ref || { sed -n 's/\\texon\\(.*\\)Parent=transcript:\\(.*\\)/\\texon\\1gene_id "\\2"; transcript_id "\\2";/p' genes.gff3 > genes.gtf
  STAR --runMode genomeGenerate --genomeDir ref --genomeFastaFiles ref.fa --sjdbGTFfile genes.gtf --genomeSAindexNbases 6; }`;
const star = (rest) => `STAR --genomeDir ref --outStd SAM --outFileNamePrefix serial. --readFilesIn ${rest}`;
compare('star', 'pairs, and their counts in genes', {
  ...READS,
  needs: ['STAR:rna-star'],
  words: 'r1.fq r2.fq -T ref.fa',
  args: '--quantMode GeneCounts',
  files: { ...READS.files, 'got.sam.ReadsPerGene.out.tab': 'serial.ReadsPerGene.out.tab' },
  serial: `${STAR_INDEX}; ${star('r1.fq r2.fq --quantMode GeneCounts')} > expected`,
});
compare('star', 'spliced single reads', {
  ...READS,
  needs: ['STAR:rna-star', 'samtools'],
  words: 'rna.fq -T ref',
  cuts: ['--chunk-records 400'],
  serial: `${STAR_INDEX}; samtools fastq rna.bam > rna.fq; ${star('rna.fq')} > expected; grep -q '[0-9]N' expected`,
});

const SNAP = { ...READS, needs: ['snap-aligner'] };
const SNAP_INDEX = 'test -d snap || snap-aligner index ref.fa snap -t1';
const snap = (kind, rest) => `snap-aligner ${kind} snap ${rest} -t 1 -o -sam -`;
compare('snap', 'pairs', {
  ...SNAP,
  words: 'r1.fq r2.fq -T snap',
  args: '-s 0 400',
  serial: `${SNAP_INDEX}; ${snap('paired', 'r1.fq r2.fq -s 0 400')} > expected`,
});
compare('snap', 'single reads', {
  ...SNAP,
  words: 'r1.fq -T snap',
  cuts: ['--chunk-records 170'],
  serial: `${SNAP_INDEX}; ${snap('single', 'r1.fq')} > expected`,
});
compare('snap', 'interleaved mates and a single read', {
  ...SNAP,
  words: 'mixed.fq -T snap',
  cuts: ['--chunk-records 401'],
  serial: `${SNAP_INDEX}; ${MIXED}; { ${snap('paired', 'r1.fq r2.fq')}; ${snap('single', 'alone.fq')} | grep -v ^@; } > expected`,
});
