import type { ArgumentRules, Refusal } from '../preset.js';
import {
  counts,
  FOR_EACH_CHUNK,
  FOR_SOME_READS,
  inputs,
  OPERANDS,
  output,
  regions,
  STDOUT,
  sideFiles,
  words,
} from './refusals.js';

const WINDOWS: Refusal = {
  options: ['-F'],
  reason: 'the tool is given whole reads, and not FASTA to take windows from. Make the windows first',
};

export const FREEBAYES: ArgumentRules = {
  options: `
    -h -c -O -4 -Z -K -j -H -0 -d -i -N -5 -a -I -k -= -w -l -6 -u -V -X -J -Y= -b= -G= -M= -x= -@= -A= -f= -t=
    -r= -s= -v= -n= -B= -p= -m= -q= -R= -Q= -U= -$= -e= -T= -P= -D= -S= -W= -F= -C= -&= -L= -8 -z= -1= -3= -E= -7=
    -2= -9= -g= --help --version --bam= --bam-list= --stdin --fasta-reference= --targets= --region= --samples=
    --populations= --cnv-map= --vcf= --gvcf --gvcf-chunk= --gvcf-dont-use-chunk= --use-duplicate-reads
    --no-partial-observations --use-best-n-alleles= --use-reference-allele --harmonic-indel-quality
    --standard-filters --reference-quality= --ploidy= --pooled-discrete --pooled-continuous --no-population-priors
    --use-mapping-quality --min-mapping-quality= --min-base-quality= --min-supporting-allele-qsum=
    --min-supporting-mapping-qsum= --mismatch-base-quality-threshold= --read-mismatch-limit=
    --read-max-mismatch-fraction= --read-snp-limit= --read-indel-limit= --throw-away-indel-obs
    --dont-left-align-indels --throw-away-mnps-obs --throw-away-complex-obs --max-complex-gap= --haplotype-length=
    --min-repeat-size= --min-repeat-entropy= --throw-away-snp-obs --indel-exclusion-window= --theta= --pvar=
    --strict-vcf --read-dependence-factor= --binomial-obs-priors-off --allele-balance-priors-off --hwe-priors-off
    --posterior-integration-limits= --min-alternate-fraction= --min-alternate-count= --observation-bias=
    --min-alternate-total= --min-alternate-qsum= --min-coverage= --limit-coverage= --skip-coverage=
    --trim-complex-tail --genotype-qualities --variant-input= --only-use-input-alleles
    --exclude-unobserved-genotypes --genotype-variant-threshold= --site-selection-max-iterations=
    --genotyping-max-iterations= --genotyping-max-banddepth= --haplotype-basis-alleles=
    --report-genotype-likelihood-max --report-all-haplotype-alleles --base-quality-cap= --legacy-gls
    --prob-contamination= --contamination-estimates= --report-monomorphic --debug`,
  refused: [
    regions('-t --targets -r --region'),
    output('-v --vcf', '/dev/stdout|/dev/fd/1'),
    inputs('-b --bam -L --bam-list'),
    OPERANDS,
  ],
};

export const BCFTOOLS_CALL: ArgumentRules = {
  options: `
    -h -o= -O= -r= -R= -s= -S= -t= -T= -A -N -M -V= -v -c -m -p= -C= -n= -P= -f= -a= -i -g= -X -Y -F= -G= --help
    --format-fields= --annotate= --prior-freqs= --gvcf= --group-samples= --group-samples-tag= --output=
    --output-type= --regions= --regions-file= --regions-overlap= --samples= --samples-file= --targets=
    --targets-file= --threads= --keep-alts --insert-missed --skip-Ns --keep-masked-refs --skip-variants=
    --variants-only --consensus-caller --constrain= --multiallelic-caller --pval-threshold= --prior= --novel-rate=
    --ploidy= --ploidy-file= --chromosome-X --chromosome-Y --no-version`,
  refused: [regions('-r --regions -R --regions-file'), output('-o --output'), OPERANDS],
};

