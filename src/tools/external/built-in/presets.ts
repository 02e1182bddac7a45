import type { Preset } from '../preset.js';
import { ANNOTATORS } from './annotators.js';
import * as rules from './arguments.js';
import { FEATURECOUNTS } from './featurecounts.js';
import { GVCF_CALLERS } from './gvcf-callers.js';
import { MOSDEPTH } from './mosdepth.js';
import { SAMTOOLS_STATS } from './samtools-stats.js';
import { ALIGNER, BCFTOOLS_STDIN, CALLER, FASTA_INDEX, INPUT_INDEX, NORMALIZER } from './shared.js';
import { SNAP } from './snap.js';
import { STAR } from './star.js';

// bowtie2 copies comments only from FASTQ, and there pairs and single reads have to be in files of their own.
const SEPARATE_MATES = String.raw`
  NR % 4 == 1 { record = ""; name = $1; isFirst = name ~ /\/1$/; sub(/\/[12]$/, "", name) }
  { record = record $0 "\n" }
  NR % 4 { next }
  held != "" && name == heldName { printf "%s", (isFirst ? record held : held record) > pairs; held = ""; next }
  { printf "%s", held > single; held = record; heldName = name }
  END { printf "%s", held > single; printf "" > pairs }`;
const BOWTIE2_WITH_COMMENTS = [
  'pairs=$LOCIFLOW_OUTPUT.pairs single=$LOCIFLOW_OUTPUT.single words=()',
  // These two are for BAM input alone.
  'for word in {args}; do [[ $word == --preserve* || $word == --align-p* ]] || words+=("$word"); done',
  `awk '${SEPARATE_MATES.replace(/\n */g, ' ')}' pairs="$pairs" single="$single" || exit`,
  `bowtie2 -x {index} "\${words[@]}" --sam-append-comment --interleaved "$pairs" -U "$single"`,
].join('; ');

