import { writeFileSync } from 'node:fs';
import test from 'ava';
import { prepareProjects, readExamples } from './support/doc-examples.js';
import { needing } from './support/needs.js';
import { output, sameText } from './support/run.js';

const PRINTED = 'cat printed';
const sites = (file) => `bcftools query -f '%CHROM %POS %REF %ALT [%GT ]\\n' ${file}`;
const reads = (file) => `samtools view ${file}`;
const variants = (file) => `bcftools view -H ${file}`;

/**
 * By the start of the equivalent that stands above a recipe: a script that prints the recipe's result, and one that prints
 * the equivalent's if that differs. A command's stdout is in the file `printed`.
 */
const RESULTS = {
  'bcftools mpileup -Ou': [sites('targets.vcf'), sites('printed')],
  'freebayes -f': [sites('pair.vcf'), sites('printed')],
  'bedtools genomecov': ['cat depth.bedgraph', PRINTED],
  minimap2: [`${reads('aligned.bam')} | sort`],
  'samtools view -b': [`${reads('good.bam')} chr1`],
  'samtools view -c': [PRINTED],
  'samtools view -C': [reads('-T ref.fa sample.cram')],
  'samtools collate': ['for end in first second; do gzip -dc $end.fq.gz | paste - - - - | sort; done'],
  'samtools import': [reads('unaligned.bam')],
  'bcftools view': [variants('confident.bcf')],
  'bedtools bamtobed': ['cat reads.bed', PRINTED],
  'samtools faidx': [PRINTED],
  'samtools sort': [reads('by-name.bam')],
  'sort -k1,1': ['gzip -dc peaks.bed.gz; tabix peaks.bed.gz chr2'],
  'samtools merge': [`${reads('both.bam')} | cut -f 1-11`],
  'samtools index': ['samtools idxstats both.bam; samtools view -c both.bam chr2:5000-9000'],
  'samtools dict': ['grep ^@SQ printed | cut -f 1-4'],
  'samtools flagstat': [PRINTED],
  'samtools depth': ['cat depth.tsv', PRINTED],
  'bedtools makewindows': [PRINTED],
  'samtools mpileup': [PRINTED],
  'bedtools intersect -wa': [PRINTED],
  'bedtools intersect -v': [variants('off-target.vcf'), variants('printed')],
  'bedtools intersect -c': [PRINTED],
  'bedtools window': [PRINTED],
};

/** The tests don't need the first five programs. The last two are another caller, and another kind of report. */
const NOT_COMPARED = [
  'freebayes-parallel',
  'mosdepth',
  'jellyfish',
  'seqtk',
  'picard',
  'bcftools mpileup -f',
  'bcftools isec',
];

const recipes = readExamples('docs/cookbook.md').filter(({ comment }) => comment);
const startOf = ({ comment }, starts) => starts.find((start) => comment.startsWith(start));
const createProject = prepareProjects();

test('each equivalent in the cookbook is compared, or is known not to be', (t) => {
  const starts = [...Object.keys(RESULTS), ...NOT_COMPARED];
  t.deepEqual(recipes.map((recipe) => startOf(recipe, starts) ?? recipe.comment).sort(), starts.sort());
});

needing(
  'samtools',
  'bcftools',
  'freebayes',
  'bedtools',
  'minimap2',
  'tabix',
)('recipes give what their equivalents give', async (t) => {
  const [ours, theirs] = [createProject(t), createProject(t)];
  const resultOf = async ({ path, run }, command, digest) => {
    writeFileSync(path('printed'), await output(run(command)), 'latin1');
    return output(run(digest));
  };
  for (const recipe of recipes) {
    const start = startOf(recipe, Object.keys(RESULTS));
    if (start === undefined) continue;
    const [ourDigest, theirDigest = ourDigest] = RESULTS[start];
    const actual = await resultOf(ours, recipe.code, ourDigest);
    sameText(t, actual, await resultOf(theirs, recipe.comment, theirDigest), recipe.comment);
  }
});