export const BCFTOOLS_MPILEUP: ArgumentRules = {
  options: `
    -A -g= -f= -r= -R= -q= -Q= -C= -B -D -d= -L= -b= -P= -p -o= -e= -h= -I -m= -F= -E -G= -6 -O= -x -a= -s= -S=
    -t= -T= -M= -X= -U --nu= --lu= --rf= --ns= --ff= --ls= --skip-any-unset= --skip-all-unset= --skip-any-set=
    --skip-all-set= --output= --open-prob= --ignore-RG --ignore-rg --gvcf= --no-reference --no-version --threads=
    --illumina1.3+ --count-orphans --bam-list= --no-BAQ --no-baq --full-BAQ --full-baq --adjust-MQ= --adjust-mq=
    --max-depth= --redo-BAQ --redo-baq --fasta-ref= --read-groups= --region= --regions= --regions-file= --targets=
    --targets-file= --min-MQ= --min-mq= --min-BQ= --min-bq= --max-bq= --max-BQ= --delta-BQ= --ignore-overlaps
    --output-type= --samples= --samples-file= --annotate= --ext-prob= --gap-frac= --indel-bias= --indel-size=
    --tandem-qual= --skip-indels --max-idepth= --min-ireads= --per-sample-mF --per-sample-mf --platforms=
    --max-read-len= --config= --mwu-u --seed= --ambig-reads= --ar=`,
  refused: [
    regions('-r --region --regions -R --regions-file'),
    output('--output'),
    // With a number it is --open-prob.
    output('-o', `${STDOUT}|\\d+`),
    inputs('-b --bam-list'),
    OPERANDS,
  ],
};

export const BCFTOOLS_NORM: ArgumentRules = {
  options: `
    -h -r= -R= -f= -w= -D -d= -o= -O= -c= -m= -t= -T= -s -N -a --help --force --atomize --atom-overlaps=
    --old-rec-tag= --keep-sum= --fasta-ref= --do-not-normalize --multiallelics= --regions= --regions-file=
    --regions-overlap= --targets= --targets-file= --targets-overlap= --site-win= --remove-duplicates --rm-dup=
    --output= --output-type= --threads= --check-ref= --strict-filter --no-version`,
  refused: [regions('-r --regions -R --regions-file'), output('-o --output'), OPERANDS],
};

// It seeks in the files themselves, so it may be given more of them.
export const SAMTOOLS_MPILEUP: ArgumentRules = {
  options: `
    -A -f= -r= -l= -q= -Q= -R -C= -B -d= -b= -o= -E -G= -6 -O -s -x -X -a -M --input-fmt= --input-fmt-option=
    --output-fmt= --output-fmt-option= --reference= --threads= --write-index --verbosity= --rf= --ff=
    --incl-flags= --excl-flags= --output= --output-QNAME --output-qname --illumina1.3+ --count-orphans --bam-list=
    --no-BAQ --no-baq --adjust-MQ= --adjust-mq= --max-depth= --redo-BAQ --redo-baq --fasta-ref= --exclude-RG=
    --exclude-rg= --positions= --region= --ignore-RG --ignore-rg --min-MQ= --min-mq= --min-BQ= --min-bq=
    --ignore-overlaps-removal --disable-overlap-removal --output-mods --output-BP --output-bp --output-BP-5
    --output-bp-5 --output-MQ --output-mq --output-extra= --output-sep= --output-empty= --reverse-del
    --no-output-ins --no-output-ins-mods --no-output-del --no-output-ends --customized-index`,
  refused: [
    { options: ['-r', '--region'], reason: "each chunk would print that region. Give lociflow's -r, before the --" },
    {
      options: ['-l', '--positions'],
      withTargets: true,
      reason: "it would take the place of lociflow's -r or -R. Give those the positions that are in both",
    },
    output('-o --output', '/dev/stdout|/dev/fd/1'),
  ],
};

export const SAMTOOLS_CALMD: ArgumentRules = {
  options: `
    -E -q -Q -r -e -u -N -h -b -S -C= -n= -A -d -@= --no-PG --input-fmt= --input-fmt-option= --output-fmt=
    --output-fmt-option= --reference= --threads= --verbosity= --write-index`,
  refused: [OPERANDS],
};

export const VT_NORMALIZE: ArgumentRules = {
  options: `
    -o= -d -q -m -n -f= -w= -I= -i= -r= -h --o= --d --q --m --n --f= --w= --I= --i= --r=`,
  refused: [regions('-i --i -I --I'), output('-o --o'), OPERANDS],
};

// Operands are further values of -b or -names.
export const BEDTOOLS_INTERSECT: ArgumentRules = {
  options: '-a= -abam= -b= -f= -F= -g= -iobuf= -names=',
  refused: [inputs('-a -abam')],
};

export const BWA_MEM: ArgumentRules = {
  options: `
    -5 -1 -q -p -a -M -C -S -P -V -Y -j -k= -c= -v= -s= -r= -t= -R= -A= -B= -O= -E= -U= -w= -L= -d= -T= -Q= -D=
    -m= -I= -N= -o= -f= -W= -x= -G= -h= -y= -K= -X= -H=`,
  refused: [output('-o -f'), OPERANDS],
};

