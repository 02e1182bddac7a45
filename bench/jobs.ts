import type { Comparison, Contender, Job } from './job.js';

const ours = (words: string, digest?: string): Contender => ({ name: 'lociflow', run: `$LOCIFLOW ${words}`, digest });
const peer = (name: string, run: string, more: Partial<Contender> = {}): Contender => ({ name, run, ...more });
const against = (bound: number | undefined, ...peers: Contender[]): Comparison[] => [{ peers, bound }];

const TEXT = 'cat out';
const RECORDS = 'samtools view -@2 out.bam';
const GENOTYPES = "bcftools query -f '%CHROM %POS %REF %ALT [%GT]\\n' out.vcf";
const FREEBAYES = 'freebayes -f data/ref.fa';
// Debian keeps these scripts off the PATH.
const PARALLEL = 'PATH=$PATH:/usr/share/freebayes/scripts:/usr/lib/vcflib/bin freebayes-parallel';
const WRITES_BAM = { digest: RECORDS, variants: ['level 7', 'zlib'], isSlow: true } as const;

/** The yardstick for `pipe`: chunks of its default size and flank, with no time counted for cutting, checking or gathering. */
const cutBeforehand = (bam: string): string => `mkdir chunks
  $LOCIFLOW pipe ${bam} --chunks $(( $(stat -L -c %s ${bam}) / 8000000 + 1 )) --expect vcf --dry-run -- true |
    while IFS=$'\\t' read -r number regions _; do
      stem=chunks/$((100 + number))
      tr ' ' '\\n' <<< "$regions" | awk -F '[:-]' -v OFS='\\t' '{ print $1, $2 - 1, $3 }' > $stem.bed
      bedtools slop -b 1000 -g data/ref.fa.fai -i $stem.bed | samtools view -M -L /dev/stdin -o $stem.bam ${bam}
    done`;
const XARGS = peer(
  'xargs, chunks cut beforehand',
  `ls chunks/*.bam | xargs -P 2 -I % sh -c '${FREEBAYES} --stdin < % > %.vcf'`,
  {
    digest: `for bed in chunks/*.bed; do ${GENOTYPES.replace('out.vcf', '-T $bed $(dirname $bed)/$(basename $bed .bed).bam.vcf')}; done`,
  },
);

function freebayes(name: string, overSerial: number, overParallel: number): Job {
  const bam = `data/${name}.bam`;
  return {
    id: `pipe-${name}`,
    title: `\`pipe\` with freebayes, \`${name}.bam\``,
    prepare: `bedtools makewindows -g data/ref.fa.fai -w 100000 | awk '{ print $1 ":" $2 "-" $3 }' > regions
      ${cutBeforehand(bam)}`,
    ours: ours(`pipe ${bam} -j 2 -o out.vcf -- ${FREEBAYES} --stdin`),
    comparisons: [
      ...against(overParallel, peer('freebayes-parallel', `${PARALLEL} regions 2 -f data/ref.fa ${bam} > out.vcf`)),
      ...against(overSerial, peer('freebayes, serial', `${FREEBAYES} ${bam} > out.vcf`)),
      ...against(undefined, XARGS),
    ],
    digest: GENOTYPES,
    isSlow: true,
  };
}