export const BUILT_IN: readonly Preset[] = [
  {
    version: 1,
    name: 'freebayes',
    description: 'call variants from haplotypes',
    command: ['freebayes', '-f', '{reference}', '{args}', '{inputs}'],
    stdin: { word: '--stdin' },
    ...CALLER,
    ignoreFields: ['QUAL', 'INFO/ODDS', 'FORMAT/GQ'],
    arguments: rules.FREEBAYES,
  },
  {
    version: 1,
    name: 'bcftools-call',
    description: 'call variants; arguments go to bcftools call',
    shell: 'bcftools mpileup -Ou -f {reference} {inputs} | bcftools call -mv {args}',
    stdin: BCFTOOLS_STDIN,
    programs: ['bcftools'],
    ...CALLER,
    arguments: rules.BCFTOOLS_CALL,
  },
  {
    version: 1,
    name: 'bcftools-mpileup',
    description: 'genotype likelihoods at each base',
    command: ['bcftools', 'mpileup', '-f', '{reference}', '{args}', '{inputs}'],
    stdin: { ...BCFTOOLS_STDIN, unless: ['--ignore-RG', '--ignore-rg'] },
    ...CALLER,
    arguments: rules.BCFTOOLS_MPILEUP,
  },
  {
    version: 1,
    name: 'bcftools-norm',
    description: 'left-align and trim variants',
    command: ['bcftools', 'norm', '-f', '{reference}', '{args}', '-'],
    ...NORMALIZER,
    alsoReads: ['bcf'],
    arguments: rules.BCFTOOLS_NORM,
  },
  {
    version: 1,
    name: 'samtools-mpileup',
    description: 'text pileup of indexed files',
    // Lines can't be sorted into core and flank, so the tool seeks to the core itself. A core in which no read starts
    // may still be covered.
    command: ['samtools', 'mpileup', '-f', '{reference}', '-r', '{region}', '-l', '{bed}', '{args}', '{sources}'],
    expect: 'lines',
    keep: 'all',
    runEmpty: true,
    requires: [FASTA_INDEX, INPUT_INDEX],
    arguments: rules.SAMTOOLS_MPILEUP,
  },
  {
    version: 1,
    name: 'samtools-calmd',
    description: 'add MD and NM tags',
    command: ['samtools', 'calmd', '-u', '{args}', '-', '{reference}'],
    feed: 'bam',
    expect: 'bam',
    keep: 'all',
    requires: [FASTA_INDEX],
    arguments: rules.SAMTOOLS_CALMD,
  },
  {
    version: 1,
    name: 'vt-normalize',
    description: 'left-align and trim variants',
    command: ['vt', 'normalize', '-r', '{reference}', '{args}', '-'],
    ...NORMALIZER,
    arguments: rules.VT_NORMALIZE,
  },
  {
    version: 1,
    name: 'bedtools-intersect',
    description: 'overlaps with the file given by -- -b FILE',
    command: ['bedtools', 'intersect', '-a', 'stdin', '{args}'],
    keep: 'all',
    arguments: rules.BEDTOOLS_INTERSECT,
  },
  {
    version: 1,
    name: 'bwa',
    description: 'align reads with bwa mem',
    command: ['bwa', 'mem', '-p', '{args}', '{index}', '-'],
    feed: 'fastq',
    alsoReads: ['fasta'],
    ...ALIGNER,
    index: { suffixes: ['.sa', '.64.sa'], make: 'bwa index {reference}' },
    tags: { options: ['-C'], readGroupOptions: ['-R'] },
    arguments: rules.BWA_MEM,
  },
  {
    version: 1,
    name: 'bowtie',
    description: 'align short reads without gaps',
    command: ['bowtie', '--sam', '-x', '{index}', '{args}', '--12', '-'],
    feed: 'tab5',
    ...ALIGNER,
    index: { suffixes: ['.rev.2.ebwt', '.rev.2.ebwtl'], make: 'bowtie-build {reference} {reference}' },
    arguments: rules.BOWTIE,
  },
  {
    version: 1,
    name: 'bowtie2',
    description: 'align reads',
    command: ['bowtie2', '-x', '{index}', '{args}', '--tab6', '-'],
    // Its wrapper hands each word to a shell, in double quotes.
    forbiddenCharacters: '$`"',
    feed: 'tab6',
    ...ALIGNER,
    index: { suffixes: ['.rev.2.bt2', '.rev.2.bt2l'], make: 'bowtie2-build {reference} {reference}' },
    tags: {
      options: ['--sam-append-comment', '--preserve-tags'],
      readGroupOptions: ['--rg-id', '--sam-rg-id'],
      shell: BOWTIE2_WITH_COMMENTS,
      feed: 'fastq',
    },
    arguments: rules.BOWTIE2,
  },
  {
    version: 1,
    name: 'minimap2',
    description: 'align long reads, or short ones with -- -x sr',
    command: ['minimap2', '-a', '{args}', '{reference}', '-'],
    defaults: { '-t': '1' },
    feed: 'fastq',
    alsoReads: ['fasta'],
    ...ALIGNER,
    tags: { options: ['-y'], readGroupOptions: ['-R'] },
    arguments: rules.MINIMAP2,
  },
  {
    version: 1,
    name: 'blastn',
    description: 'search a nucleotide database, into a table',
    // BLAST splits the value of -db at spaces, but not within quotes.
    command: ['blastn', '-db', '"{index}"', '{args}'],
    defaults: { '-outfmt': '6' },
    feed: 'fasta',
    expect: 'lines',
    keep: 'all',
    index: { suffixes: ['.nsq', '.nal'], make: 'makeblastdb -dbtype nucl -in {reference}' },
    arguments: rules.BLASTN,
  },
  ...GVCF_CALLERS,
  ...ANNOTATORS,
  STAR,
  SNAP,
  FEATURECOUNTS,
  MOSDEPTH,
  SAMTOOLS_STATS,
];