export const BOWTIE: ArgumentRules = {
  options: `
    -f -F= -q -b -z -h -c -u= -r -v= -s= -a -t -3= -5= -o= -e= -n= -l= -w= -p= -k= -m= -M= -1= -2= -I= -X= -x= -B=
    -y -S -C -Q= --verbose --startverbose --quiet --sanity --pause --orig= --all --solexa-quals --integer-quals
    --time --trim3= --trim5= --seed= --qupto= --al= --un= --max= --offrate= --isarate= --reportopps --version
    --reads-per-batch= --maqerr= --seedlen= --seedmms= --filepar --help --threads= --khits= --mhits= --minins=
    --maxins= --quals= --Q1= --Q2= --best --better --oldbest --strata --nomaqround --refidx --range --maxbts=
    --phased --partition= --stateful --prewidth= --ff --fr --rf --mixthresh= --pairtries= --noreconcile
    --cachelim= --cachesz= --nofw --norc --offbase= --tryhard --skip= --strandfix --stats --12= --phred33-quals
    --phred64-quals --solexa1.3-quals --chunkmbs= --chunksz= --chunkverbose --mm --shmem --mmsweep --pev2
    --reportse --hadoopout --fullref --usage --sam --sam-no-qname-trunc --sam-nohead --sam-nosq --sam-noSQ
    --sam-RG= --suppress= --mapq= --cost --showseed --allow-contain --wrapper= --interleaved= --no-unal
    --thread-ceiling= --thread-piddir= --reorder --debug --large-index`,
  refused: [
    counts('-s --skip -u --qupto'),
    sideFiles('--al --un --max', FOR_SOME_READS),
    inputs('-1 -2 --12 --interleaved -Q --quals --Q1 --Q2'),
    WINDOWS,
    OPERANDS,
  ],
};

const BOWTIE2_READ_FILES = words('--un --al --un-conc --al-conc --un-mates').flatMap((name) =>
  ['', '-gz', '-bz2', '-lz4', '-zst'].map((compression) => name + compression),
);

export const BOWTIE2: ArgumentRules = {
  options: `
    -b= -f -F= -q -z -h -c -u= -r -v= -s= -a -P= -t -3= -5= -w= -p= -k= -M= -1= -2= -I= -X= -C -Q= -N= -i= -L= -U=
    -x= -S= -g= -O= -D= -R= --verbose --startverbose --quiet --sanity --pause --orig= --all --solexa-quals
    --integer-quals --int-quals --metrics= --metrics-file= --metrics-stderr --metrics-per-read --met-read --met=
    --met-file= --met-stderr --time --trim3= --trim5= --seed= --qupto= --upto= --version --reads-per-batch=
    --filepar --help --threads= --khits= --minins= --maxins= --quals= --Q1= --Q2= --refidx --partition= --ff --fr
    --rf --cachelim= --cachesz= --nofw --norc --skip= --12= --tab5= --tab6= --interleaved= --phred33-quals
    --phred64-quals --phred33 --phred64 --solexa1.3-quals --mm --shmem --mmsweep --hadoopout --fullref --usage
    --sam-no-qname-trunc --sam-omit-sec-seq --omit-sec-seq --sam-no-head --sam-nohead --sam-noHD --sam-no-hd
    --sam-nosq --sam-no-sq --sam-noSQ --no-head --no-hd --no-sq --no-HD --no-SQ --no-unal --sam-RG= --sam-rg=
    --sam-rg-id= --RG= --rg= --rg-id= --snpphred= --snpfrac= --gbar= --qseq --policy= --preset= --seed-summ
    --seed-summary --overhang --no-cache --cache --454 --ion-torrent --no-mixed --no-discordant --local
    --end-to-end --ungapped --no-ungapped --sse8 --no-sse8 --scan-narrowed --qc-filter --bwa-sw-like --multiseed=
    --ma= --mp= --np= --rdg= --rfg= --score-min= --min-score= --n-ceil= --dpad= --mapq-print-inputs --very-fast
    --fast --sensitive --very-sensitive --very-fast-local --fast-local --sensitive-local --very-sensitive-local
    --seedlen= --seedmms= --seedival= --ignore-quals --index= --arg-desc --wrapper= --unpaired= --output=
    --mapq-v= --dovetail --no-dovetail --contain --no-contain --overlap --no-overlap --tighten= --exact-upfront
    --1mm-upfront --no-exact-upfront --no-1mm-upfront --1mm-minlen= --seed-off= --seed-boost= --read-times
    --show-rand-seed --dp-fail-streak= --ee-fail-streak= --ug-fail-streak= --fail-streak= --dp-fails= --ug-fails=
    --extends= --no-extend --mapq-extra --seed-rounds= --reorder --passthrough --sample= --cp-min= --cp-ival=
    --tri --nondeterministic --non-deterministic --local-seed-cache-sz= --seed-cache-sz= --no-unal --test-25
    --desc-kb= --desc-landing= --desc-exp= --desc-prioritize --desc-fmops= --log-dp= --log-dp-opp=
    --soft-clipped-unmapped-tlen --xeq --thread-ceiling= --thread-piddir= --trim-to= --preserve-tags
    --align-paired-reads --sam-append-comment --reads= --temp-directory= --bam --no-named-pipes --ref-string=
    --reference-string= --keep --debug --large-index --log-file=
    ${BOWTIE2_READ_FILES.join('= ')}=`,
  refused: [
    counts('-s --skip -u --upto --qupto'),
    output('-S --output', '/dev/stdout|/dev/fd/1'),
    sideFiles(BOWTIE2_READ_FILES.join(' '), FOR_SOME_READS),
    sideFiles('--met-file --metrics-file --log-file --log-dp --log-dp-opp', FOR_EACH_CHUNK),
    inputs('-1 -2 -U -b --reads --unpaired --interleaved --12 --tab5 --tab6 -Q --quals --Q1 --Q2'),
    WINDOWS,
    OPERANDS,
  ],
};