/** The jobs that run on each kind of reads. Bounds hold for the first kind. */
function onReads(name: string, hasBounds: boolean): Job[] {
  const bam = `data/${name}.bam`;
  const bound = (most: number): number | undefined => (hasBounds ? most : undefined);
  // sambamba prints fewer lines, so the two are compared on those that they share.
  const counts = "grep -E ' (in total|mapped \\(|properly|singletons)' out | grep -v primary | cut -d ' ' -f 1-3";
  const jobs: Job[] = [
    {
      id: 'flagstat',
      title: '`flagstat`',
      ours: ours(`flagstat -j 2 ${bam}`),
      comparisons: against(
        bound(0.9),
        peer('samtools', `samtools flagstat -@2 ${bam}`),
        peer('sambamba', `sambamba -q flagstat -t 2 ${bam}`),
      ),
      digest: counts,
      variants: ['zlib'],
    },
    {
      id: 'per-base',
      title: '`coverage --per-base`',
      ours: ours(`coverage --per-base -j 2 ${bam}`),
      comparisons: against(bound(0.9), peer('samtools', `samtools depth -@2 ${bam}`)),
      digest: TEXT,
      variants: ['zlib'],
    },
    {
      id: 'bam-to-sam',
      title: '`view`, BAM to SAM',
      ours: ours(`view -j 2 ${bam}`),
      comparisons: against(bound(0.9), peer('samtools', `samtools view -h -@2 ${bam}`)),
      digest: 'grep -v ^@PG out',
      variants: ['zlib'],
    },
    {
      id: 'filter',
      title: '`view -q 20` to BAM',
      ours: ours(`view -j 2 -q 20 ${bam} -o out.bam`),
      comparisons: against(bound(0.75), peer('samtools', `samtools view -@2 -q 20 ${bam} -o out.bam`)),
      ...WRITES_BAM,
      sizeOf: { file: 'out.bam', most: bound(1.02) },
    },
  ];
  if (hasBounds) return jobs;
  return jobs.map((job) => ({ ...job, id: `${job.id}-${name}`, title: `${job.title}, \`${name}.bam\``, variants: [] }));
}

const WGS = 'data/wgs.bam';
const IN_16_CHUNKS = 'pipe data/chr10.bam -j 2 --chunks 16 --tool freebayes -T data/ref.fa -o out.vcf';
const COVERED = "awk '$4 > 0'";
const PARQUET = `[ -e data/wgs.parquet ] || $LOCIFLOW view ${WGS} -o data/wgs.parquet`;
const CALLS = 'data/calls.vcf.gz';
// A variant for about every seven bases, so that there is enough to time.
const MAKE_CALLS = `[ -e ${CALLS} ] || $LOCIFLOW call --model threshold --min-fraction 0.01 --min-reads 1 -T data/ref.fa ${WGS} -o ${CALLS} --write-index`;
const COVERAGE_PEERS = [
  peer('megadepth', `megadepth ${WGS} --threads 2 --coverage --double-count --filter-out 1796`),
  // Its fast mode counts deletions as covered.
  peer('mosdepth', `mosdepth -t 2 -x out ${WGS}`, {
    digest: `zcat out.per-base.bed.gz | ${COVERED}`,
    expected: `$LOCIFLOW coverage --count-deletions ${WGS}`,
  }),
];

