import type { Preset } from '../preset.js';
import { FOR_EACH_CHUNK, inputs, OPERANDS, output, refusal, regions, sideFiles } from './refusals.js';
import { NORMALIZER } from './shared.js';

const BY_RECORD = { feed: 'vcf', expect: 'vcf', keep: 'all' } as const;
const ONLY_VCF = "the preset gathers VCF. For lociflow's output give its -O, before the --";

export const ANNOTATORS: readonly Preset[] = [
  {
    version: 1,
    name: 'bcftools-csq',
    description: 'consequences on haplotypes, in the genes given by -- -g FILE',
    command: ['bcftools', 'csq', '-f', '{reference}', '{args}', '-'],
    ...NORMALIZER,
    alsoReads: ['bcf'],
    cuts: {
      at: 'contigs',
      reason:
        'a consequence depends on all variants of its transcript. Leave that out, or give --local-csq -s - after the --',
    },
    // With samples, whether a record gets FORMAT/BCSQ depends on the records before it, even under -l.
    cases: [
      {
        when: [{ options: ['-l', '--local-csq'] }, { options: ['-s', '--samples'], value: '^-$' }],
        cuts: { at: 'any' },
      },
    ],
    arguments: {
      options: `
        -h -r= -R= -t= -T= -i= -e= -f= -o= -O= -g= -s= -S= -p= -q -c= -l -n= -b -B= -v= --force --threads= --help --ncsq=
        --brief-predictions --trim-protein-seq= --custom-tag= --local-csq --gff-annot= --fasta-ref= --include=
        --exclude= --output= --output-type= --phase= --quiet --verbose= --regions= --regions-file= --regions-overlap=
        --samples= --samples-file= --targets= --targets-file= --targets-overlap= --no-version --dump-gff=`,
      refused: [
        regions('-r --regions -R --regions-file'),
        output('-o --output'),
        refusal('-O --output-type', ONLY_VCF, '[^t].*'),
        sideFiles('--dump-gff', FOR_EACH_CHUNK),
        OPERANDS,
      ],
    },
  },
  {
    version: 1,
    name: 'vcfanno',
    description: 'annotate variants from the files named in -- CONFIG.toml',
    command: ['vcfanno', '-p', '1', '{args}', '/dev/stdin'],
    ...BY_RECORD,
    arguments: {
      options: '-base-path= -ends -lua= -p= -permissive-overlap --base-path= --ends --lua= --p= --permissive-overlap',
      operands: ['a configuration file'],
    },
  },
  {
    version: 1,
    name: 'snpeff',
    description: 'effects of variants, in the database given by -- GENOME',
    // Debian's wrapper prints the arguments first if -c is among them, and splits and expands them as a shell does.
    shell: "snpEff ann -noLog -nodownload -noStats {args} | sed '1{/^ ann /d;}'",
    forbiddenCharacters: ' \t\n*?[',
    programs: ['snpEff'],
    ...BY_RECORD,
    arguments: {
      options: `
        -chr= -classic -csvStats= -download -i= -fileList -o= -s= -stats= -htmlStats= -noStats -fi= -filterInterval=
        -no-downstream -no-intergenic -no-intron -no-upstream -no-utr -no= -cancer -cancerSamples= -fastaProt=
        -formatEff -geneId -hgvs -hgvsOld -hgvs1LetterAa -hgvsTrId -lof -noHgvs -noLof -noShiftHgvs -oicr
        -sequenceOntology -c= -config= -configOption= -d -debug -dataDir= -nodownload -h -help -noLog -q -quiet -v
        -verbose -version -canon -canonList= -interaction -interval= -maxTSL= -motif -nextProt -noGenome -noExpandIUB
        -noInteraction -noMotif -noNextProt -onlyReg -onlyProtein -onlyTr= -reg= -ss= -spliceSiteSize=
        -spliceRegionExonSize= -spliceRegionIntronMin= -spliceRegionIntronMax= -strict -ud= -upDownStreamLen=`,
      operands: ["a genome's name"],
      refused: [
        sideFiles('-s -stats -htmlStats -csvStats -fastaProt', FOR_EACH_CHUNK),
        refusal('-download', 'all chunks would write the database at once. Run snpEff download first'),
        inputs('-fileList'),
        refusal('-i', 'the tool is given VCF. For BED, use --shell', 'vcf|VCF'),
        refusal('-o', ONLY_VCF, 'vcf|VCF|gatk|GATK'),
      ],
    },
  },
];