export const MINIMAP2: ArgumentRules = {
  options: `
    -2 -a -S -D -w= -k= -K= -t= -r= -f= -V -v= -g= -G= -I= -d= -X -T= -s= -x= -H -c -p= -M= -n= -z= -A= -B= -O=
    -E= -m= -N= -Q -u= -R= -h -F= -L -C= -y -Y -P -o= -e= -U= --bucket-bits= --mb-size= --seed= --no-kalloc
    --print-qname --no-self --print-seeds --max-chain-skip= --min-dp-len= --print-aln-seq --splice
    --cost-non-gt-ag= --no-long-join --sr --frag= --secondary= --cs --end-bonus= --no-pairing --splice-flank=
    --idx-no-seq --end-seed-pen= --for-only --rev-only --heap-sort= --all-chain --dual= --max-clip-ratio=
    --min-occ-floor= --MD --lj-min-ratio= --score-N= --eqx --paf-no-hit --split-prefix= --no-end-flt
    --hard-mask-level --cap-sw-mem= --max-qlen= --max-chain-iter= --junc-bed= --junc-bonus= --sam-hit-only
    --chain-gap-scale= --alt= --alt-drop= --mask-len= --rmq --qstrand --cap-kalloc= --q-occ-frac=
    --chain-skip-scale= --print-chains --no-hash-name --help --max-intron-len= --version --min-count=
    --min-chain-score= --mask-level= --min-dp-score= --sam`,
  refused: [output('-o'), sideFiles('-d', "Make the index first, and give it as lociflow's -T"), OPERANDS],
};

export const BLASTN: ArgumentRules = {
  options: `
    -h -help -import_search_strategy= -export_search_strategy= -task= -db= -dbsize= -gilist= -seqidlist=
    -negative_gilist= -negative_seqidlist= -taxids= -negative_taxids= -taxidlist= -negative_taxidlist=
    -entrez_query= -db_soft_mask= -db_hard_mask= -subject= -subject_loc= -query= -out= -evalue= -word_size=
    -gapopen= -gapextend= -perc_identity= -qcov_hsp_perc= -max_hsps= -xdrop_ungap= -xdrop_gap= -xdrop_gap_final=
    -searchsp= -sum_stats= -penalty= -reward= -no_greedy -min_raw_gapped_score= -template_type= -template_length=
    -dust= -filtering_db= -window_masker_taxid= -window_masker_db= -soft_masking= -ungapped -culling_limit=
    -best_hit_overhang= -best_hit_score_edge= -subject_besthit -window_size= -off_diagonal_range= -use_index=
    -index_name= -lcase_masking -query_loc= -strand= -parse_deflines -outfmt= -show_gis -num_descriptions=
    -num_alignments= -line_length= -html -sorthits= -sorthsps= -max_target_seqs= -num_threads= -mt_mode= -remote
    -version`,
  refused: [output('-out'), inputs('-query'), sideFiles('-export_search_strategy', FOR_EACH_CHUNK), OPERANDS],
};