export const JOBS: readonly Job[] = [
  freebayes('wgs', 0.56, 0.85),
  freebayes('panel', 0.7, 0.58),
  {
    id: 'pipe-cat',
    title: '`pipe` with `cat`, to BAM',
    ours: ours(`pipe ${WGS} -j 2 -o out.bam -- cat`),
    comparisons: against(0.3, peer('samtools', `samtools view -@2 -o out.bam ${WGS}`)),
    digest: RECORDS,
    isSlow: true,
  },
  {
    id: 'pipe-verify',
    title: '`pipe --verify` with freebayes, in 16 chunks of `chr10.bam`',
    ours: ours(`${IN_16_CHUNKS} --verify`),
    // It may add the time of eight chunks.
    comparisons: against(1.5, peer('the same, without `--verify`', `$LOCIFLOW ${IN_16_CHUNKS}`)),
    digest: GENOTYPES,
    isSlow: true,
  },
  ...onReads('wgs', true),
  {
    id: 'coverage',
    title: '`coverage`',
    ours: ours(`coverage -j 2 ${WGS}`),
    comparisons: against(0.9, ...COVERAGE_PEERS),
    digest: `${COVERED} out`,
    variants: ['zlib'],
  },
  {
    id: 'sam-to-bam',
    title: '`view -u`, SAM to BAM',
    prepare: `[ -e data/wgs.sam ] || samtools view -h -@2 -o data/wgs.sam ${WGS}`,
    ours: ours('view -j 2 -u data/wgs.sam'),
    comparisons: against(1.3, peer('samtools', 'samtools view -u -@2 data/wgs.sam')),
    digest: 'samtools view -@2 out',
    variants: ['zlib'],
  },
  {
    id: 'sort',
    title: '`sort` to BAM, from name order',
    prepare: `[ -e data/by-name.bam ] || samtools sort -n -@2 -o data/by-name.bam ${WGS}`,
    ours: ours('sort -j 2 data/by-name.bam -o out.bam'),
    comparisons: against(0.75, peer('samtools', 'samtools sort -@2 data/by-name.bam -o out.bam')),
    ...WRITES_BAM,
    sizeOf: { file: 'out.bam' },
  },
  {
    id: 'markdup',
    title: '`markdup` to BAM',
    ours: ours(`markdup -j 2 ${WGS} -o out.bam`),
    comparisons: against(0.75, peer('samtools', `samtools markdup -@2 ${WGS} out.bam`)),
    ...WRITES_BAM,
    // samtools may keep another of two equal duplicates than Picard does.
    digest: `${RECORDS} | cut -f 1,3-11; samtools view -@2 -c -f DUP out.bam`,
    sizeOf: { file: 'out.bam' },
  },
  {
    id: 'pileup',
    title: '`pileup`',
    ours: ours(`pileup -j 2 -T data/ref.fa ${WGS}`),
    comparisons: against(0.8, peer('samtools', `samtools mpileup -B -x -d 0 -f data/ref.fa ${WGS}`)),
    digest: TEXT,
  },
  {
    id: 'join',
    title: '`join`',
    ours: ours('join -j 2 data/a.bed data/b.bed'),
    comparisons: against(0.6, peer('bedtools', 'bedtools intersect -sorted -wa -wb -a data/a.bed -b data/b.bed')),
    digest: TEXT,
  },
  {
    id: 'semi-join',
    title: '`join --type semi`',
    ours: ours('join -j 2 --type semi data/a.bed data/b.bed'),
    comparisons: against(0.9, peer('bedops', 'bedops -e 1 data/a.bed data/b.bed')),
    digest: TEXT,
  },
  {
    id: 'kmers',
    title: '`kmers -k 21`, text out',
    ours: ours('kmers -j 2 -k 21 --canonical data/r1.fq -o out.txt'),
    comparisons: against(
      1,
      peer('KMC', 'kmc -k21 -t2 -ci1 -cs1000000 -hp data/r1.fq counts . && kmc_dump counts out.txt'),
      peer(
        'jellyfish',
        'jellyfish count -m 21 -t 2 -C -s 30M -o counts data/r1.fq && jellyfish dump -c -t -o out.txt counts',
      ),
    ),
    digest: 'sort -S 2G out.txt',
    isSlow: true,
  },
  {
    id: 'version',
    title: '`--version`',
    ours: ours('--version'),
    comparisons: against(
      1.4,
      peer('node -e 0', 'node -e 0', {
        digest: "node -p 'require(process.env.LOCIFLOW + `/../../package.json`).version'",
      }),
    ),
    digest: TEXT,
  },
  {
    id: 'parquet-flagstat',
    title: '`flagstat` on Parquet',
    prepare: PARQUET,
    ours: ours('flagstat -j 2 data/wgs.parquet'),
    comparisons: against(0.4, peer('samtools, on BAM', `samtools flagstat -@2 ${WGS}`)),
    digest: TEXT,
  },
  {
    id: 'parquet-coverage',
    title: '`coverage` on Parquet',
    prepare: PARQUET,
    ours: ours('coverage -j 2 data/wgs.parquet'),
    comparisons: against(undefined, { ...COVERAGE_PEERS[0], name: 'megadepth, on BAM' }),
    digest: `${COVERED} out`,
  },
  {
    id: 'parquet-write',
    title: '`view`, BAM to Parquet',
    ours: ours(`view -j 2 ${WGS} -O parquet -o out.bam`, '$LOCIFLOW view --no-header out.bam'),
    comparisons: against(undefined, peer('samtools, to BAM', `samtools view -@2 -o out.bam ${WGS}`)),
    digest: RECORDS,
    sizeOf: { file: 'out.bam', most: 1.1 },
    isSlow: true,
  },
  {
    id: 'window',
    title: '`window --size 1000`',
    prepare: 'bedtools makewindows -g data/ref.fa.fai -w 1000 > windows.bed',
    ours: ours(`window -j 2 --size 1000 ${WGS}`),
    comparisons: against(
      1.5,
      peer('bedtools', `bedtools intersect -sorted -g data/ref.fa.fai -c -a windows.bed -b ${WGS}`),
    ),
    digest: TEXT,
  },
  {
    id: 'merge',
    title: '`merge` to BAM',
    ours: ours('merge -j 2 data/chr10.bam data/panel.bam -o out.bam'),
    comparisons: against(1.5, peer('samtools', 'samtools merge -f -c -p -@2 -o out.bam data/chr10.bam data/panel.bam')),
    // samtools moves the RG tag to the end.
    digest: `${RECORDS} | cut -f 1-11`,
    isSlow: true,
  },
  {
    id: 'trim',
    title: '`trim --head 5 --tail 10`',
    ours: ours('trim -j 2 --head 5 --tail 10 data/r1.fq'),
    comparisons: against(undefined, peer('seqtk', 'seqtk trimfq -b 5 -e 10 data/r1.fq')),
    digest: TEXT,
  },
  {
    id: 'normalize',
    title: '`normalize --split`',
    prepare: MAKE_CALLS,
    ours: ours(`normalize -j 2 --split -T data/ref.fa ${CALLS}`),
    comparisons: against(undefined, peer('bcftools', `bcftools norm --threads 2 -m - -f data/ref.fa ${CALLS}`)),
    digest: 'bcftools view -H out | sort',
  },
  {
    id: 'call',
    title: '`call`, `chr10.bam`',
    ours: ours('call -j 2 -T data/ref.fa data/chr10.bam -o out.vcf'),
    comparisons: against(
      undefined,
      peer('bcftools', 'bcftools mpileup -Ou -f data/ref.fa data/chr10.bam | bcftools call -mv -o out.vcf'),
    ),
    // Two callers needn't agree on each site. Both must find 99% of the planted SNVs.
    digest: `snvs() { bcftools query -i 'TYPE="snp" && CHROM="chr10"' -f '%POS %ALT\\n' "$1" | sort; }
      test $((100 * $(comm -12 <(snvs out.vcf) <(snvs data/truth.vcf.gz) | wc -l))) -ge $((99 * $(snvs data/truth.vcf.gz | wc -l)))
      snvs data/truth.vcf.gz`,
    isSlow: true,
  },
  {
    id: 'compare',
    title: '`compare`',
    prepare: `${MAKE_CALLS}; bcftools norm -m - -f data/ref.fa ${CALLS} | bcftools view -i 'GT="alt"' -Oz -o split.vcf.gz; tabix split.vcf.gz`,
    ours: ours(
      'compare -j 2 -O json split.vcf.gz data/truth.vcf.gz',
      `node -p 'JSON.parse(fs.readFileSync("out")).all.truePositives'`,
    ),
    comparisons: against(undefined, peer('bcftools isec', 'bcftools isec -n=2 split.vcf.gz data/truth.vcf.gz')),
    digest: 'wc -l < out',
  },
  ...onReads('long', false),
  ...onReads('real', false),
];
