import type { Preset } from '../preset.js';
import { alignApart } from './align-apart.js';
import { counts, inputs, refusal } from './refusals.js';
import { ALIGNER } from './shared.js';

const OF_ALL_READS = 'it depends on all reads together. Run the tool serially';
const ONLY_COUNTS = 'of the side files only GeneCounts is gathered. Use --shell and --collect for the others';

// STAR's temporary folder follows the prefix, so each run has its own.
const ALIGN = [
  `STAR --genomeDir {index} --readFilesIn "\${reads[@]}" --outStd SAM --outFileNamePrefix {scratch}/$kind. {args}`,
  '{ [[ ! -e {scratch}/$kind.ReadsPerGene.out.tab ]] || cat {scratch}/$kind.ReadsPerGene.out.tab >> {scratch}/gene-counts; }',
].join(' && ');

const REFUSED = [
  inputs('--readFilesIn --readFilesManifest --readFilesPrefix --readFilesCommand --readFilesType --inputBAMfile'),
  { ...counts('--readMapNumber'), unless: '^-1$' },
  refusal('--outSAMreadID', 'each chunk would number reads from its own start. Leave it out', 'Standard'),
  refusal('--outMultimapperOrder', "the order would depend on a read's place in its chunk. Leave it out", 'Old_2\\.4'),
  refusal('--genomeDir', "give the index as lociflow's -T, before the --"),
  refusal('--outFileNamePrefix --outStd', "the preset sets it. Give lociflow's -o, before the --"),
  refusal('--outSAMtype', "the preset gathers SAM. Give lociflow's -o FILE.bam, and then use lociflow sort", 'SAM'),
  refusal('--outSAMmode', 'the result would be empty. Leave it out', 'Full|NoQS'),
  refusal('--outTmpDir', "chunks would share that folder. Each has its own, under TMPDIR or lociflow's --work-dir"),
  refusal('--runMode', "the preset aligns reads. Make the index first, and give it as lociflow's -T", 'alignReads'),
  refusal('--genomeLoad', 'no read would be aligned. Run that by itself', 'NoSharedMemory|LoadAndKeep|LoadAndRemove'),
  refusal('--parametersFiles', "its settings can't be checked for work in chunks. Give them as arguments"),
  refusal(
    '--twopassMode',
    'each chunk would find junctions in its own reads. Give those of a first run as --sjdbFileChrStartEnd',
    'None',
  ),
  refusal('--outFilterType', OF_ALL_READS, 'Normal'),
  refusal('--soloType --outWigType', OF_ALL_READS, 'None'),
  refusal('--outReadsUnmapped', 'give --outSAMunmapped Within, and take those reads with lociflow view', 'None'),
  refusal('--chimSegmentMin', ONLY_COUNTS, '0'),
  refusal('--quantMode', ONLY_COUNTS, 'GeneCounts'),
  // Other operands are further values of an option.
  { operands: true, unless: '^(?!TranscriptomeSAM$)', reason: ONLY_COUNTS },
];

export const STAR: Preset = {
  version: 1,
  name: 'star',
  description: 'align spliced reads; -T is the folder of the index',
  shell: alignApart(ALIGN),
  programs: ['STAR'],
  feed: 'fastq',
  ...ALIGNER,
  index: {
    suffixes: ['/SAindex'],
    make: 'STAR --runMode genomeGenerate --genomeDir {referenceStem} --genomeFastaFiles {reference}',
  },
  sideFiles: [{ name: 'gene-counts', how: 'sum=2-', suffix: '.ReadsPerGene.out.tab', options: ['--quantMode'] }],
  arguments: {
    // STAR takes no abbreviations and has no switches, so only these need to be known.
    options: REFUSED.flatMap((rule) => ('options' in rule ? (rule.options ?? []) : []))
      .map((name) => `${name}=`)
      .join(' '),
    refused: REFUSED,
  },
};
